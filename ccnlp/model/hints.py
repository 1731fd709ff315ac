"""What a modeller's suffixes say besides the model: starting multipliers and scaling factors."""

from typing import NamedTuple

from ccnlp.model.protocol import Model, Vector


class Multipliers(NamedTuple):
    """In Ipopt's signs, for the minimisation that it solves: of -f when maximising."""

    rows: Vector
    lower: Vector
    upper: Vector


class Scaling(NamedTuple):
    """Factors that bring each quantity to about 1; NaN where none was given."""

    objective: float
    variables: Vector
    rows: Vector


class Hints(NamedTuple):
    multipliers: Multipliers | None = None
    scaling: Scaling | None = None


def hints_of(model: Model) -> Hints:
    return getattr(model, "hints", Hints())
