# SPDX-License-Identifier: GPL-2.0-only
"""Runs the KUnit suites in the guest, against the module that users load."""

import base64
import json
import re
import sys
from typing import Iterable, Optional

from . import RigError
from .board import Board
from .build import CROSS, Build, Kernel, build_aloud, command, setup
from .machine import Machine
from .process import Result, attempt

RESULT = re.compile(r" *(ok|not ok) \d+ (?:- )?(.*)")
HEADING = re.compile(r"K?TAP version \d+")
CORE = "sequence"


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
        first = next((n for n, line in enumerate(lines) if "# Subtest:" in line), 0)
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


def coverage() -> int:
    """`make coverage`. The sanitizers are left out, since their checks count as branches."""
    kernel = Kernel(flavour="debug")
    build = Build(kernel, "coverage", [f"GCOV_PROFILE_{CORE}.o=y", f"UBSAN_SANITIZE_{CORE}.o=n",
                                       f"KASAN_SANITIZE_{CORE}.o=n"]).update()
    machine = kunit_machine(kernel)
    data = machine.sh(f"base64 $(find /sys/kernel/debug/gcov -name {CORE}.gcda)")
    machine.run(build=build)

    drivers = build.directory / "drivers"
    (drivers / f"{CORE}.gcda").write_bytes(base64.b64decode("".join(data.output)))
    report = json.loads(command(f"{CROSS}gcov", "--branch-probabilities", "--json-format",
                                "--stdout", f"{CORE}.gcda", cwd=drivers))
    lines = [line for file in report["files"] if file["file"].endswith(f"{CORE}.c")
             for line in file["lines"]]
    branches = [(line, branch) for line in lines for branch in line["branches"]]
    unrun = [line["line_number"] for line in lines if not line["count"]]
    untaken = [line["line_number"] for line, branch in branches if not branch["count"]]

    print(f"drivers/{CORE}.c under KUnit: {len(lines) - len(unrun)} of {len(lines)} lines, "
          f"{len(branches) - len(untaken)} of {len(branches)} branches")
    if unrun or untaken:
        print("Incomplete at lines", *sorted({*unrun, *untaken}))
    return int(bool(unrun or untaken or not branches))
