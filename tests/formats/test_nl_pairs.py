"""Complementarity conditions in .nl files, and the relaxation that is built from them."""

import struct

import numpy as np
import pytest

import ccnlp
from ccnlp.model.hints import Multipliers
from ccnlp.model.violation import violation
from ccnlp.problem.problem import Problem
from ccnlp.readers.read import from_bytes
from ccnlp.transforms.relaxed_pairs import relaxed_pairs, with_width
from tests import nl_text


def paired(line, bounds=(1, 3), counts="1 1"):
    """x[0]·x[0] - 4 against x[1]."""
    rows = [("o0 o2 v0 v0 n-4", 7, 7)]
    text = nl_text.text(2, rows, "o2 v0 o77 v1", [nl_text.FREE, bounds])
    text = text.replace("4 7\n", f"{line}\n").replace("\n1 1\n", f"\n{counts}\n", 1)
    return from_bytes(text.encode(), "made.nl", "native", False)


@pytest.mark.parametrize(
    ("flags", "misses"),
    [(0, [5, 5, 3, 3, 0]), (1, [0, 2, 3, 3, 0]), (2, [5, 5, 2, 0, 0]), (3, [0, 2, 2, 0, 0])],
)
def test_the_flags_say_which_bounds_take_part(flags, misses):
    model, points = paired(f"5 {flags} 2"), [(3, 1), (3, 3), (1, 1), (1, 3), (2, 2)]
    assert [violation(model, np.array(x, float)) for x in points] == misses


def test_a_bound_that_is_missing_cannot_excuse_its_row():
    model = paired("5 3 2", nl_text.FREE)
    assert violation(model, np.array([3.0, 0.0])) == 5.0
    assert abs(ccnlp.launch(model, start=[3.0, 1.0]).x[0]) == pytest.approx(2.0)


@pytest.mark.parametrize(
    ("line", "counts", "cause"),
    [
        ("5 1 0", "1 1", "counted from 1"),
        ("5 1 3", "1 1", "counted from 1"),
        ("5 4 1", "1 1", "flags"),
        ("5 1", "1 1", "line 24.*whole number"),
        ("4 0", "1 1 0 1", "claims 1 complementarity"),
    ],
)
def test_refusals(line, counts, cause):
    with pytest.raises(ccnlp.InputError, match=cause):
        paired(line, counts=counts)


def test_a_binary_file(tmp_path):
    """0 <= x ⟂ x - 2 >= 0."""
    header = "b3 1 1 0\n1 1 0 0 0\n0 0 1 0 0 0\n0 0\n0 0 0\n0 0 1 1\n0 0 0 0 0\n1 0\n0 0\n0 0 0\n"
    fields = b"C", 0, b"n", -2.0, b"r", b"5", 1, 1, b"b", b"2", 0.0, b"k", 0, b"J", 0, 1, 0, 1.0
    (path := tmp_path / "m.nl").write_bytes(
        header.encode() + struct.pack("<cicdcciiccdciciiid", *fields)
    )
    assert ccnlp.launch(path, start=[5.0]).x == pytest.approx([2.0])


def test_the_relaxation_has_a_product_for_each_bound():
    user = Problem.of(paired("5 3 2"))
    relaxed, y = relaxed_pairs(user), np.array([3.0, 1.5, 7.0, 0.25])
    assert relaxed.values(y).tolist() == [5 - 7 + 0.25, 0.5 * 7, 1.5 * 0.25]
    jacobian = relaxed.pattern.matrix(relaxed.jacobian(y)).toarray()
    assert jacobian.tolist() == [[6, 0, -1, 1], [0, 7, 0.5, 0], [0, -0.25, 0, 1.5]]
    assert relaxed.gradient(y).tolist() == [2.25, 9, 0, 0]
    assert relaxed.from_user(y[:2]).tolist() == [3, 1.5, 5, 0]
    assert violation(with_width(relaxed, 0.5), relaxed.from_user(y[:2])) == 2.0
    inner = Multipliers(np.array([1.0, 2.0, 4.0]), np.zeros(4), np.zeros(4))
    outer = relaxed.multipliers_to_user(inner, y)
    assert (outer.upper - outer.lower).tolist() == [0, (inner.rows @ jacobian)[1]]
