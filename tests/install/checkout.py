# SPDX-License-Identifier: GPL-2.0-only
"""Copies of the project for the tests to build in."""

import hashlib
import os
import shutil

from rig import ROOT

MODULE = "panel-auo-b17x.ko"
NOT_SOURCE = shutil.ignore_patterns(
    ".git", "build", "__pycache__", ".*_cache", "*.o", "*.ko", "*.mod", "*.mod.c", ".*.cmd", ".*.d",
    "Module.symvers", "modules.order")
JOBS = f"-j{os.cpu_count()}"


def copy_project(parent):
    return shutil.copytree(ROOT, parent / "panel-auo-b17x", ignore=NOT_SOURCE, symlinks=True)


def contents(directory):
    """A digest of each file below a directory, by its relative path."""
    return {str(path.relative_to(directory)): hashlib.sha256(path.read_bytes()).hexdigest()
            for path in directory.rglob("*") if path.is_file()}
