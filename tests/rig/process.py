# SPDX-License-Identifier: GPL-2.0-only
"""Runs a program as a user's shell would, and keeps what it prints."""

import os
import subprocess
from pathlib import Path
from typing import NamedTuple, Optional

from . import RigError

# What the make that started us passes on, and another make would obey.
INHERITED = ("MAKEFLAGS", "MFLAGS", "MAKELEVEL", "KDIR", "ARCH", "CROSS_COMPILE", "TREE",
             "INSTALL_MOD_PATH")


class Result(NamedTuple):
    returncode: int
    stdout: str
    stderr: str

    @property
    def output(self) -> str:
        return self.stdout + self.stderr


def attempt(*words: object, stdin: Optional[str] = None, cwd: Optional[Path] = None,
            **variables: str) -> Result:
    env = {name: value for name, value in os.environ.items() if name not in INHERITED}
    env.update({"PATH": f"{env['PATH']}:/usr/sbin:/sbin", "LC_ALL": "C.UTF-8", **variables})
    try:
        done = subprocess.run([str(word) for word in words], input=stdin or "", cwd=cwd, env=env,
                              capture_output=True, encoding="utf-8", errors="replace")
    except OSError as error:
        raise RigError(f"cannot run {words[0]}: {error.strerror}") from None
    return Result(done.returncode, done.stdout, done.stderr)


def run(*words: object, stdin: Optional[str] = None, cwd: Optional[Path] = None,
        **variables: str) -> Result:
    """Like attempt(), for a program that must succeed."""
    result = attempt(*words, stdin=stdin, cwd=cwd, **variables)
    if result.returncode:
        raise RigError(f"{words[0]} failed:\n{result.output[-6000:]}")
    return result
