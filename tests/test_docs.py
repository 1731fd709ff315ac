"""Run the examples of the docs as they are printed, each page in a scratch folder with models/.

- The `python` blocks of a page share their variables. A `text` block right after one is its output.
- In a `console` block, `$ ` begins a command and the other lines are its output. The command must
  exit with 0, unless it ends in a comment such as `# exit status 1`. Numbers are not compared
  there, since seconds vary.
- In any output, a line `...` stands for any lines. If no output is shown, none is compared.
- Blocks in other languages, such as `sh`, are not run.
"""

import importlib
import os
import re
import shlex
import shutil
import subprocess
import sysconfig
from pathlib import Path

import idaes  # noqa: F401 (its log handler must not keep the captured stream of one page)
import pytest

from ccnlp.consensus.rules import RULES

ROOT = Path(__file__).parents[1]
# The batch page's one example needs a SLURM cluster.
PAGES = [
    "README.md",
    *sorted(f"docs/{p.name}" for p in ROOT.glob("docs/*.md") if p.stem != "batch"),
]

BLOCK = re.compile(
    r"^```(python|console)\n(.*?)^```$(?:\s*^```text\n(.*?)^```$)?", re.MULTILINE | re.DOTALL
)
COMMAND = re.compile(r"^\$ ((?:.*\\\n)*.*)\n((?:(?!\$ ).*\n)*)", re.MULTILINE)
NUMBER = re.compile(r"-?\d+(?:[.,]\d+)*(?:e[-+]?\d+)?")


def shows(printed, output):
    def lines(text):
        return [" ".join(line.split()) for line in text.splitlines() if line.strip()]

    wanted = (r"(?:.*\n)*" if line == "..." else re.escape(line) + "\n" for line in lines(printed))
    found = "".join(f"{line}\n" for line in lines(output))
    return not printed.strip() or re.fullmatch("".join(wanted), found) is not None


def run_command(line, cli, monkeypatch):
    """A plain call of ccnlp runs in this process, and anything else in a shell."""
    words, variables = shlex.split(line.replace("\\\n", " "), comments=True), {}
    while words and re.match(r"\w+=", words[0]):
        name, _, variables[name] = words.pop(0).partition("=")
    if words[:1] != ["ccnlp"] or re.search(r"[|&;<>*$`~]", line):
        return subprocess.run(["bash", "-c", line], capture_output=True, text=True, timeout=240)
    with monkeypatch.context() as patch:
        for name, value in variables.items():
            patch.setenv(name, value)
        return cli(*words[1:])


@pytest.fixture
def scratch(tmp_path, monkeypatch, models):
    shutil.copytree(models, tmp_path / "models")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", sysconfig.get_path("scripts") + os.pathsep + os.environ["PATH"])
    rules = dict(RULES)
    yield
    RULES.clear()
    RULES.update(rules)


@pytest.mark.usefixtures("scratch")
@pytest.mark.parametrize("page", PAGES)
def test_the_examples_run_as_printed(page, cli, capfd, monkeypatch):
    text, variables = (ROOT / page).read_text(), {"__name__": "__main__"}
    blocks = list(BLOCK.finditer(text))
    assert len(blocks) == len(re.findall(r"``` *(python|console)", text)), "a block is malformed"
    for block in blocks:
        language, source, printed = block.groups("")
        above = text.count("\n", 0, block.start(2))
        if language == "python":
            capfd.readouterr()
            exec(compile("\n" * above + source, ROOT / page, "exec"), variables)
            output = capfd.readouterr().out
            assert shows(printed, output), f"{page}:{above} printed:\n{output}"
            continue
        assert source.startswith("$ "), f"{page}:{above} has no command"
        for line, printed in COMMAND.findall(source):
            done = run_command(line, cli, monkeypatch)
            report = f"{page}:{above}: {line}\n{done.stdout}{done.stderr}"
            status = re.search(r"# exit status (\d+)$", line)
            assert done.returncode == (int(status[1]) if status else 0), report
            outputs = (NUMBER.sub("0", done.stdout + extra) for extra in ("", done.stderr))
            assert any(shows(NUMBER.sub("0", printed), output) for output in outputs), report


def test_a_wrong_output_is_noticed():
    assert shows("a  b\n...\nd\n", "a b\n\nc\nd\n")
    assert not shows("a b\nd\n", "a b\nc\nd\n")
    assert not shows("...\ne\n", "a b\nc\nd\n")


@pytest.mark.parametrize("module", ["ccnlp", "ccnlp.idaes", "ccnlp.optimize", "ccnlp.conic"])
def test_the_reference_lists_the_public_names(module):
    rows = re.findall(rf"^\| `{module}` \|(.*?)\|", (ROOT / "docs/reference.md").read_text(), re.M)
    listed, package = re.findall(r"`(\w+)`", "".join(rows)), importlib.import_module(module)
    assert all(hasattr(package, name) for name in listed)
    assert sorted(set(listed) - {"CvxpySolver"}) == sorted(package.__all__)  # that needs an extra


def test_the_readmes_links_lead_somewhere():
    for path, anchor in re.findall(r"\]\(([^)#:]+)#?([^)]*)\)", (ROOT / "README.md").read_text()):
        assert (ROOT / path).exists(), path
        headings = re.findall(r"^#+ (.*)", (ROOT / path).read_text(), re.M) if anchor else [""]
        assert anchor in [re.sub(r"[^\w-]", "", h.lower().replace(" ", "-")) for h in headings]


def test_the_extensions_of_the_architecture_page_work(models, monkeypatch):
    import ccnlp
    from ccnlp.launcher import variants
    from ccnlp.search import auto, ipopt_run
    from ccnlp.verify import checks

    made = {}
    for _, source, _ in BLOCK.findall((ROOT / "docs/architecture.md").read_text()):
        exec(source, made)
    ipopt = ipopt_run.Ipopt({}, (made["within_a_million"],))
    openers = (auto.Launch(made["halfway"], ipopt),)
    monkeypatch.setitem(variants._PLANS, "auto", auto.Plan(openers=openers))
    monkeypatch.setattr(checks, "CHECKS", (*checks.CHECKS, made["back_at_the_start"]))
    result = ccnlp.launch(models / "worked_example.nl")
    assert result.optimal and result.restarted
