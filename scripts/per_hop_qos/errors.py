# SPDX-License-Identifier: GPL-2.0-only
"""What the tool tells its user when it cannot go on."""

import sys


class UserError(Exception):
    """A fault that the user can mend. It is shown as one line, and the exit status is 2."""


def warn(message: str) -> None:
    """Prints a line on standard error."""
    print(f"per-hop-qos: {message}", file=sys.stderr, flush=True)
