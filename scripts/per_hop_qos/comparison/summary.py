# SPDX-License-Identifier: GPL-2.0-only
"""The tables that `compare` shows, as rows of text with the header first."""

import math

from .replays import Replays

Rows = list[list[str]]

# Heading: the monitor's column, the factor, and the decimals.
_COLUMNS = {
    "arrivals": ("arrived_packets", 1, 0),
    "drops": ("dropped_packets", 1, 0),
    "loss %": ("loss_fraction", 100, 3),
    "sent Mbps": ("throughput_bps", 1e-6, 3),
    "mean ms": ("delay_mean_s", 1e3, 3),
    "p99 ms": ("delay_p99_s", 1e3, 3),
    "max ms": ("delay_max_s", 1e3, 3),
}
_UNITS = {"fraction": (100, "%"), "s": (1e3, " ms"), "bps": (1e-6, " Mbps"), "ratio": (1, "")}


def classes(replays: Replays) -> Rows:
    """What each class got from each disc."""
    totals = replays.tables["totals"].sort_values("class", kind="stable")
    return [["class", "disc", *_COLUMNS]] + [
        [str(row["class"]), row["disc"],
         *(_fixed(row[column] * factor, decimals)
           for column, factor, decimals in _COLUMNS.values())]
        for row in totals.to_dict("records")]


def guarantees(replays: Replays) -> Rows:
    """Each guarantee beside what each disc achieved. There are no rows if none was stated."""
    cells: dict[tuple[str, str, str], dict[str, str]] = {}
    for row in replays.tables["guarantees"].to_dict("records"):
        factor, unit = _UNITS[row["unit"]]
        who = f"{row['class']}/{row['class'] - 1}" if row["unit"] == "ratio" else str(row["class"])
        stated = (row["guarantee"], who, _fixed(row["target"] * factor, 3, unit))
        cells.setdefault(stated, {})[row["disc"]] = (
            f"{_fixed(row['measured'] * factor, 3, unit)} {row['verdict']}")
    rows = [[*stated, *(found.get(disc, "-") for disc in replays.discs)]
            for stated, found in cells.items()]
    return [["guarantee", "class", "target", *replays.discs], *rows] if rows else []


def unequal_terms(replays: Replays) -> list[str]:
    """Warnings if the discs differ in what would outweigh their disciplines."""
    setup, warnings = replays.tables["setup"], []
    for name, what in (("MaxSize", "buffers"), ("Classes", "numbers of classes")):
        rows = setup[setup["name"] == name]
        if rows["value"].nunique() > 1:
            each = ", ".join(rows["disc"] + " " + rows["value"])
            warnings.append(f"warning: the {what} differ ({each}); --set {name} gives all the same")
    return warnings


def _fixed(number: float, decimals: int, unit: str = "") -> str:
    return "-" if math.isnan(number) else f"{number:.{decimals}f}{unit}"
