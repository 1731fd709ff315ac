"""Draw docs/fit.png from the first example of docs/scipy.md: python -m scripts.fit_picture"""

import re
import warnings
from pathlib import Path

import numpy as np
import scipy.optimize
from matplotlib.figure import Figure

DOCS = Path(__file__).parents[1] / "docs"


def main():
    example = {}
    exec(re.search(r"```python\n(.*?)```", (DOCS / "scipy.md").read_text(), re.DOTALL)[1], example)
    lines, x, y = (example[name] for name in ("lines", "x", "y"))
    with warnings.catch_warnings(action="ignore"):
        fits = {"scipy": scipy.optimize.curve_fit(lines, x, y)[0], "ccnlp": example["popt"]}
    figure, fine = Figure(figsize=(8, 2.8), layout="constrained"), np.linspace(x[0], x[-1], 1000)
    for axes, (name, p) in zip(figure.subplots(1, 2, sharey=True), fits.items(), strict=True):
        axes.plot(x, y, ".", color="0.55", markersize=4)
        axes.plot(fine, lines(fine, *p), color="C0" if name == "ccnlp" else "C3")
        axes.set(title=f"{name}.optimize.curve_fit(lines, x, y)", xlabel="wavelength (nm)")
        axes.spines[["top", "right"]].set_visible(False)
    figure.axes[0].set_ylabel("counts")
    figure.savefig(DOCS / "fit.png", dpi=110)


if __name__ == "__main__":
    main()
