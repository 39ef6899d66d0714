# SPDX-License-Identifier: GPL-2.0-only
"""Bounds on class 1 beside the ratios, with JoBS's heuristic."""

from matplotlib.figure import Figure

from .. import metrics, plots
from ..experiment import Experiment, Report, Results, Variant, at_most, between, under
from . import _jobs_link, _ratios
from ._ratios import ALL, DELAY, LOSS, OTHERS

DELAY_BOUND_S, LOSS_BOUND = 1e-3, 0.01
TITLES = {"all-ratios": "Delay bound, all ratios", "one-removed": "Delay bound, one ratio removed",
          "no-bound": "No delay bound, all ratios"}
DELAY_BOUNDS = dict.fromkeys(("all-ratios", "one-removed"), DELAY_BOUND_S)


def _longest_delays(results: Results) -> Figure:
    figure, panels = plots.panels(1, len(TITLES), sharey=True)
    for axes, (variant, title) in zip(panels, TITLES.items()):
        plots.class_series(axes, results.runs(variant)[0].table("windows"), "delay_max_s",
                           targets=[DELAY_BOUNDS.get(variant)], title=title, log=True)
    return figure


def analyse(results: Results, report: Report) -> None:
    """Judges the three sets of guarantees."""
    link_bps = _jobs_link.link_bps(results)
    report.figure("longest-delay", _longest_delays(results),
                  "The longest delay of each class per 0.1 s. Dashed: class 1's bound.")
    report.claim("all-ratios-p95", "With all ratios: the delay that 95% of class 1 stays under",
                 [1e3 * metrics.delay_quantile(run.table("delays"), 1, 0.95)
                  for run in results.runs("all-ratios")], under(0.9), unit="ms", where="Fig. 6(a)")
    report.claim("one-removed-in-time", "With the first ratio removed: class-1 packets sent late",
                 _ratios.of_class_1(results, "one-removed", "late_packets"), at_most(0),
                 where="Fig. 6(b)")
    report.claim("no-bound-delay", "With no delay bound: class 1's longest delay",
                 [1e3 * delay for delay in _ratios.of_class_1(results, "no-bound", "delay_max_s")],
                 between(3, 6), unit="ms", where="Fig. 6(c)")

    report.figure("delay", _ratios.figure(results, TITLES, DELAY, ALL[DELAY], DELAY_BOUNDS),
                  "Mean delays and their ratios. Dashed: the bound and the target ratio.")
    report.claim("all-ratios-median", "With all ratios: median error of the delay ratios",
                 _ratios.errors(results, "all-ratios", {DELAY: ALL[DELAY]}, 0.5, link_bps),
                 at_most(0.05), unit="%", where="Fig. 6(a)")
    report.claim("one-removed-ratios",
                 "With the first ratio removed: median error of the other delay and loss ratios",
                 _ratios.errors(results, "one-removed", OTHERS, 0.5, link_bps), at_most(0.05),
                 unit="%", where="Figs. 6(b) and 7(b)")

    report.figure("loss", _ratios.figure(results, TITLES, LOSS, OTHERS[LOSS],
                                         dict.fromkeys(TITLES, LOSS_BOUND)),
                  "Loss rates and their ratios. Dashed: class 1's bound and the target ratio.")
    report.claim("loss-bound", "Class 1's loss, in any of the three cases",
                 [_ratios.of_class_1(results, variant, LOSS) for variant in TITLES],
                 at_most(LOSS_BOUND), unit="%", where="Fig. 7")


EXPERIMENT = Experiment(
    title="Absolute and relative guarantees on one link", paper=_ratios.JOBS_PAPER,
    analyse=analyse,
    variants=[Variant("all-ratios"),
              Variant("one-removed", {"set": ["DelayRatios=-,4,4"]}),
              Variant("no-bound", {"set": ["DelayBounds=-,-,-,-"]})],
    quick=_jobs_link.QUICK, runs=2)
