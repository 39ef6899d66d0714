# SPDX-License-Identifier: GPL-2.0-only
"""The size of JoBS's single link."""

from ..experiment import Options, Results

#: Half the link and the buffer, so that delays stay as they are, for most of the first overload.
QUICK: Options = {"linkRate": "500Mbps", "duration": "4.5s", "set": ["MaxSize=3125000B"]}


def link_bps(results: Results) -> float:
    """The link's rate in these runs."""
    return 500e6 if results.quick else 1e9
