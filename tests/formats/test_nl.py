import gzip
import random

import numpy as np
import pytest

import ccnlp
from ccnlp.formats.nl.rewrite import write_with_start
from ccnlp.readers.read import from_bytes
from tests import nl_text
from tests.nl_text import FREE


def fingerprint(model):
    x = np.linspace(0.6, 1.4, model.n)
    bounds = model.x_lower, model.x_upper, model.row_lower, model.row_upper
    return np.concatenate([*bounds, model.values(x), model.jacobian(x), model.gradient(x)]).tolist()


@pytest.mark.parametrize(
    "change",
    [
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace("\n", "\r\n").encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.replace("\n", "\t# größe\n").encode("cp1252"),
        lambda text: text.rstrip().encode(),
        lambda text: (text + "\n\n").encode(),
        lambda text: gzip.compress(text.encode()),
    ],
)
def test_ordinary_variations_read_as_the_clean_file(cases, tmp_path, change):
    clean, path = cases / "fmt_defined_vars.nl", tmp_path / "model.nl"
    path.write_bytes(change(clean.read_text()))
    assert fingerprint(ccnlp.read(path)) == fingerprint(ccnlp.read(clean))


def test_a_binary_file_reads_as_its_text_twin(data):
    binary, text = (
        ccnlp.read(data / f"other-writers/st_miqp5_{form}.nl", relax_integers=True)
        for form in ("bin", "text")
    )
    assert fingerprint(binary) == pytest.approx(fingerprint(text))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("o2", "o99", r"line 12 \('o99'\): unknown or unsupported operator"),
        ("v1", "v2", "line 14.*outside the range"),
        ("2 1 1 0 0", "1000000000 1 1 0 0", "line 2: 1,000,000,000 variables are over the limit"),
        ("2 1 1 0 0", "9000000 1 1 0 0", "line 2: the header claims"),
        ("2 1 1 0 0", "2 1 1 0 0 1", "logical constraints"),
        ("4 1\n", "4 one\n", "expected a number"),
        ("k1\n1", "k1\n2", "column counts disagree"),
        ("g3 1 1 0", "hello", "not a .nl file"),
    ],
)
def test_refusals_give_the_cause_and_the_line(tmp_path, old, new, cause):
    path = tmp_path / "model.nl"
    path.write_text(nl_text.text(2, [("o2 v0 v1", 1, 1)]).replace(old, new, 1))
    with pytest.raises(ccnlp.InputError, match=cause):
        ccnlp.read(path)


@pytest.mark.parametrize(("name", "hint"), [("m.mod", "ampl -og"), ("m.gms", "CONVERT")])
def test_model_source_is_told_how_to_become_nl(tmp_path, name, hint):
    (tmp_path / name).write_text("var x;\n")
    with pytest.raises(ccnlp.InputError, match=hint):
        ccnlp.read(tmp_path / name)


@pytest.mark.parametrize(
    "nested",
    ["o0 v0 " * 100_000 + "n1", "o0 " * 100_000 + "n1" + " v0" * 100_000],
    ids=["right", "left"],
)
def test_deep_nesting(nested):
    model = nl_text.model(1, [(f"o77 {nested}", *FREE)])
    assert model.values(np.ones(1))[0] == 100_001**2
    assert model.hessian(np.ones(1), 0.0, np.ones(1))[0] == 2e10


def test_every_damaged_file_gives_a_model_or_our_error(cases):
    generator, outcomes = random.Random(0), set()
    originals = [path.read_bytes() for path in sorted(cases.glob("*.nl"))]
    words = [
        b"-1",
        b"99999999999",
        b"1e999",
        b"nan",
        b"\n",
        b"o54\n9\n",
        b"v7\n",
        b"\0",
        b"0",
        b"2",
    ]
    for _ in range(4000):
        data = bytearray(generator.choice(originals))
        for _ in range(generator.randint(1, 3)):
            at, other = (generator.randrange(1, len(data) + 1) for _ in range(2))
            patch = generator.choice(
                [*words, generator.randbytes(1), data[other : other + 20], b""]
            )
            data[at : at + generator.choice([0, 1, 1, 4, 30])] = patch
        try:
            model = from_bytes(bytes(data), "damaged.nl", "native", True)
        except ccnlp.InputError:
            outcomes.add("refused")
            continue
        outcomes.add("read")
        x = np.ones(model.n)
        assert len(model.jacobian(x)) == len(model.pattern.indices)
        assert len(model.hessian(x, 1.0, np.ones(model.m))) == len(model.hessian_pattern().indices)
    assert outcomes == {"read", "refused"}


@pytest.mark.parametrize("case", ["binary", "suffixes", "missing_k", "defined_vars"])
def test_writing_a_start_changes_nothing_else(cases, tmp_path, case):
    source, target = cases / f"fmt_{case}.nl", tmp_path / "moved.nl"
    before = ccnlp.read(source)
    x = np.arange(before.n) + 1 / 3
    write_with_start(target, source.read_bytes(), source, x)
    after = ccnlp.read(target)
    assert after.start.tolist() == x.tolist()
    assert fingerprint(after) == fingerprint(before)
    assert after.suffixes.keys() == before.suffixes.keys()
