# SPDX-License-Identifier: GPL-2.0-only
"""Per-hop guarantees under TCP and UDP, and what they give a flow from end to end."""

import pandas as pd

from .. import metrics, plots
from ..experiment import Experiment, Report, Results, Run, Variant, at_least, at_most, under
from . import _jobs_network as network
from ._ratios import DELAY, JOBS_PAPER, LOSS, OTHERS

LINK_BPS = network.ip_bps(45e6, 500)
DELAY_BOUND_S, LOSS_BOUND = 0.002, 0.001
PATH_DELAY_S, PATH_LOSS = 0.019, 0.004  # the paper's implicit end-to-end guarantees
RUNNING_SHARE = 6 / 7  # of the run, for the flows that cross all hops


def hops(run: Run) -> list[pd.DataFrame]:
    """Each hop's windows."""
    return [windows for _, windows in run.table("windows").groupby("hop")]


def draw(report: Report, run: Run) -> None:
    """Fig. 9 and 10 for one allocator."""
    figure, grid = plots.panels(4, 3, sharey="row")
    for hop, windows in enumerate(hops(run)):
        network.draw_ratios(grid[hop], grid[3 + hop], windows, OTHERS, f"Router {hop + 1}")
        first = windows[windows["class"] == 1]
        plots.class_series(grid[6 + hop], first, "delay_max_s", targets=[DELAY_BOUND_S])
        plots.class_series(grid[9 + hop], first, LOSS, targets=[LOSS_BOUND])
    report.figure(f"hops-{run.variant}", figure, f"The {run.variant} allocator at each router: the "
                  "ratios among classes 2 to 4, and class 1's delay and loss. Dashed: the targets.")

    figure, grid = plots.panels(3)
    flows = run.table("flow-windows")
    plots.class_series(grid[0], flows, "delay_max_s", targets=[PATH_DELAY_S], log=True)
    grid[0].set_ylim(10, 1000)
    plots.class_series(grid[1], flows, LOSS, targets=[PATH_LOSS])
    plots.class_series(grid[2], flows, "throughput_bps")
    report.figure(f"flows-{run.variant}", figure, f"The {run.variant} allocator from end to end: "
                  "TCP-1, TCP-2, TCP-3 and UDP-4. Dashed: what the hops' bounds imply for TCP-1.")


def analyse(results: Results, report: Report) -> None:
    """Judges both allocators, at each hop and along the path."""
    for variant in reversed(results.variants):
        draw(report, results.runs(variant)[0])

    delays = results.table("flow-delays").rename(columns={"received_packets": "sent_packets"})
    report.claim("path-delay", "TCP-1's delay from end to end (99.9th percentile)",
                 [1e3 * metrics.delay_quantile(rows, 1, 0.999)
                  for _, rows in delays.groupby(["variant", "run"])],
                 at_most(1e3 * PATH_DELAY_S), unit="ms", where="Fig. 10(a)")
    tcp = results.table("flow-totals").query("flow == 'TCP-1'")
    report.claim("path-loss", "TCP-1's loss from end to end", tcp[LOSS], at_most(PATH_LOSS),
                 unit="%", where="Fig. 10(c)")
    report.claim("path-rate", "TCP-1's throughput while it runs",
                 tcp["throughput_bps"] / RUNNING_SHARE / 1e6, at_least(1.5), unit="Mbps",
                 where="Fig. 10(e)")

    each = [windows for run in results.runs() for windows in hops(run)]
    beside = f"hops-{results.variants[0]}"
    report.claim("in-time", "At each hop few of class 1's packets wait longer than 2 ms",
                 [network.late_share(windows) for windows in each], under(0.01), unit="%",
                 where="Fig. 9", figure=beside)
    report.claim("loss-bound", "At each hop class 1 keeps its loss bound",
                 [metrics.loss_by_class(windows)[1] for windows in each], at_most(LOSS_BOUND),
                 unit="%", where="Fig. 9", figure=beside)
    if results.quick:
        network.ratio_claims(report, [hops(run) for run in results.runs()], {DELAY: OTHERS[DELAY]},
                             LINK_BPS, scope="over the three hops", where="Fig. 9", figure=beside)
        report.note("A quick run has too few overloaded windows for a median at each hop, and too "
                    "few losses for any. Only a full run judges the loss ratios.")
        return
    network.ratio_claims(report, [[one] for one in each], OTHERS, LINK_BPS, scope="at each hop",
                         where="Fig. 9", figure=beside)
    losses = [metrics.loss_by_class(windows) for windows in each]
    ratios = pd.concat((loss / loss.shift()).loc[3:] for loss in losses)
    report.note(f"Over the whole run the loss ratios are {ratios.min():.1f} to {ratios.max():.1f}. "
                "JoBS keeps them within each busy period, and not every class is as present in "
                "the periods with losses as in the others.")


EXPERIMENT = Experiment(
    title="JoBS over three hops, with TCP and UDP", paper=JOBS_PAPER, analyse=analyse,
    variants=[Variant("heuristic"), Variant("feedback", {"disc": "jobs-feedback"})],
    quick={"duration": "14s"}, runs=1)
