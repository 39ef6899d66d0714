# SPDX-License-Identifier: GPL-2.0-only
"""What the experiments on ECN marking share."""

from typing import Callable, Mapping, Optional

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .. import metrics, plots
from ..experiment import Options, Results, Run

PAPER = "Christin and Liebeherr, Marking algorithms for service differentiation of TCP traffic"
WARM_UP_S = 10

#: Turns off the two rules that the module adds to the paper's markers.
PAPER_RULES = "MinOccupancy=0|MaxOccupancy=1"


def marker(name: str, *settings: str) -> Options:
    """The options for a marker that follows the paper's rules alone."""
    return {"set": [f"Marker=ns3::{name}[{'|'.join((PAPER_RULES, *settings))}]"]}


def tracked_flows(run: Run) -> pd.Series:
    """How many flows the marker tracked, four times a second after the warm-up; NaN if none ran."""
    if not run.has("marker"):
        return pd.Series([float("nan")])
    samples = run.table("marker")
    return samples[samples["time_s"] >= WARM_UP_S]["tracked_flows"]


def summary(results: Results, link_bps: float) -> pd.DataFrame:
    """A row for each run, over all classes, indexed by variant."""
    rows = []
    for run in results.runs():
        sums = run.table("totals").sum(numeric_only=True)
        rows.append({"variant": run.variant, "run": run.number,
                     "loss_fraction": sums["dropped_bytes"] / sums["arrived_bytes"],
                     "marked_fraction": sums["marked_packets"] / sums["arrived_packets"],
                     "utilisation": sums["throughput_bps"] / link_bps,
                     "backlog_mean_bytes": sums["backlog_mean_bytes"],
                     "tracked_flows_mean": tracked_flows(run).mean()})
    return pd.DataFrame(rows).set_index("variant")


def class_1(run: Run, column: str) -> pd.Series:
    """A column of class 1's windows after the warm-up, indexed by their end."""
    windows = metrics.during(run.table("windows"), WARM_UP_S)
    return windows[windows["class"] == 1].set_index("end_s")[column]


def show_zero(axes: Axes) -> None:
    """Starts the y axis just below zero, so that a line at zero can be seen."""
    axes.set_ylim(bottom=-0.03 * axes.get_ylim()[1])


def side_by_side(results: Results, titles: Mapping[str, str], column: str, *,
                 level: Optional[float] = None,
                 beside: Optional[Callable[[Run], pd.Series]] = None) -> Figure:
    """A panel per variant with class 1's column against time, and another line beside it."""
    label, scale = plots.AXES[column]
    figure, panels = plots.panels(-(-len(titles) // 3), 3, sharey=True)
    for axes, (variant, title) in zip(panels, titles.items()):
        run = results.runs(variant)[0]
        axes.plot(class_1(run, column) * scale, linewidth=1,
                  label=label.partition(" (")[0] if beside else None)
        if beside:
            axes.plot(beside(run) * scale, linewidth=1, label=beside(run).name)
        plots.target(axes, level, scale=scale)
        axes.set_title(title, fontsize="medium")
        axes.set(xlabel="Time (s)", ylabel=label)
        axes.label_outer()
    show_zero(panels[0])
    return figure
