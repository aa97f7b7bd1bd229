# SPDX-License-Identifier: GPL-2.0-only
"""Debian's own arm64 kernel, as it is shipped, with the rig's board."""

import pytest

from rig.board import Board
from rig.build import Kernel
from rig.machine import Machine

PAUSES_MS = (0, 49, 451, 1000)


@pytest.mark.parametrize("panel", ["b173hw01", "b173han05.5"])
@pytest.mark.parametrize("version", ["6.1", "6.12"])
def test_loads_by_modalias_and_keeps_the_limits(version, panel):
    # The stock kernel has neither arcpgu nor fsl-ldb.
    board = Board(panel, host="rig")
    machine = Machine(board, kernel=Kernel(version, flavour="stock"))
    banner = machine.read("/proc/version")
    bound = machine.is_bound()
    query = machine.connect()
    for pause in PAUSES_MS:
        machine.cycle(300, pause)
    machine.run()

    assert f"Debian {version}." in banner.output[0]
    assert bound.result == 0
    assert query.edid == board.model.edid
    assert query.rates == board.model.rates_hz
    verdict = machine.verdict()
    assert not verdict.findings
    assert len(verdict.times("LIGHT+")) == len(PAUSES_MS)
    assert not machine.said(level=4)
