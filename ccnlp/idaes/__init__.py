"""ccnlp inside IDAES and WaterTAP. Importing this changes nothing in either."""

from ccnlp.model.errors import require

require("idaes", "ccnlp.idaes", "idaes-pse")

from ccnlp.idaes.initializer import CcnlpInitializer  # noqa: E402
from ccnlp.interfaces.pyomo_hook import use_ccnlp  # noqa: E402

__all__ = ["CcnlpInitializer", "use_ccnlp"]
