# SPDX-License-Identifier: GPL-2.0-only
"""The parts of `reproduce`: plan (what to run), study (one experiment's outcome) and reports."""
