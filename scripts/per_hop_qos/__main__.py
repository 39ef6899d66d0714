# SPDX-License-Identifier: GPL-2.0-only
"""Runs the tool as `python3 -m per_hop_qos`."""

import sys

from .cli import main

sys.exit(main())
