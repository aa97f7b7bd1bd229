# SPDX-License-Identifier: GPL-2.0-only
"""Runs the driver in QEMU on a virtual board, and judges the edges that it makes."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class RigError(Exception):
    """The rig could not do what was asked, or the guest kernel complained of a bug."""


class SetupError(RigError):
    """A set-up script has failed, and has already said why."""
