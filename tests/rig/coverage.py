# SPDX-License-Identifier: GPL-2.0-only
"""`make coverage`: what KUnit reaches of the pure code and of the sequencer."""

import base64
import json
from dataclasses import dataclass
from pathlib import Path

from . import ROOT
from .build import CROSS, Build, Kernel
from .kunit import kunit_machine
from .process import run

# Whether every branch must be taken. The sequencer's locks have some that only a bug takes.
FOLDERS = {"datasheet": True, "sequencer": False}


@dataclass
class Coverage:
    """The line number of each line and each branch, and whether it ran."""

    lines: list[tuple[int, bool]]
    branches: list[tuple[int, bool]]

    def gaps(self, with_branches: bool) -> list[int]:
        return sorted({number for number, ran in self.lines + self.branches * with_branches
                       if not ran})


def sources() -> list[Path]:
    """Relative to drivers/. The descriptors are data alone."""
    return [path.relative_to(ROOT / "drivers") for folder in FOLDERS
            for path in sorted((ROOT / "drivers" / folder).glob("*.c")) if path.name != "models.c"]


def build_variables() -> list[str]:
    """The sanitizers' checks would count as branches. Older kernels name no folder here."""
    return [f"{switch}_{stem}.o={value}" for source in sources()
            for stem in (source.with_suffix(""), source.stem)
            for switch, value in (("GCOV_PROFILE", "y"), ("UBSAN_SANITIZE", "n"),
                                  ("KASAN_SANITIZE", "n"))]


def read_counts(source: Path, counts: bytes) -> Coverage:
    source.with_suffix(".gcda").write_bytes(counts)
    report = json.loads(run(f"{CROSS}gcov", "--branch-probabilities", "--json-format", "--stdout",
                            source.with_suffix(".gcda")).stdout)
    lines = [line for file in report["files"] if Path(file["file"]).name == source.name
             for line in file["lines"]]
    return Coverage([(line["line_number"], bool(line["count"])) for line in lines],
                    [(line["line_number"], bool(branch["count"]))
                     for line in lines for branch in line["branches"]])


def share(items: list[tuple[int, bool]]) -> str:
    return f"{sum(ran for _, ran in items)} of {len(items)}"


def coverage() -> int:
    kernel = Kernel(flavour="debug")
    build = Build(kernel, "coverage", build_variables()).update()
    machine = kunit_machine(kernel)
    dumps = {source: machine.sh("base64 $(find /sys/kernel/debug/gcov -path "
                                f"'*/drivers/{source.with_suffix('.gcda')}')")
             for source in sources()}
    machine.run(build=build)

    row = "{:32} {:>10} {:>10}  {}".format
    print(row("Under KUnit", "lines", "branches", "").rstrip())
    complete = True
    for source, dump in dumps.items():
        found = read_counts(build.directory / "drivers" / source,
                            base64.b64decode("".join(dump.output)))
        with_branches = FOLDERS[source.parent.name]
        gaps = found.gaps(with_branches)
        print(row(f"drivers/{source}", share(found.lines),
                  share(found.branches) if with_branches else "-",
                  f"incomplete at lines {gaps}" if gaps else "").rstrip())
        complete &= bool(found.lines) and not gaps
    return int(not complete)
