# SPDX-License-Identifier: GPL-2.0-only
"""Turns the auo_b17x trace events into a summary, an SVG timing diagram and a VCD file."""
