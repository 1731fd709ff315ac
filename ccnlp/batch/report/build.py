"""The whole report: which tables a batch supports, and the files that hold them."""

import base64
import io
import json
from pathlib import Path
from typing import Any

import jinja2
import matplotlib
from matplotlib.figure import Figure

from ccnlp.batch.report import comparisons, grid, paper, profiles
from ccnlp.batch.report.table import Table, formatted, to_csv
from ccnlp.batch.results import Batch
from ccnlp.batch.store import by_version
from ccnlp.formats import files
from ccnlp.model.errors import InputError

PAGE = "report.html"
# Embedded TrueType, which publishers ask for, and the same bytes from the same batch.
_FIGURE_STYLE: Any = {"pdf.fonttype": 42, "svg.hashsalt": "ccnlp"}
_UNDATED = {"pdf": {"CreationDate": None}, "svg": {"Date": None}}


def tables(batch: Batch) -> dict[str, Table]:
    """By name. One that would have no rows is left out."""
    runs, solved = batch.runs, batch.plan.settings.options["solve"]
    if runs.empty:
        return {}
    made = [
        comparisons.summary(runs, solved),
        comparisons.paired(runs),
        comparisons.outcomes(runs),
        comparisons.effort(runs),
        paper.table_2(runs),
        paper.table_3(runs),
        *([paper.table_4(runs), paper.table_5(runs)] if solved else []),
        paper.table_6(runs),
    ]
    return {table.name: table for table in made if table.rows}


def headline(batch: Batch) -> list[str]:
    """What the batch is, and whatever should make a reader careful."""
    plan, runs = batch.plan, batch.runs
    start, experiment = plan.settings.options["start"], plan.settings.experiment
    lines = [
        f"Experiment {experiment}. "
        * bool(experiment)
        + f"{len(plan.models)} models × {len(plan.contenders())} variants × {plan.starts} starts "
        f"({start}): {len(runs)} of {len(plan)} runs."
    ]
    if len(runs) < len(plan):
        lines.append("The batch is partial, so variants may have met different models and starts.")
    if causes := runs.error[runs.error != ""].value_counts().to_dict():
        listed = ", ".join(f"{count} {cause}" for cause, count in causes.items())
        lines.append(f"Runs that gave no result: {listed}.")
    if runs.version.nunique() > 1:
        lines.append(f"The runs mix versions: {by_version(runs.version.value_counts().to_dict())}.")
    libraries = {str({**machine["versions"], "ccnlp": None}) for machine in batch.machines}
    processors = {machine["processor"] for machine in batch.machines}
    for seen, what in ((libraries, "software versions"), (processors, "processors")):
        if len(seen) > 1:
            lines.append(f"The runs were made with different {what}.")
    return lines


def write(batch: Batch, made: dict[str, Table]) -> Path:
    """Write the page, `tables/` and `figures/` in the batch's folder. Returns the page's path."""
    outputs: dict[str, bytes | str] = {
        "tables/runs.csv": to_csv(list(batch.runs), batch.runs.itertuples(index=False))
    }
    for name, table in made.items():
        outputs |= {f"tables/{name}.csv": table.csv(), f"tables/{name}.tex": table.latex()}
    pictures = []
    for make in (profiles.time_profile, profiles.violation_profile) if made else ():
        if len((profile := make(batch.runs)).ratios):
            figure = profiles.draw(profile)
            outputs[f"figures/{profile.name}.pdf"] = _rendered(figure, "pdf")
            pictures.append((profile, base64.b64encode(_rendered(figure, "svg")).decode()))
    outputs[PAGE] = _page(batch, made, pictures)
    for name, content in outputs.items():
        path = batch.folder / name
        try:
            path.parent.mkdir(exist_ok=True)
        except OSError as error:
            raise InputError(f"cannot make the folder {path.parent}: {error.strerror}") from error
        files.write_atomically(path, content)
    return batch.folder / PAGE


def _title(batch: Batch) -> str:
    """What was compared, and on what."""
    plan = batch.plan
    variants, models = list(plan.variants), list(plan.models)
    who = f"{len(variants)} variants" if len(variants) > 3 else ", ".join(variants)
    if experiment := plan.settings.experiment:
        who = f"Experiment {experiment}"
    return f"{who} on {models[0] if len(models) == 1 else f'{len(models)} models'}"


def _rendered(figure: Figure, form: str) -> bytes:
    out = io.BytesIO()
    with matplotlib.rc_context(_FIGURE_STYLE):
        figure.savefig(out, format=form, metadata=_UNDATED[form])
    return out.getvalue()


def _page(batch: Batch, made: dict[str, Table], pictures: list[Any]) -> bytes:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "."),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {"formatted": formatted, "json": json.dumps}
    page = environment.get_template("page.html").render(
        title=_title(batch),
        headline=headline(batch),
        tables=[table for name, table in made.items() if not name.startswith("table_")],
        published=[table for name, table in made.items() if name.startswith("table_")],
        pictures=pictures,
        grid=grid.cells(batch),
        plan=batch.plan,
        machines=batch.machines,
    )
    return page.encode(errors="backslashreplace")  # a file's name need not be valid Unicode
