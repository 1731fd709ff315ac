import struct

import numpy as np
import pytest

from ccnlp.formats.start_file import read_start
from ccnlp.model.errors import InputError

NAMES = ["flow", "t[1,a b]", "z"]
POINT = [1.5, -2.0, 300.0]
SOL = "done\n\nOptions\n3\n1\n1\n0\n2\n2\n3\n3\n7\n8\n1.5\n-2\n300\nobjno 0 0\n"


def read(tmp_path, content, names=NAMES):
    path = tmp_path / "start.txt"
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    return read_start(path, names, np.full(len(names), 9.0)).tolist()


@pytest.mark.parametrize(
    "text",
    [
        "[1.5, -2, 300]",
        "[1.5, -2, 300,]",
        "[  1.5  -2.\n  300. ]",
        '{"x": [1.5, -2, 300], "outcome": "feasible"}',
        '{"z": 300, "flow": 1.5, "t[1,a b]": -2}',
        "1.5\n-2\n3e2\n",
        "1.5\r\n\u22122\r\n3.0D+2",
        "1.5, -2, 300",
        "1.5,-2,300",
        "1,5;-2;300",
        "1,5\n-2\n300",
        "value\n1,5\n-2\n300",
        "# a guess\n1.5  # flow\n\n-2\n300\n",
        "flow 1.5\nt[1,a b] -2\nz 300",
        "flow = 1.5\nt[1, 'a b'] = -2\nz: 300",
        "let flow := 1.5;\nlet t[1,'a b'] := -2;\nlet z := 300;",
        'name,value\nflow,1.5\n"t[1,a b]",-2\nz,300',
        'name,value\nflow,"1,5"\n"t[1,a b]",-2\nz,300\n,\n',
        "sep=;\nname;value\nz;300\nflow;1,5\nt[1,a b];-2",
        "flow\t1,5\nt[1,a b]\t-2\nz\t300",
        'z,flow,"t[1,a b]"\n300,1.5,-2',
        "index,value\n0,1.5\n1,-2\n2,300",
        ",0\n0,1.5\n1,-2\n2,300",
        ',name,value\n0,flow,1.5\n1,"t[1,a b]",-2\n2,z,300',
        'value,name,remark\n1.5,flow,checked\n-2,"t[1,a b]",\n300,z,',
        "For plant 2\n2024-01-05\n\nFLOW,1.5\nT[1,A B],-2\nZ,300",
        "Plant,2\nname,value\nflow,1.5\nt[1,a b],-2\nz,300\n\nChecked on the plant",
        "2024 start values\n1.5\n-2\n300",
        "flow = 1.5, t[1,a b] = -2, z = 300",
        "flow\t\t1.5 kg/s\nt[1,a b]\t-2\nz,300",
        "| name | value |\n|:--|--:|\n| flow | 1.5 |\n| t[1,a b] | -2 |\n| z | 300 |",
        '"x"\n"1" 1.5\n"2" -2\n"3" 300',
        "flow,z,t[1,a b],remark\n1.5,300,-2,checked",
        "name,lower,value\n-,-,-\nflow,0,1.5\nt[1,a b],-9,-2\nz,0,300",
        '{"z": 300, "flow": 1.5, "t[1,a b]": -2,}',
        "flow,1.5,z,300,t[1,a b],-2",
        "# start value\n0 1.5\n1 -2\n2 300",
        '// a guess\n{"z": 300, # high\n"flow": 1.5, /* two\nlines */ "t[1,a b]": -2}',
        "# a guess\n[1.5, -2, 300]",
        'For plant 2\n{"z": 300, "flow": 1.5, "t[1,a b]": -2}',
        'Try this:\n```json\n{"z": 300, "flow": 1.5, "t[1,a b]": -2}\n```\nIt has 3 values.',
        "```\n1.5\n-2\n300\n```",
        'name,value,note\nflow,1.5,"first\n\nsecond, ""third"""\n"t[1,a b]",-2,\nz,300,"a\nb"',
        "ｆｌｏｗ＝１．５\nt[1,a b]\u3000－２\nz，３００",
        "［１．５，－２，３００］",
        " \nccnlp 0.3.0: done\n\n7\n8\n1.5\n-2\n300\nobjno 0 0\n",
        SOL,
        SOL.replace("3\n1\n1\n0\n2\n2\n3\n3\n", "5\n1\n3\n0\n2\n2\n3\n3\n1e-5\n"),
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_every_spelling_gives_the_same_point(tmp_path, text, encoding):
    assert read(tmp_path, text.encode(encoding)) == POINT


def test_binary_sol(tmp_path):
    options = b"Options" + struct.pack("<8i", 3, 1, 1, 0, 1, 1, 3, 3)
    records = [b"binary", b"done", b"", options, struct.pack("<d", 7), struct.pack("<3d", *POINT)]
    marks = [struct.pack("<i", len(record)) for record in records]
    content = b"".join(mark + record + mark for mark, record in zip(marks, records, strict=True))
    assert read(tmp_path, content) == POINT


def test_pairs_leave_the_rest_at_the_default(tmp_path):
    assert read(tmp_path, "z 4") == [9.0, 9.0, 4.0]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "no starting values"),
        ("1\n2", r"2 starting value\(s\) for 3"),
        ("1\n2\n3x", "line 3"),
        ("1\nnan\n3", "value 2 is"),
        ("[1, null, 3]", "not a finite number"),
        ("flwo 1", "no variable 'flwo'; the nearest is 'flow'"),
        ("name,value\nflow,n/a\nz,3", "line 2: 'flow n/a' has no number"),
        ("flow,\nz,3", "line 1: 'flow' has no number"),
        ("1.5x\n2\n3", "line 1: '1.5x' is not a number"),
        ("l.5\n2\n3", "line 1, 'l.5', is read as a header"),
        ("flwo,1.5\nz,3", "line 1: the model has no variable 'flwo'"),
        ("flwo 1.5\nz,3", "no variable 'flwo'"),
        ("flwo,1.5,kg\nz,3,kg", "no variable 'flwo'"),
        ("flwo,z\n1.5,3", "no variable 'flwo'"),
        ("flow,#REF!\nz,3", "has no number"),
        ("flow,0,1.5,9\nz,0,3,9", "head its numbers with the word value"),
        ("name,lower,upper\nflow,0,9", "nothing in 'name lower upper' is a start"),
        ("name,start,solution\nflow,1,2", "under 'start' or 'solution'"),
        ("name,lower,value,upper\nflow,0,,9", "no number under 'value'"),
        ("name,value,unit\nflow,1,5,kg", "more cells than the header"),
        ("Item,Value\nflow,1,5\nz,2,5", "one number"),
        ("name lower value scale factor\n0 flow 0 1.5 9\n1 z 0 3 9", "one number"),
        ("flow,z\n1,2\n3,4", "one number"),
        ("0,1,2,3", "a value or a row's label"),
        ("1,5;2", r"2 starting value\(s\)"),
        ("1.500;2,5;3", "the point in 1.500"),
        ("z 1\nz 2", "two different values"),
        ("1,500\n2\n3", "decimals or thousands"),
        ("0,5\n1,5\n2,5", "separators or decimal marks"),
        ("[" * 100_000, "nested too deeply"),
        ('{"z": }', "not valid JSON"),
        ('# note\n\n{"z": }', "not valid JSON.*line 3"),
        ("```\nz 1\n```\n```\nz 2\n```", "line 4: a second code block"),
        ("flow = 1\n```\nz 2\n```", "line 1: 'flow = 1' lies outside the code block"),
        ('flow,1,"\nz,2,"', "line 2: .* could be a row"),
        ('flow,1,"a\nb"\nzz,2,', "line 3: the model has no variable 'zz'"),
        (SOL[:-14], "cut short"),
    ],
    ids=lambda value: value[:20],
)
def test_refusals_name_the_cause(tmp_path, text, cause):
    with pytest.raises(InputError, match=cause):
        read(tmp_path, text)


def test_letter_case_matters_only_where_it_tells_variables_apart(tmp_path):
    names = ["Flow", "flow", "z"]
    assert read(tmp_path, "flow 1\nFlow 2\nZ 3", names) == [2, 1, 3]
    with pytest.raises(InputError, match="'FLOW' could be 'Flow' or 'flow'"):
        read(tmp_path, "FLOW 1", names)


@pytest.mark.parametrize("cell", ['"1,234.5"', '"1.234,5"', "1\u00a0234.5", "1'234.5"])
def test_thousands_marks_that_leave_no_doubt(tmp_path, cell):
    assert read(tmp_path, f"flow,{cell}") == [1234.5, 9, 9]
