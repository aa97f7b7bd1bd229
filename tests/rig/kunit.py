# SPDX-License-Identifier: GPL-2.0-only
"""Runs the KUnit suites in the guest, against the module that users load."""

import re
import sys
from typing import Iterable, Optional

from . import RigError
from .board import Board
from .build import Build, Kernel, build_aloud, setup
from .machine import Machine
from .process import Result, attempt

RESULT = re.compile(r" *(ok|not ok) \d+ (?:- )?(.*)")
HEADING = re.compile(r"K?TAP version \d+")
SUITE_START = re.compile("KTAP version|# Subtest:")


def kunit_machine(kernel: Kernel) -> Machine:
    machine = Machine(Board("b170pw03", host="script"), kernel=kernel, load=False,
                      arguments="kunit.enable=1 kunit.autorun=1")
    machine.sh("modprobe panel-auo-b17x-test")
    return machine


def results(machine: Machine) -> list[tuple[str, bool]]:
    """Each parameter, case and suite, and whether it passed."""
    matches = (RESULT.match(message.text) for message in machine.log)
    return [(match[2], match[1] == "ok" and "# SKIP" not in match[2]) for match in matches if match]


def run_kunit(kernel: Kernel, build: Optional[Build] = None) -> Machine:
    machine = kunit_machine(kernel)
    machine.run(build=build)
    if not results(machine):
        raise RigError("KUnit ran no test")
    return machine


def report(kernel: Kernel, log: Iterable[str]) -> Result:
    """What the kernel's own kunit.py makes of a log."""
    lines = list(log)
    # Linux 6.1 leaves the heading out for the suites of a module.
    if not any(HEADING.fullmatch(line) for line in lines):
        first = next((n for n, line in enumerate(lines) if SUITE_START.search(line)), 0)
        lines.insert(first, "TAP version 14")
    tool = setup("kernel-source", kernel.version) / "tools" / "testing" / "kunit" / "kunit.py"
    return attempt(sys.executable, "-B", tool, "parse", stdin="\n".join(lines) + "\n")


def kunit() -> int:
    """`make kunit`"""
    kernel = Kernel()
    machine = run_kunit(kernel, build_aloud(kernel))
    result = report(kernel, (message.text for message in machine.log))
    print(result.output, end="")
    return result.returncode
