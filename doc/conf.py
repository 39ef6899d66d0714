# SPDX-License-Identifier: GPL-2.0-only
"""Sphinx's settings. scripts/manual builds the manual."""

project = "per-hop-qos"
highlight_language = "text"
html_show_copyright = False
html_theme_options = {"page_width": "1100px", "fixed_sidebar": False}
