# SPDX-License-Identifier: GPL-2.0-only
"""BRD's loss targets as a function of class 1's rate."""

from .. import plots
from ..experiment import Experiment, Report, Results, at_least, at_most, under
from . import _brd

ROUNDING = 1e-6  # of the numbers in a CSV file


def analyse(results: Results, report: Report) -> None:
    """Draws Fig. 1 and 2, and checks the shape of the curves."""
    rows = results.table("targets")
    keys = ["limited", "class_1_bps"]
    targets = rows.pivot(index=keys, columns="class", values="target_fraction")
    rates = rows.pivot(index=keys, columns="class", values="rate_bps")

    figure, grid = plots.panels(1, 2, sharey=True)
    for limited, title in enumerate(["Without rate limits", "Limits of 4 and 5 Mbps"]):
        for number, curve in targets.loc[limited].items():
            grid[limited].plot(curve.index / 1e6, 100 * curve, color=plots.colour(number),
                               label=f"Class {number}")
        for number, bound in enumerate([0.01, 0.1], start=1):
            plots.target(grid[limited], bound, number, 100)
        grid[limited].set(xlabel="Rate of class 1 (Mbps)")
        grid[limited].set_title(title, fontsize="medium")
    grid[0].set_ylabel("Target loss (%)")
    report.figure("targets", figure, "Loss targets on a 10 Mbps link, with class 2 at 5 Mbps and "
                  "class 3 at 3 Mbps. Dashed: the loss bounds.")

    report.claim("ordered", "No class has a lower target than a better class (least difference)",
                 targets.diff(axis=1).iloc[:, 1:], at_least(-ROUNDING), where="section 4")
    report.claim("monotone", "No target falls as class 1's rate grows (least step)",
                 targets.groupby("limited").diff().dropna(), at_least(-ROUNDING), where="Fig. 1, 2")
    kept = (rates * (1 - targets)).sum(axis=1)
    report.claim("fills-link", "What the targets let through is the link's rate, or all that is "
                 "offered if that is less (relative error)",
                 (kept / rates.sum(axis=1).clip(upper=_brd.LINK_BPS) - 1).abs(), at_most(ROUNDING),
                 where="eq. 7")
    report.claim("limits-protect", "With limits, class 3 is never starved (highest target)",
                 targets.loc[1][3], under(1), unit="%", where="Fig. 2")


EXPERIMENT = Experiment(title="BRD's loss targets", paper=_brd.PAPER, analyse=analyse,
                        simulated=False)
