import gzip

import numpy as np
import pytest

from ccnlp.formats.files import read_text
from ccnlp.formats.sdpa import parse_sdpa
from ccnlp.model.errors import InputError

HEAD = "2\n2\n2 -3\n1.5 -2\n"
PLAIN = HEAD + "0 1 1 1 -4\n1 1 1 2 0.25\n2 2 3 3 7\n"


def assert_plain(problem):
    assert problem.c.tolist() == [1.5, -2]
    assert problem.orders == (2, -3)
    assert problem.indices.tolist() == [[0, 0, 0, 0], [1, 0, 0, 1], [2, 1, 2, 2]]
    assert problem.values.tolist() == [-4, 0.25, 7]


@pytest.mark.parametrize(
    "text",
    [
        PLAIN,
        '" a title\n* 9 9 9\n\n' + PLAIN + "\n\n",
        PLAIN.replace(HEAD, "2 = mDIM\n2 =nBLOCK\n(2, -3) = bLOCKsTRUCT\n{+1.5,-2.0}\n"),
        PLAIN.replace(HEAD, "2 variables\n2 blocks\n2\n-3\n1.5\n-2\n"),
        PLAIN.replace("0.25", "2.5D-01 * a remark"),
        PLAIN.replace("1 1 1 2", "+1,\t1, 2, 1,"),
        PLAIN + "1 1 2 1 0.25\n",
    ],
)
def test_the_forms_that_real_files_take(text):
    assert_plain(parse_sdpa(text, "f"))


@pytest.mark.parametrize(
    "content",
    [gzip.compress(PLAIN.encode()), PLAIN.replace("\n", "\r\n").encode("utf-16")],
    ids=["gzip", "windows"],
)
def test_files(tmp_path, content):
    (tmp_path / "f").write_bytes(content)
    assert_plain(parse_sdpa(read_text(tmp_path / "f"), "file"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("* only a comment\n", "f: the file is empty"),
        ("two\n", "line 1: the number of variables must be a whole number, not 'two'"),
        ("0\n", "line 1: the number of variables is 0"),
        ("99999999999\n", "line 1: .* must be from 1 to"),
        ("2 2\n", "line 1: expected 1 for the number of variables, found 2"),
        ("2\n2\n2 0\n", "line 3: a block's size is 0"),
        ("2\n2\n2\n", "line 3: the file ends where the block sizes"),
        ("2\n2\n2 2\n1,5 -2\n", "line 4: expected 2 for the objective's coefficients, found 3"),
        (HEAD, "line 4: the file ends before any matrix entry"),
        (PLAIN + "* remark\n1 1 1\n", "line 9: .* this line has 3"),
        (PLAIN + "1 1 1 1 0,5\n", "line 8: .* this line has 6"),
        (PLAIN + "1 1 1 1 nan\n", "line 8: expected a finite number"),
        (PLAIN + "1 1 1 1 1e999\n", "line 8: expected a finite number"),
        (PLAIN + "1 1 1.5 1 1\n", "line 8: the row must be a whole number"),
        (PLAIN + "3 1 1 1 1\n", "line 8: matrix 3 does not exist"),
        (PLAIN + "1 0 1 1 1\n", "line 8: block 0 does not exist"),
        (PLAIN + "1 1 1 3 1\n", r"line 8: \(1, 3\) is outside block 1"),
        (PLAIN + "1 2 1 2 1\n", "line 8: .* off the diagonal"),
        (PLAIN + "0 1 1 1 -4\n", "line 8: .* already has a value"),
        (PLAIN + "1 1 2 1 0.5\n", "line 8: .* already has a value"),
        (PLAIN + "*RANK1\n*1\n", "line 8: RANK1"),
    ],
)
def test_errors_give_the_line_and_the_cause(text, message):
    with pytest.raises(InputError, match=message):
        parse_sdpa(text, "f")


def test_integer_section():
    assert parse_sdpa(PLAIN + "*INTEGER\n*2\n", "f").integers == (1,)
    assert parse_sdpa("*INTEGER data\n" + PLAIN, "f").integers == ()


def test_damage_raises_only_input_errors():
    rng, refused = np.random.default_rng(0), 0
    for _ in range(500):
        text = list(PLAIN)
        for place in rng.integers(len(text), size=2):
            text[place] = rng.choice(["", "\n", "-", "9", "0", "e", " ", "{", "é", "9" * 25])
        try:
            parse_sdpa("".join(text), "f")
        except InputError:
            refused += 1
    assert 250 < refused < 500


def test_sizes_match_the_2015_paper(data):
    problem = parse_sdpa(read_text(data / "sdplib" / "arch0.dat-s"), "file")
    assert (len(problem.c), problem.orders) == (174, (161, -174))
