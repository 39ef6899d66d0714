# SPDX-License-Identifier: GPL-2.0-only
"""The experiments. my_study.py here and examples/my-study.cc make the experiment my-study.

    from .. import metrics, plots
    from ..experiment import Experiment, Report, Results, Variant, at_most

    def analyse(results: Results, report: Report) -> None:
        figure, (axes,) = plots.panels()
        plots.class_series(axes, results.runs("brd")[0].table("windows"), "loss_fraction",
                           targets=[0.1, 0.2, None])
        report.figure("loss", figure, "Loss per class. Dashed: the bounds.")

        totals = results.table("totals", "brd")
        report.claim("bound", "Class 1 keeps its loss bound in every run",
                     totals[totals["class"] == 1]["loss_fraction"], at_most(0.1), unit="%")

    EXPERIMENT = Experiment(
        title="...", paper="Authors, Title", analyse=analyse,
        variants=[Variant("brd"), Variant("priority", {"disc": "ns3::PrioQueueDisc"},
                                          baseline=True)],
        quick={"duration": "10s"}, runs=5, quick_runs=1)

The example gets its variant's options, --out=FOLDER and --RngRun=N; and it must take --disc and
--set, as PerHopQosHelper::AddOptions gives them. `reproduce --disc fifo` puts a FIFO in each
variant that is no baseline: the analysis must then still run to its end, and a claim must fail.

A module whose name begins with an underscore is no experiment, and can hold what several share.
"""
