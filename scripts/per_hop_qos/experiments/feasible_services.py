# SPDX-License-Identifier: GPL-2.0-only
"""Random services that a simple reference keeps: does each disc keep them too?"""

from itertools import cycle

import numpy as np
import pandas as pd
from matplotlib.figure import Figure

from .. import plots
from ..experiment import Control, Experiment, KnownGap, Report, Results, Variant, at_least, at_most

FAMILIES = {"deadlines": "Deadlines", "voice": "Voice and rates", "loss": "Loss bounds",
            "ratios": "Delay ratios", "floods": "Loss bounds in a flood",
            "voice-floods": "Rates in a flood of voice"}
FLOODS = ["floods", "voice-floods"]
#: Our discs, with the families whose guarantees each takes.
OURS = {"jobs": list(FAMILIES), "jobs-feedback": list(FAMILIES), "jobs-optimizer": list(FAMILIES),
        "proportional": ["deadlines", "loss", "ratios", "floods"], "brd": ["loss", "floods"]}
SIZED = ("jobs", "jobs-feedback", "proportional")
BASELINES = ("priority", "llq", "drr", "wred", "fifo")
TITLES = {"jobs": "JoBS, heuristic", "jobs-feedback": "JoBS, feedback",
          "jobs-optimizer": "JoBS, optimizer", "proportional": "Proportional", "brd": "BRD",
          "priority": "Priority", "llq": "LLQ", "drr": "DRR", "wred": "WRED", "fifo": "FIFO"}
#: Try rules out on the draws below this one.
FIRST_DRAW = 4000
ONE_FIFO = KnownGap(
    at_least(0.8), "the reference knows which class will flood, while BRD defends that class's "
    "bound until the flood shows; a FIFO cannot take those packets back, so a better class's burst "
    "overflows behind them")


def kept_figure(kept: pd.DataFrame, titles: dict[str, str]) -> Figure:
    """A panel for each family, and in it a bar for each disc."""
    figure, grid = plots.panels(2, 3, sharex=False, sharey=True)
    figure.set_figheight(6.5)
    discs = list(dict.fromkeys(kept["variant"]))
    for axes, (family, title) in zip(grid, FAMILIES.items()):
        rows = kept[kept["family"] == family]
        bars = axes.barh([discs.index(disc) for disc in rows["variant"]],
                         100 * rows["kept"] / rows["draws"],
                         color=["0.6" if disc in BASELINES else plots.COLOURS[0]
                                for disc in rows["variant"]])
        axes.bar_label(bars, [f"{row.kept} of {row.draws}" for row in rows.itertuples()],
                       padding=3, fontsize="small")
        axes.set_title(title, fontsize="medium")
        axes.set(xlim=(0, 135), xticks=range(0, 101, 25), xlabel="Services kept (%)",
                 ylim=(len(discs) - 0.4, -0.6))
    grid[0].set_yticks(range(len(discs)), [plots.wrap(titles[disc], 24) for disc in discs])
    return figure


def link_figure(links: dict[str, pd.Series]) -> Figure:
    """Each disc's distribution of the least link."""
    figure, (axes,) = plots.panels()
    # JoBS's two allocators give the same curve, which a second solid line would hide.
    for (title, values), style in zip(links.items(), cycle(["-", ":"])):
        axes.step(np.sort(values), np.arange(1, len(values) + 1) * 100 / len(values), where="post",
                  linestyle=style, label=plots.wrap(title, 40))
    axes.axvline(1, color="0.3", linestyle="--", linewidth=1.1)
    axes.set(xlabel="Least link rate, over strict priority's", ylabel="Services (%)", ylim=(0, 102))
    return figure


