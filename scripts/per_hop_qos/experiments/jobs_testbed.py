# SPDX-License-Identifier: GPL-2.0-only
"""Bounds and ratios together, under TCP that is greedy and nearly idle in turn."""

import pandas as pd

from .. import metrics, plots
from ..experiment import Experiment, Report, Results, at_least, at_most, over, under
from . import _jobs_network as network
from ._ratios import DELAY, LOSS

LINK_BPS = network.ip_bps(100e6, 1024)
RATIOS = {DELAY: (None, 2, 2), LOSS: (None, 2, 2)}
DELAY_BOUND_S, LOSS_BOUND, RATE_BOUND_BPS = 0.008, 0.01, 35e6
PHASE_S = 10


def busy(windows: pd.DataFrame) -> pd.DataFrame:
    """The windows in which TCP is greedy, without the first of each phase, in which it starts."""
    into_phase = windows["start_s"] % (2 * PHASE_S)
    return windows[(into_phase > 0) & (into_phase < PHASE_S)]


def analyse(results: Results, report: Report) -> None:
    """Draws Fig. 4 and 5, and judges each guarantee."""
    shown = results.runs()[0].table("windows")
    figure, grid = plots.panels(4)
    plots.class_series(grid[0], shown, "offered_bps")
    plots.class_series(grid[1], shown, "throughput_bps", targets=[None, RATE_BOUND_BPS])
    plots.class_series(grid[2], shown, "delay_max_s", targets=[DELAY_BOUND_S])
    plots.class_series(grid[3], shown, LOSS, targets=[LOSS_BOUND])
    report.figure("classes", figure, "What each class offers and gets. Dashed: the bounds.")

    first = results.table("totals").query("`class` == 1")
    report.claim("in-time", "Few of class 1's packets wait longer than 8 ms",
                 [network.late_share(run.table("windows")) for run in results.runs()], under(0.01),
                 unit="%", where="Fig. 5(b)")
    report.claim("longest-delay", "Class 1's longest wait", 1e3 * first["delay_max_s"], at_most(10),
                 unit="ms", where="Fig. 5(b)")
    report.claim("loss-bound", "Class 1 keeps its loss bound", first[LOSS], at_most(LOSS_BOUND),
                 unit="%", where="Fig. 5(e)")
    rates = metrics.by_window(busy(results.table("windows")), "throughput_bps")
    phase = rates.index.get_level_values("start_s") // PHASE_S
    report.claim("rate-bound", "Class 2 gets its rate in each busy phase",
                 rates[2].groupby([rates.index.get_level_values("run"), phase]).mean() / 1e6,
                 at_least(RATE_BOUND_BPS / 1e6), unit="Mbps", where="Fig. 5(f)")
    report.claim("utilisation", "The link is in use in every window of the busy phases",
                 rates.sum(axis=1) / LINK_BPS, over(0.95), unit="%", where="Fig. 5(f)")

    figure, (upper, lower) = plots.panels(2)
    network.draw_ratios(upper, lower, shown, RATIOS)
    report.figure("ratios", figure, "The ratios among classes 2 to 4. In the quiet phases there is "
                  "no queue to share out. Dashed: the target.")
    network.ratio_claims(report, [[busy(run.table("windows")) for run in results.runs()]], RATIOS,
                         LINK_BPS, scope="in the busy phases", where="Fig. 5(a), (d)",
                         figure="ratios")


EXPERIMENT = Experiment(title="JoBS in the authors' testbed", paper=network.FEEDBACK_PAPER,
                        analyse=analyse, quick={"duration": "20s"}, runs=2)
