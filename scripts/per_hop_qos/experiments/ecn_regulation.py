# SPDX-License-Identifier: GPL-2.0-only
"""JoBS's guarantees to four classes of TCP, with the heavy-hitter regulator and without."""

from typing import Sequence

from matplotlib.figure import Figure

from .. import metrics, plots
from ..experiment import Experiment, Report, Results, Variant, at_least, at_most, over, under
from . import _ecn

LINK_BPS, DELAY_BOUND_S, LOSS_BOUND, RATE_BOUND_BPS = 45e6, 0.01, 0.01, 5e6
TITLES = {"unregulated": "Without regulation", "regulated": "With regulation"}


def _figure(results: Results, column: str, bound: float,
            classes: Sequence[int] = (1, 2, 3, 4)) -> Figure:
    figure, panels = plots.panels(1, 2, sharey=True)
    for axes, (variant, title) in zip(panels, TITLES.items()):
        windows = metrics.during(results.runs(variant)[0].table("windows"), _ecn.WARM_UP_S)
        plots.class_series(axes, windows[windows["class"].isin(classes)], column, targets=[bound],
                           title=title)
    _ecn.show_zero(panels[0])
    return figure


def analyse(results: Results, report: Report) -> None:
    """Judges class 1's three bounds, the losses and the utilisation."""
    table = _ecn.summary(results, LINK_BPS)
    totals = results.table("totals").set_index("variant")
    first = totals[totals["class"] == 1]
    table = table.assign(
        class_1_loss_fraction=first["loss_fraction"].to_numpy(),
        class_1_late_fraction=(first["late_packets"] / first["sent_packets"]).to_numpy(),
        class_1_delay_max_s=first["delay_max_s"].to_numpy(),
        class_1_windows_at_rate=[(_ecn.class_1(run, "throughput_bps") >= RATE_BOUND_BPS).mean()
                                 for run in results.runs()])
    report.table("summary", table.reset_index())
    regulated, unregulated = table.loc[["regulated"]], table.loc[["unregulated"]]

    report.figure("delay", _figure(results, "delay_max_s", DELAY_BOUND_S, [1]),
                  "Class 1's longest delay per 0.5 s. Dashed: its bound.")
    report.claim("late", "With regulation: share of class 1 that is late",
                 regulated["class_1_late_fraction"], under(0.02), unit="%", where="Fig. 6(b)")
    report.claim("longest-delay", "With regulation: class 1's longest delay",
                 1e3 * regulated["class_1_delay_max_s"], at_most(20), unit="ms", where="Fig. 6(b)")
    report.note("Without regulation the paper's JoBS sends 11% of class 1 late; this one sends "
                f"{unregulated['class_1_late_fraction'].max():.2%} late.")

    report.figure("loss", _figure(results, "loss_fraction", LOSS_BOUND),
                  "Loss per 0.5 s. Dashed: class 1's bound.")
    report.claim("loss", "With regulation: loss", regulated["loss_fraction"], under(1e-4),
                 unit="%", where="Fig. 7(b)")
    report.claim("unregulated-loss", "Without regulation: loss", unregulated["loss_fraction"],
                 over(0), unit="%", where="Fig. 7(a)")
    report.claim("unregulated-bound", "Without regulation: class 1's loss",
                 unregulated["class_1_loss_fraction"], at_most(LOSS_BOUND), unit="%",
                 where="Fig. 7(a)")

    report.figure("throughput", _figure(results, "throughput_bps", RATE_BOUND_BPS),
                  "Throughput per 0.5 s. Dashed: class 1's bound.")
    report.claim("rate", "With regulation: share of 0.5 s windows in which class 1 gets 5 Mbps",
                 regulated["class_1_windows_at_rate"], at_least(0.99), unit="%", where="Fig. 8(b)")
    report.claim("utilisation", "With regulation: utilisation", regulated["utilisation"],
                 at_least(0.95), unit="%", where="Fig. 8(b)")


EXPERIMENT = Experiment(
    title="Regulating TCP classes by marking", paper=_ecn.PAPER, analyse=analyse,
    variants=[Variant("unregulated", {"set": ["Regulator=none"]}, runs=1), Variant("regulated")],
    options={"window": "0.5s"}, quick={"duration": "14s"}, runs=2)
