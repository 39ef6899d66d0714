# SPDX-License-Identifier: GPL-2.0-only
"""Sphinx's settings. scripts/manual builds the manual."""

from pathlib import Path
from runpy import run_path

project = "per-hop-qos"
package = run_path(str(Path(__file__).parents[1] / "scripts/per_hop_qos/__init__.py"))
release = package["__version__"]
highlight_language = "text"
html_show_copyright = False
html_theme_options = {"page_width": "1100px", "fixed_sidebar": False}
