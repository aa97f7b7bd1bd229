# SPDX-License-Identifier: GPL-2.0-only
"""Turns a board's LVDS or eDP panel node into one for this driver, by way of an overlay."""


class Refusal(Exception):
    """Nothing can be written. The text is one line that names the cause."""
