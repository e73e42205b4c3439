"""Scores of predictions against measurements (Chang and Hanna, 2004), and what the validation modules share."""

from typing import NamedTuple

import geopandas
import numpy as np
import shapely
from matplotlib.figure import Figure

GROUND = "+proj=aeqd +lon_0=3 +lat_0=46.5 +ellps=GRS80"


class Scores(NamedTuple):
    """FAC2 is the share within a factor of two, MG the geometric mean of observed over predicted, VG its variance."""

    count: int
    fac2: float
    mg: float
    vg: float

    def cells(self):
        return [str(self.count), f"{self.fac2:.2f}", f"{self.mg:.2f}", f"{self.vg:.2f}"]

    def meet(self, fac2=0.0, mg=(0.0, np.inf), vg=np.inf):
        """`met`, or which targets are missed."""
        held = {"FAC2": self.fac2 >= fac2, "MG": mg[0] <= self.mg <= mg[1], "VG": self.vg <= vg}
        missed = [name for name, ok in held.items() if not ok]
        return "missed: " + ", ".join(missed) if missed else "met"


def scores(observed, predicted):
    """Every pair counts: a prediction that is missing or zero is a miss, and makes MG and VG infinite."""
    observed, predicted = np.asarray(observed, dtype=float), np.nan_to_num(np.asarray(predicted, dtype=float))
    with np.errstate(divide="ignore", over="ignore"):
        error = np.log(observed / predicted)
        return Scores(len(error), np.mean(np.abs(error) <= np.log(2)), np.exp(error.mean()), np.exp(np.mean(error**2)))


def table(header, rows):
    """A Markdown table."""
    lines = ["| " + " | ".join(map(str, cells)) + " |" for cells in (header, *rows)]
    return "\n".join([lines[0], "|" + "---|" * len(header), *lines[1:]])


def scatter(path, series, quantity):
    """Plot predicted against observed, with the factor-of-two band. `series` maps a label to (observed, predicted)."""
    figure = Figure(figsize=(4.6, 4.4), layout="constrained")
    axes = figure.subplots()
    values = np.concatenate([np.ravel(pair) for pair in series.values()]).astype(float)
    span = np.array([values[values > 0].min() / 1.5, np.nanmax(values) * 1.5])
    axes.fill_between(span, span / 2, span * 2, color="0.92", label="factor of 2")
    axes.loglog(span, span, color="0.4", linewidth=0.8)
    for (label, (observed, predicted)), marker in zip(series.items(), "os^vDP*X" * len(series), strict=False):
        axes.loglog(observed, predicted, marker, markersize=4, alpha=0.75, label=label)
    axes.set(xlim=span, ylim=span, xlabel=f"Observed {quantity}", ylabel=f"Predicted {quantity}")
    axes.legend(fontsize=8)
    figure.savefig(path, dpi=110)


def points(xy, **columns):
    """A point layer, from metres east and north of one origin."""
    return geopandas.GeoDataFrame(columns, geometry=shapely.points(np.asarray(xy, dtype=float)), crs=GROUND)
