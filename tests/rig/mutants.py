# SPDX-License-Identifier: GPL-2.0-only
"""`make mutants`: loosens each limit in the driver's rule tables, and sees that KUnit notices."""

import re
from typing import Iterator

from . import ROOT, RigError
from .build import Build, Kernel
from .kunit import results, run_kunit

LIMIT = re.compile(r"\.(min_us|max_us|min_pwm_periods|ramp_us|hold_us) = (MS\(\d+\)(?: \+ 1)?|\w+)")
PLACE = re.compile(r'struct b17x_(?:rule|sequence) (\w+)|#define (EDP\w+)|\{ "(T\d+)"')


def mutants(source: str) -> Iterator[tuple[str, str]]:
    """Each is looser by the least step that there is: 1 us, or one PWM period."""
    for limit in LIMIT.finditer(source):
        places = PLACE.findall(source[:limit.start()])
        table = [table or macro for table, macro, _ in places if table or macro][-1]
        step = "+ 1" if limit[1] in ("max_us", "hold_us") else "- 1"
        yield (" ".join(filter(None, (table, places[-1][2], limit[1], step))),
               f"{source[:limit.end()]} {step}{source[limit.end():]}")


def failures(build: Build) -> list[str]:
    return [name for name, passed in results(run_kunit(build.kernel, build)) if not passed]


def check_mutants() -> int:
    build = Build(Kernel(), "mutants").update()
    if failures(build):
        raise RigError("KUnit fails before anything has been changed")

    noticed = survived = 0
    for name, source in mutants((ROOT / "drivers" / "datasheet" / "models.c").read_text()):
        (build.directory / "drivers" / "datasheet" / "models.c").write_text(source)
        build.make()
        build.pack()
        cases = [case for case in failures(build) if "_" in case]
        print(f"{name:48} {'noticed by ' + cases[0] if cases else 'NOT NOTICED'}", flush=True)
        noticed += bool(cases)
        survived += not cases

    print(f"{noticed} loosened limits noticed, {survived} not")
    return int(bool(survived or not noticed))
