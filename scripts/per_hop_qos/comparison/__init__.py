# SPDX-License-Identifier: GPL-2.0-only
"""The parts of `compare`: the sample, the replays, and the tables and figures made of them."""
