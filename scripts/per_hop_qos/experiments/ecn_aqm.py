# SPDX-License-Identifier: GPL-2.0-only
"""The two markers beside other active queue management, under 240 TCP flows."""

import pandas as pd

from ..experiment import (Experiment, Report, Results, Run, Variant, at_least, at_most, between,
                          over, under)
from . import _ecn

LINK_BPS, BUFFER_BYTES = 10e6, 150e3
PACKET_OVER_PAYLOAD = 500 / 460
TITLES = {"drop-tail": "Drop-tail", "red": "RED", "pi-rough": "PI, roughly tuned",
          "pi-exact": "PI, exactly tuned", "reference": "Reference marker",
          "heavy-hitter": "Heavy-hitter marker", "defaults": "Heavy-hitter marker, defaults",
          "codel": "CoDel", "pie": "PIE"}
RED = ("ns3::RedQueueDisc[MinTh=37500|MaxTh=75000|LInterm=10|QW=0.002|Gentle=true|UseEcn=true|"
       "UseHardDrop=false|MeanPktSize=500|LinkBandwidth=10Mbps]")


def _goodput_bps(run: Run) -> pd.Series:
    """What the applications read, with the headers that it came in."""
    delivered = run.table("goodput").set_index("time_s")["delivered_bytes"]
    rates = 8 * PACKET_OVER_PAYLOAD * delivered.diff() / delivered.index.to_series().diff()
    return rates[rates.index > _ecn.WARM_UP_S].rename("Goodput")


def analyse(results: Results, report: Report) -> None:
    """Judges loss, throughput and backlog."""
    table = _ecn.summary(results, LINK_BPS)
    table["goodput_share"] = [_goodput_bps(run).mean() / _ecn.class_1(run, "throughput_bps").mean()
                              for run in results.runs()]
    report.table("summary", table.reset_index())

    report.figure("loss", _ecn.side_by_side(results, TITLES, "loss_fraction"),
                  "Loss per 0.25 s.")
    for variant, limit in (("drop-tail", between(0.1, 0.15)), ("pi-rough", over(0.05)),
                           ("pi-exact", under(0.005)), ("reference", at_most(0)),
                           ("heavy-hitter", under(0.001)), ("defaults", under(0.001))):
        report.claim(f"{variant}-loss", f"{TITLES[variant]}: loss",
                     table.loc[variant, "loss_fraction"], limit, unit="%", where="Fig. 3")
    for variant, share in (("reference", 0.4), ("heavy-hitter", 0.9)):
        report.claim(f"{variant}-marks", f"{TITLES[variant]}: share of packets marked",
                     table.loc[variant, "marked_fraction"], under(share), unit="%")
    report.note("RED is ns-3's. The paper's loses as much as drop-tail, because ns-2's RED drops "
                "where its probability is high; ns-3's gentle RED goes on marking there. "
                "ns-3's PIE drops, even with ECN, once its probability passes 10%.")

    report.figure("throughput",
                  _ecn.side_by_side(results, TITLES, "throughput_bps", beside=_goodput_bps),
                  "Throughput at the bottleneck and goodput at the receivers, both in IP bytes.")
    report.claim("utilisation", "Utilisation, under any of the disciplines", table["utilisation"],
                 at_least(0.95), unit="%", where="Fig. 4")
    report.claim("goodput", "Goodput over throughput, with either marker",
                 table.loc[["reference", "heavy-hitter", "defaults"], "goodput_share"],
                 at_least(0.98), unit="%", where="Fig. 4")

    report.figure("backlog",
                  _ecn.side_by_side(results, TITLES, "backlog_mean_bytes", level=BUFFER_BYTES),
                  "Mean backlog per 0.25 s. Dashed: the buffer.")
    for variant, limit in (("reference", between(90, 135)), ("heavy-hitter", between(30, 90))):
        report.claim(f"{variant}-backlog", f"{TITLES[variant]}: mean backlog",
                     table.loc[variant, "backlog_mean_bytes"] / 1e3, limit, unit="kB",
                     where="Fig. 5")


def _baseline(name: str, disc: str, runs: int) -> Variant:
    return Variant(name, {"disc": disc}, runs=runs, baseline=True)


EXPERIMENT = Experiment(
    title="Marking that avoids loss", paper=_ecn.PAPER, analyse=analyse,
    variants=[_baseline("drop-tail", "fifo", 2),
              _baseline("red", RED, 1),
              _baseline("pi-rough", "ns3::PiControllerQueueDisc[A=0.2395e-4|B=0.2388e-4]", 2),
              _baseline("pi-exact", "ns3::PiControllerQueueDisc", 2),
              Variant("reference", _ecn.marker("ReferenceMarker")),
              Variant("heavy-hitter",
                      _ecn.marker("HeavyHitterMarker", "Stages=3|Buckets=8|ThresholdBytes=25000")),
              Variant("defaults", runs=1),
              _baseline("codel", "ns3::CoDelQueueDisc[UseEcn=true]", 1),
              _baseline("pie", "ns3::PieQueueDisc[UseEcn=true|MeanPktSize=500]", 1)],
    quick={"duration": "20s"}, runs=2)
