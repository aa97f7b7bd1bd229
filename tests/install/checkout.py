# SPDX-License-Identifier: GPL-2.0-only
"""Copies of the project for the tests to build in, and a user's commands."""

import hashlib
import os
import shutil
import subprocess

from rig import ROOT

MODULE = "panel-auo-b17x.ko"
NOT_SOURCE = shutil.ignore_patterns(
    ".git", "build", "__pycache__", ".*_cache", "*.o", "*.ko", "*.mod", "*.mod.c", ".*.cmd", ".*.d",
    "Module.symvers", "modules.order")
# What the make that started the tests would pass on.
INHERITED = ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "KDIR", "ARCH", "CROSS_COMPILE", "TREE",
             "INSTALL_MOD_PATH")
JOBS = f"-j{os.cpu_count()}"


def copy_project(parent):
    return shutil.copytree(ROOT, parent / "panel-auo-b17x", ignore=NOT_SOURCE, symlinks=True)


def attempt(*words, cwd=None, **variables):
    """Run a command, with its two outputs merged into stdout."""
    env = {name: value for name, value in os.environ.items() if name not in INHERITED}
    env.update(PATH=env["PATH"] + ":/usr/sbin:/sbin", LC_ALL="C.UTF-8")
    return subprocess.run(list(map(str, words)), cwd=cwd, env={**env, **variables}, text=True,
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT, check=False)


def run(*words, **options):
    """Run a command that must succeed, and return all that it printed."""
    result = attempt(*words, **options)
    assert result.returncode == 0, f"{words[0]} failed:\n{result.stdout[-6000:]}"
    return result.stdout


def contents(directory):
    """A digest of each file below a directory, by its relative path."""
    return {str(path.relative_to(directory)): hashlib.sha256(path.read_bytes()).hexdigest()
            for path in directory.rglob("*") if path.is_file()}
