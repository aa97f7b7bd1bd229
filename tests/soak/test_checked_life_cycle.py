# SPDX-License-Identifier: GPL-2.0-only
"""Probe and unbind where only a checking kernel can tell what went wrong."""

import pytest

from guest_tools import EDP, LED, assert_clean, edges, is_lit
from rig.board import Board
from rig.machine import Machine
from soak_tools import DEBUG_KERNEL, look_for_leaks

MOST_ALLOCATIONS = 260


@pytest.mark.parametrize("panel", [LED, EDP])
def test_each_allocation_in_probe_fails_in_turn(panel):
    board = Board(panel, host="script", vdd="supply", option_pins=True, edid_supply=panel == LED)
    machine = Machine(board, kernel=DEBUG_KERNEL)
    machine.write("/sys/kernel/debug/kmemleak", "scan=off")
    machine.write("/sys/kernel/debug/failslab/ignore-gfp-wait", 0)
    machine.write("/sys/kernel/debug/failslab/verbose", 0)
    machine.unbind()
    probes = []
    for nth in range(1, MOST_ALLOCATIONS + 1):
        probes.append(machine.step(f"starve {nth} {board.driver_dir}/bind {board.device}", True))
        last = machine.unbind(may_fail=True)
    machine.bind()
    on = machine.cycle()
    machine.unbind()
    users = machine.sh("cat /sys/class/regulator/regulator.[1-9]*/num_users")
    leaks = look_for_leaks(machine)
    machine.run()

    assert probes[-1].output == ["spared"] and probes[-1].result == 0
    assert sum(probe.result != 0 for probe in probes) > 20
    assert edges(machine, last=last) == [] and is_lit(machine, on)
    assert machine.verdict().findings == []
    assert set(users.output) == {"0"} and leaks.output == []


@pytest.mark.parametrize("how", ["unbind", "rmmod"])
def test_files_that_are_open_during_an_unbind(how):
    board = Board(EDP, host="script", option_pins=True)
    machine = Machine(board, kernel=DEBUG_KERNEL)
    machine.cycle(dark_ms=0)
    files = [f"{board.backlight_dir}/{name}" for name in ("brightness", "bl_power")]
    files.append(f"{board.device_dir}/overdrive")
    # An open debugfs file holds the module, as it should.
    if how == "unbind":
        files += [f"{board.debugfs_dir}/{name}" for name in ("timing", "status", "self_test")]
    for path in files:
        machine.step(f"keep {path}")
    machine.unbind() if how == "unbind" else machine.sh("rmmod panel_auo_b17x")
    uses = machine.step("use-kept")
    machine.sleep(1000)
    machine.run()

    assert_clean(machine)
    assert uses.output == ["-1 -1"] * len(files)


def test_writers_and_readers_that_race_an_unbind():
    board = Board(EDP, host="script", option_pins=True)
    machine = Machine(board, kernel=DEBUG_KERNEL, cpus=2)
    user = machine.spawn()
    writes = []
    for level in range(400):
        writes.append(user.brightness(level % 3 * 100, may_fail=True))
        user.read(f"{board.debugfs_dir}/status", may_fail=True)
        user.sleep(7)
    for _ in range(4):
        machine.cycle(dark_ms=0)
        machine.unbind()
        machine.bind()
    machine.join()
    machine.run()

    assert_clean(machine)
    assert 20 < sum(write.result == 0 for write in writes) < 380


def test_both_forms_of_backlight_in_one_system():
    machine = Machine(Board(LED, host="script"),
                      Board(LED, host="script", external=frozenset({"PWM"})), kernel=DEBUG_KERNEL)
    for _ in machine.each_board():
        machine.on()
        machine.brightness(2)
        machine.off()
    machine.run()

    assert_clean(machine)
