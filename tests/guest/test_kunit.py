# SPDX-License-Identifier: GPL-2.0-only
"""The KUnit suites, against the module that users load."""

import re

from rig import ROOT
from rig.build import Kernel
from rig.kunit import results, run_kunit


def test_every_case_runs_and_passes():
    cases = {case for path in (ROOT / "kunit").glob("*_test.c")
             for case in re.findall(r"KUNIT_CASE(?:_PARAM)?\((\w+)", path.read_text())}
    machine = run_kunit(Kernel())

    assert [name for name, passed in results(machine) if not passed] == [], machine.warnings
    assert cases and cases <= {name for name, _ in results(machine)}