def analyse(results: Results, report: Report) -> None:
    """Counts what each disc keeps, and judges its misses and the link that it needs."""
    draws = results.table("draws")
    titles = results.titles(TITLES)
    flooded = draws["family"].isin(FLOODS)
    ours = draws[~draws["variant"].isin(BASELINES) & ~flooded]
    kept = draws.groupby(["variant", "family"], sort=False).agg(
        kept=("kept", "sum"), draws=("kept", "size"), worst_late_fraction=("late_fraction", "max"),
        worst_loss_over_bound=("loss_over_bound", "max"),
        worst_lag_buffers=("lag_buffers", "max")).reset_index()
    report.table("kept", kept)
    report.figure("kept", kept_figure(kept, titles),
                  "The share of services that each disc keeps. Grey: the baselines. A disc of this "
                  "module has no bar where it does not take the guarantees.")
    if not results.quick:  # A few draws cannot tell 97% from less.
        shares = ours.groupby(["variant", "family"])["kept"].mean()
        flood_shares = draws[flooded].groupby(["variant", "family"])["kept"].mean()
        for disc in (*SIZED, "brd"):
            report.claim(f"{disc}-keeps",
                         f"{titles[disc]}: services kept, in its worst family without a flood",
                         shares[disc], at_least(0.9 if disc == "brd" else 0.97), unit="%")
            report.claim(f"{disc}-floods",
                         f"{titles[disc]}: services kept, in its worst family with a flood",
                         flood_shares[disc], at_least(0.97), unit="%",
                         gap=ONE_FIFO if disc == "brd" else None)
    report.claim("worst-late", "The largest share of a class that is late, in any draw",
                 ours["late_fraction"], at_most(0.001), unit="%")
    report.claim("worst-loss", "The largest loss of a class without a flood, over its bound",
                 ours["loss_over_bound"], at_most(2))
    report.claim("worst-flood-loss", "The same in a flood, under JoBS or the proportional disc",
                 draws.loc[flooded & draws["variant"].isin(SIZED), "loss_over_bound"], at_most(2))
    report.claim("worst-lag", "The furthest that a class falls behind its rate, without a flood",
                 ours["lag_buffers"], at_most(1), unit="buffers", control="priority")

    links = {disc: ours.loc[ours["variant"] == disc, "least_link_over_priority"].dropna()
             for disc in SIZED}
    report.figure("least-link", link_figure({titles[disc]: links[disc] for disc in SIZED}),
                  "The least link on which a disc keeps a service of deadlines. Left of the dashed "
                  "line it needs less than strict priority.")
    if not results.quick:
        report.claim("median-link", "The least link over priority's: the worst disc's median",
                     [values.median() for values in links.values()], at_most(1.02))
    report.claim("worst-link", "The least link over priority's, in any draw",
                 pd.concat(links.values()), at_most(1.1))


def variant(disc: str) -> Variant:
    """One of our discs. The optimizer is slow, and gets a tenth of the draws."""
    options = {"disc": disc, "family": ",".join(OURS[disc])}
    if disc == "jobs-optimizer":
        return Variant(disc, options, full={"draws": 10}, quick_runs=0)
    return Variant(disc, options, quick={"sized": 2 if disc in SIZED else 0},
                   full={"sized": 60 if disc in SIZED else 0})


EXPERIMENT = Experiment(
    title="Services that can be kept", paper="per-hop-qos", origin="project", analyse=analyse,
    setup="Each draw is 40,000 packets of two to four classes, even, Poisson or in bursts, at a "
          "load of 0.8 to 1.3. A simple reference disc runs on them, and what it achieves, with a "
          "quarter to spare, is stated as the service. Each disc then gets the same packets and "
          "that service; in two families a class also floods, and the others are judged.",
    variants=[*map(variant, OURS),
              *(Variant(disc, {"disc": disc, "family": ",".join(FAMILIES)}, baseline=True)
                for disc in BASELINES)],
    # Even priority starves a class in only a tenth of the draws, so a few would not show it.
    controls=[Control("priority", {"disc": "priority", "draws": 40}, ["jobs"])],
    options={"first": FIRST_DRAW}, quick={"draws": 3}, full={"draws": 100}, runs=1)
