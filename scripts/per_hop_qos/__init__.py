# SPDX-License-Identifier: GPL-2.0-only
"""The per-hop-qos tool: it runs the C++ examples, judges their CSV files and draws them.

To add a sub-command, put a module in commands/; to add an experiment, one in experiments/. Each
folder's __init__.py says what the module must hold.

From a checkout, the tool builds the programs that a command needs in build/. To use a build as
it stands, with nothing installed and nothing compiled, name it (or an ns-3 tree):

    PER_HOP_QOS_BUILD=build scripts/per-hop-qos reproduce --quick brd-tracking

Shared by the commands: programs (finds examples), children (runs them in parallel), output (writes
a result whole or not at all), tables (CSV), pages (HTML), plots, metrics and errors.
"""

__version__ = "1.0.0"
