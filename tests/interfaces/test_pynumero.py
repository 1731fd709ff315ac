import shutil

import numpy as np
import pyomo.environ as pyo
import pytest
from pyomo.contrib.pynumero.asl import AmplInterface
from pyomo.contrib.pynumero.interfaces import external_grey_box as grey
from pyomo.contrib.pynumero.interfaces.ampl_nlp import AslNLP
from pyomo.contrib.pynumero.interfaces.nlp_projections import ProjectedNLP
from pyomo.contrib.pynumero.interfaces.pyomo_grey_box_nlp import PyomoNLPWithGreyBoxBlocks
from pyomo.contrib.pynumero.interfaces.pyomo_nlp import PyomoNLP
from scipy import sparse

import ccnlp
from ccnlp.frontends.sources import as_model
from ccnlp.readers.native import TapeModel
from ccnlp.readers.pynumero_nlp import NlpModel

pytestmark = pytest.mark.skipif(not AmplInterface.available(), reason="needs PyNumero's library")

OPTIMUM = {"linear": 3.0, "x": 4.0, "y": 1.0}


def model():
    m = pyo.ConcreteModel()
    m.linear = pyo.Var()
    m.x, m.y = pyo.Var(bounds=(0, None), initialize=1), pyo.Var(bounds=(0, None), initialize=1)
    m.area = pyo.Param(initialize=4, mutable=True)
    m.gap = pyo.Constraint(expr=m.linear == m.x - m.y)
    m.row = pyo.Constraint(expr=m.x * m.y == m.area)
    m.gain = pyo.Objective(expr=-m.x - 4 * m.y**1.0, sense=pyo.maximize)
    return m


def assert_optimum(nlp):
    before = nlp.get_primals().copy()
    result = ccnlp.launch(nlp)
    assert result.optimal and result.objective == pytest.approx(-8)
    assert dict(zip(nlp.primals_names(), result.x, strict=True)) == pytest.approx(OPTIMUM)
    assert (nlp.get_primals() == before).all()


def test_an_unchanged_source_goes_onto_the_tape(cases):
    m = model()
    nlp = PyomoNLP(m)
    for source in (nlp, AslNLP(str(cases / "fmt_maximise_range.nl"))):
        assert isinstance(as_model(source, ccnlp.Options()), TapeModel)
    assert_optimum(nlp)
    assert m.x.value == 1


@pytest.mark.parametrize(
    "change",
    [
        lambda m: m.area.set_value(9),
        lambda m: m.y.fix(2),
        lambda m: m.row.set_value(m.x * m.y**2 == 4),
        lambda m: m.gain.set_value(-m.x - m.y),
    ],
)
def test_the_nlp_counts_and_not_its_changed_model(change):
    m = model()
    nlp = PyomoNLP(m)
    change(m)
    assert_optimum(nlp)


def test_the_vector_is_in_the_nlps_order():
    m = model()
    assert_optimum(PyomoNLP(m, nl_file_options={"column_order": [m.y, m.x]}))
    assert_optimum(ProjectedNLP(PyomoNLP(m), ["y", "linear", "x"]))


@pytest.mark.parametrize("keep_file", [True, False])
def test_an_infinite_slope_does_not_end_the_process(cases, tmp_path, keep_file, capfd):
    path = shutil.copy(cases / "start_pow_zero.nl", tmp_path)
    nlp = AslNLP(path)
    if not keep_file:
        (tmp_path / "start_pow_zero.nl").unlink()
    assert ccnlp.launch(nlp, variant="L_Basic").launch.stop == "no_direction"
    assert ccnlp.launch(nlp, start=[1, 3]).objective == pytest.approx(2)
    assert capfd.readouterr().out == ""


def test_the_forked_copy_agrees_with_the_tape(models):
    path = models / "largest_polygon.nl"
    theirs, ours = NlpModel(AslNLP(str(path))), ccnlp.read(path)
    generator = np.random.default_rng(0)
    x, weights = generator.uniform(0.1, 0.9, ours.n), generator.normal(size=ours.m)
    directions, rows = generator.normal(size=len(ours.pattern.indices)), np.ones(ours.m, bool)
    assert theirs.jacobian(x) == pytest.approx(ours.jacobian(x))
    assert theirs.curvature(x, directions, rows) == pytest.approx(
        ours.curvature(x, directions, rows)
    )
    first, second = (
        model.hessian_pattern().matrix(model.hessian(x, 0.0, weights)).toarray()
        for model in (theirs, ours)
    )
    assert first == pytest.approx(second)


class Hyperbola(grey.ExternalGreyBoxModel):
    def input_names(self):
        return ["x", "y"]

    def equality_constraint_names(self):
        return ["area"]

    def set_input_values(self, values):
        self.x, self.y = values

    def evaluate_equality_constraints(self):
        return np.array([self.x * self.y - 4])

    def evaluate_jacobian_equality_constraints(self):
        return sparse.coo_matrix(([self.y, self.x], ([0, 0], [0, 1])), shape=(1, 2))


def test_a_grey_box_with_no_hessian_and_then_a_broken_one():
    m, box = pyo.ConcreteModel(), Hyperbola()
    m.box = grey.ExternalGreyBoxBlock(external_model=box)
    for variable in m.box.inputs.values():
        variable.value, variable.lb = 1.0, 0.0
    m.cost = pyo.Objective(expr=m.box.inputs["x"] + 4 * m.box.inputs["y"])
    nlp = PyomoNLPWithGreyBoxBlocks(m)
    assert ccnlp.launch(nlp).objective == pytest.approx(8)
    box.evaluate_equality_constraints = lambda: box.missing
    with pytest.raises(ccnlp.InputError, match=r"AttributeError.*missing"):
        ccnlp.launch(nlp)
