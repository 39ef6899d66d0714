# SPDX-License-Identifier: GPL-2.0-only
"""A deadline on class 1, with the safety margin and without."""

from ..experiment import Experiment, Report, Results, Variant, at_least, at_most
from . import _ratios
from ._ratios import ALL, DELAY, LOSS

DEADLINE_S = 75e-6
CASES = {f"{name}-{load}": (load, margin) for name, margin in (("no-margin", 0), ("margin", 0.1))
         for load in (1, 1.1)}
TITLES = {variant: f"Load {load}, safety margin {margin}"
          for variant, (load, margin) in CASES.items()}


def analyse(results: Results, report: Report) -> None:
    """Judges the deadline, and who pays for it."""
    report.figure("delay", _ratios.figure(results, TITLES, DELAY, ALL[DELAY],
                                          dict.fromkeys(TITLES, DEADLINE_S)),
                  "Mean delays and their ratios. Dashed: the deadline and the target ratio.")
    report.claim("in-time", "Class-1 packets sent after their deadline, in any of the four cases",
                 [_ratios.of_class_1(results, variant, "late_packets") for variant in CASES],
                 at_most(0), where="Fig. 1(a)")

    report.figure("loss", _ratios.figure(results, TITLES, LOSS, ALL[LOSS]),
                  "Loss rates and their ratios. Dashed: the target.")
    totals = [run.table("totals").set_index("class")["dropped_bytes"]
              for variant in ("no-margin-1", "no-margin-1.1") for run in results.runs(variant)]
    report.claim("no-margin", "With no safety margin, class 1's share of all losses",
                 [(drops / drops.sum())[1] for drops in totals], at_least(0.95), unit="%",
                 where="Fig. 1(b)")
    report.claim("margin", "With the margin, at load 1.1: median error of the loss ratios",
                 _ratios.errors(results, "margin-1.1", {LOSS: ALL[LOSS]}), at_most(0.05),
                 unit="%", where="section IV-C")


EXPERIMENT = Experiment(
    title="A deadline, and the safety margin", paper=_ratios.PROPORTIONAL_PAPER, analyse=analyse,
    variants=[Variant(variant, {"load": load, "set": [f"SafetyMargin={margin}"]})
              for variant, (load, margin) in CASES.items()],
    quick={"arrivals": 1000000})
