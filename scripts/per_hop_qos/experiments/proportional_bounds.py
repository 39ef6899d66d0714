# SPDX-License-Identifier: GPL-2.0-only
"""A loss bound and a deadline on class 1 while the load changes."""

from ..experiment import Experiment, Report, Results, Variant, at_most
from . import _ratios
from ._ratios import ALL, DELAY, LOSS, OTHERS

LOSS_BOUND, DEADLINE_S = 0.001, 75e-6
TITLES = {"loss-bound": "Loss bound", "deadline": "Deadline", "both": "Loss bound and deadline"}
DEADLINE = "DelayBounds=75us,-,-,-"


def analyse(results: Results, report: Report) -> None:
    """Judges each bound, and the ratios of the other classes."""
    bounded, timed = ("loss-bound", "both"), ("deadline", "both")
    report.figure("loss", _ratios.figure(results, TITLES, LOSS, OTHERS[LOSS],
                                         dict.fromkeys(bounded, LOSS_BOUND)),
                  "Loss rates at loads 1, 1.1 and 0.9. Dashed: the bound and the target ratio.")
    for variant in bounded:
        report.claim(f"{variant}-loss", f"{TITLES[variant]}: class 1's loss",
                     _ratios.of_class_1(results, variant, LOSS), at_most(LOSS_BOUND), unit="%",
                     where="Fig. 3")
    for variant, title in TITLES.items():
        report.claim(f"{variant}-ratios",
                     f"{title}: median error of the delay and loss ratios of classes 2 to 4",
                     _ratios.errors(results, variant, OTHERS), at_most(0.05), unit="%",
                     where="Fig. 3")

    report.figure("delay", _ratios.figure(results, TITLES, DELAY, ALL[DELAY],
                                          dict.fromkeys(timed, DEADLINE_S)),
                  "Mean delays. Dashed: the deadline and the target ratio.")
    for variant in timed:
        report.claim(f"{variant}-in-time", f"{TITLES[variant]}: class-1 packets sent late",
                     _ratios.of_class_1(results, variant, "late_packets"), at_most(0),
                     where="Fig. 3(e)")


EXPERIMENT = Experiment(
    title="Bounds under changing load", paper=_ratios.PROPORTIONAL_PAPER, analyse=analyse,
    variants=[Variant("loss-bound"),
              Variant("deadline", {"set": ["LossBounds=-,-,-,-", DEADLINE]}),
              Variant("both", {"set": [DEADLINE]}, full={"arrivals": 3000000})],
    quick={"arrivals": 1500000}, runs=2)
