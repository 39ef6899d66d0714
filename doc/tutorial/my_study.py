# SPDX-License-Identifier: GPL-2.0-only
"""The manual's sample of an experiment."""

from per_hop_qos import plots
from per_hop_qos.experiment import Experiment, Report, Results, Variant, at_most


def analyse(results: Results, report: Report) -> None:
    figure, (axes,) = plots.panels()
    plots.class_series(axes, results.runs("brd")[0].table("windows"), "loss_fraction",
                       targets=[0.02, 0.1, None])
    report.figure("loss", figure, "Loss per class. Dashed: the bounds.")

    totals = results.table("totals", "brd")
    report.claim("bound", "Class 1 stays within a point of its loss bound in every run",
                 totals[totals["class"] == 1]["loss_fraction"], at_most(0.03), unit="%")


EXPERIMENT = Experiment(
    title="BRD under steady overload", paper="Authors, Title", analyse=analyse,
    variants=[Variant("brd"), Variant("drop-tail", {"disc": "fifo"}, baseline=True)],
    quick={"duration": "5s"}, runs=5, quick_runs=1)
