# SPDX-License-Identifier: GPL-2.0-only
"""The size of JoBS's single link."""

from ..experiment import Options, Results

#: A quarter of the link and the buffer, so that delays stay as they are, for one swing of the load.
QUICK: Options = {"linkRate": "250Mbps", "duration": "10s", "set": ["MaxSize=1562500B"]}


def link_bps(results: Results) -> float:
    """The link's rate in these runs."""
    return 250e6 if results.quick else 1e9
