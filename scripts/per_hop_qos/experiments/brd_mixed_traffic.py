# SPDX-License-Identifier: GPL-2.0-only
"""Web traffic, video and file transfers under BRD and under strict priority."""

import pandas as pd

from .. import metrics, plots
from ..experiment import Experiment, KnownGap, Report, Results, Variant, at_least, at_most, under
from . import _brd

TITLES = {"brd": "BRD", "priority": "Strict priority"}
BOUNDS = pd.Series({1: 0.01, 2: 0.1})
SLOWER = KnownGap(at_least(1.05), "class 3 has nearly the same rate under both disciplines outside "
                  "the surge, and long transfers do most of their work there")


def judge_classes(results: Results, report: Report) -> None:
    """Fig. 9 to 11."""
    figure, grid = plots.panels(3, 2, sharey="row")
    for column, (variant, title) in enumerate(TITLES.items()):
        shown = results.runs(variant)[0].table("windows")
        plots.class_series(grid[column], shown, "offered_bps", title=title)
        plots.class_series(grid[2 + column], shown, "throughput_bps")
        plots.class_series(grid[4 + column], shown, "loss_fraction", targets=list(BOUNDS), log=True)
    report.figure("classes", figure, "What each class offers, gets and loses. The video doubles in "
                  "the middle half. Dashed: the loss bounds.")

    windows = results.table("windows")
    end = windows["end_s"].max()
    surge = metrics.during(windows, end / 4, 3 * end / 4)
    report.claim("bounds", "Under BRD classes 1 and 2 keep their bounds, during the surge and "
                 "outside it (loss over bound)",
                 [metrics.loss_by_class(rows)[BOUNDS.index] / BOUNDS
                  for part in (surge, windows.drop(surge.index))
                  for _, rows in part[part["variant"] == "brd"].groupby("run")],
                 at_most(1.1), where="section 5.2")
    third = surge[surge["class"] == 3].groupby("variant")["throughput_bps"].mean()
    report.claim("class-3-rate", "During the surge class 3 gets more under BRD than under priority "
                 "(as a multiple)", third["brd"] / third["priority"], at_least(1.25),
                 where="Fig. 10, 11")


def judge_transfers(results: Results, report: Report) -> None:
    """Tables 1 and 2. A transfer that the run's end cuts off counts with its age."""
    transfers = results.table("transfers")
    report.table("transfer-times", transfers.groupby(["class", "flow", "variant"]).agg(
        requests=("complete", "size"), complete=("complete", "sum"),
        mean_duration_s=("duration_s", "mean")).reset_index())
    means = transfers.pivot_table("duration_s", ["class", "flow"], "variant")
    figure, grid = plots.panels(2, sharex=False)
    for axes, number in zip(grid, (1, 3)):
        means.loc[number].rename(columns=TITLES).plot.barh(ax=axes, legend=False, ylabel="",
                                                           color=["0.25", "0.7"])
        axes.set(xlabel="Mean time from request to last byte (s)", ylabel="")
        axes.set_title(f"Class {number}", fontsize="medium")
    report.figure("transfers", figure, "How long pages and files take.")

    report.claim("class-1-faster", "Class 1's pages load faster under priority (time as a multiple "
                 "of BRD's)", means.loc[1]["priority"] / means.loc[1]["brd"], under(1),
                 where="Table 1")
    if results.quick:
        report.note("Class 3's transfers outlast a quick run, so only a full run judges them.")
        return
    third = transfers[transfers["class"] == 3].groupby("variant")["duration_s"].mean()
    report.claim("class-3-slower", "Class 3's pages and files take longer under priority (mean "
                 "time as a multiple of BRD's; the paper has 2.0 to 2.2)",
                 third["priority"] / third["brd"], at_least(1.5), where="Tables 1, 2", gap=SLOWER)


def analyse(results: Results, report: Report) -> None:
    """Compares the two disciplines by class and by transfer."""
    judge_classes(results, report)
    judge_transfers(results, report)


EXPERIMENT = Experiment(
    title="BRD under web, video and file traffic", paper=_brd.PAPER, analyse=analyse,
    variants=[Variant("brd"), Variant("priority", {"disc": "ns3::PrioQueueDisc"}, baseline=True)],
    quick={"duration": "160s"}, runs=4)
