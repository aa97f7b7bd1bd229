# SPDX-License-Identifier: GPL-2.0-only
"""Mainline's bridge drivers, unmodified, on models of their registers."""

import pytest

from guest_tools import EDP, LED
from host_tools import ONLY_PWM, assert_whole_life
from rig.board import Board
from rig.build import Kernel
from rig.machine import Machine

SN65DSI86 = {"panel": "b173han04.9", "host": "sn65dsi86"}
ANALOGIX = {"panel": EDP, "host": "analogix"}
HOSTS = {
    "SN65DSI86, HPD on a GPIO": SN65DSI86,
    "SN65DSI86, HPD left to it": {**SN65DSI86, "hpd": "aux"},
    "SN65DSI86, EN on its GPIO": {**SN65DSI86, "wiring": {"EN": "bridge"}},
    "SN65DSI86, its PWM the only gate":
        {**SN65DSI86, "lines": ONLY_PWM, "wiring": {"PWM": "bridge"}},
    "SN65DSI86, all four of its lines":
        {**SN65DSI86, "hpd": "bridge", "vdd": "gpio",
         "wiring": dict.fromkeys(("VDD_SWITCH", "EN", "PWM"), "bridge")},
    "SN65DSI84, B170PW04": {"panel": "b170pw04", "host": "sn65dsi84"},
    "SN65DSI84, B173HW01": {"panel": LED, "host": "sn65dsi84"},
    "Analogix": {**ANALOGIX, "hpd": "aux"},
    "Analogix, force-hpd": {**ANALOGIX, "hpd": "forced"},
    "Analogix, AUX bus": {**ANALOGIX, "hpd": "aux", "aux_bus": True},
    "Analogix, AUX bus, force-hpd": {**ANALOGIX, "hpd": "forced", "aux_bus": True},
}


def board_for(name, **more):
    board = Board(**HOSTS[name], **more)
    header = Kernel().directory / "source/include/drm/bridge/analogix_dp.h"
    if board.host == "analogix" and board.aux_bus and "_get_aux" not in header.read_text():
        pytest.skip("this kernel's Analogix core has no AUX bus")
    return board


@pytest.mark.parametrize("order", ["host-first", "panel-first"])
@pytest.mark.parametrize("name", HOSTS)
def test_off_and_on_a_mode_change_sleep_and_shutdown(name, order):
    assert_whole_life(Machine(board_for(name, extra=f"&host$ {{ rig,{order}; }};")))
