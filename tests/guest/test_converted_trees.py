# SPDX-License-Identifier: GPL-2.0-only
"""Trees written for panel-lvds and panel-edp, booted before and after panel-overlay."""

import re
from dataclasses import dataclass

import pytest

from guest_tools import assert_clean, is_lit, lines_on, pwm_after
from overlay_tools import FIGURES, HAN04, HAN05, HW01, PW03, convert
from rig.board import ALL_LINES, Board
from rig.machine import Machine, machine_tree
from rig.process import run

OLD_LVDS = f"""&panel$ {{ compatible = "acme,old", "panel-lvds"; data-mapping = "vesa-24";
    width-mm = <217>; height-mm = <136>; panel-timing {{ {FIGURES} }}; }};"""
OLD_EDP = '&panel$ { compatible = "edp-panel"; };'
# No overlay can delete this, so the tool adds a node beside the old one.
VENDORS = "&panel$ { prepare-delay-ms = <20>; };"
HBR = "&in$ { link-frequencies = /bits/ 64 <2700000000>; };"


def old_board(panel, host="", extra=""):
    """Its pwm-backlight has all three lines, and dims at 25 kHz."""
    return Board(panel, host=host, external=ALL_LINES, pwm_period_ns=40_000,
                 extra=(OLD_EDP if "han" in panel else OLD_LVDS) + extra)


@dataclass
class ConvertedBoard(Board):
    source: str = ""
    node: str = ""

    @property
    def device(self):
        return super().device if self.on_aux_bus else self.node.removeprefix("/")

    def device_tree(self):
        """The whole tree, which repeats QEMU's nodes unchanged."""
        return self.source.replace("/dts-v1/;", "")


def converted(directory, old):
    result = convert(directory, machine_tree(1) + old.device_tree(), old.panel, symbols=False)
    source = run("dtc", "-q", "-I", "dtb", "-O", "dts", result.tree.file).stdout
    return result, ConvertedBoard(old.panel, host=old.host, source=source, node=result.panel)


@pytest.mark.parametrize("panel, broken", [
    (HW01, {"T5", "T6", "T8", "frequency"}), (HAN04, {"T14", "T15", "T16", "T17", "frequency"})])
def test_the_old_tree_breaks_limits(panel, broken):
    machine = Machine(old_board(panel))
    machine.sleep(3000)
    modes = machine.connect()
    machine.cycle()
    # Of a product that it does not list, panel-edp warns with a back trace.
    machine.run(allowed_bug="panel-edp.c")

    assert machine.verdict().broken >= broken
    assert (modes.modes[0].horizontal[0] == 1280) == (panel == HW01)


@pytest.mark.parametrize("panel, host, extra, rates, pwm_hz", [
    pytest.param(HW01, "ldb", "", (60, 50), 1000, id="lvds"),
    pytest.param(HW01, "sn65dsi84", VENDORS, (60, 50), 1000, id="lvds-replaced"),
    pytest.param(PW03, "ldb", VENDORS, (60,), 25_000, id="ccfl-replaced"),
    pytest.param(HAN05, "rig", "", (165, 144, 120, 90, 60), 10_000, id="edp"),
    pytest.param(HAN04, "rig", VENDORS + HBR, (120, 90, 60), 10_000, id="edp-replaced"),
    pytest.param(HAN04, "sn65dsi86", "", (90, 60), 10_000, id="edp-slow-host"),
])
def test_a_converted_tree_keeps_every_limit(tmp_path, panel, host, extra, rates, pwm_hz):
    result, board = converted(tmp_path, old_board(panel, host, extra))
    machine = Machine(board)
    modes = machine.connect()
    lit = machine.cycle(dark_ms=0)
    again = machine.cycle()
    audit = machine.audit()
    backlights = machine.sh("ls /sys/class/backlight")
    machine.run()

    assert_clean(machine)
    assert is_lit(machine, lit) and is_lit(machine, again) and not lines_on(machine)
    assert pwm_after(machine, lit).hz == pwm_hz
    assert backlights.output == [board.device]
    assert (modes.rates, modes.size_mm) == (rates, board.model.size_mm)
    assert {mode.horizontal[0] for mode in modes.modes} == {1440 if panel == PW03 else 1920}

    # The report has foretold what the driver does.
    assert f": {', '.join(map(str, rates))} Hz at" in result.section("Modes")
    kept = re.search("kept by the driver: (.*?) -", result.section("Limits"))[1]
    assert kept.split(", ") == [symbol for symbol, row in audit.table.items()
                                if row["kept_by"].startswith("driver")]


def test_limits_are_kept_around_a_pwm_that_the_driver_cannot_take(tmp_path):
    # Falling levels ask for an inverted PWM, for which this controller has no cell.
    result, board = converted(tmp_path, old_board(HW01, extra="""&pwm$ { #pwm-cells = <2>; };
        &backlight$ { pwms = <&pwm$ 0 40000>; brightness-levels = <100 75 50 25 10>; };"""))
    machine = Machine(board)
    machine.connect()
    lit = machine.cycle()
    machine.run()

    assert "/backlight-auo keeps the PWM" in result.section("Check")
    assert_clean(machine)
    assert is_lit(machine, lit) and not lines_on(machine)
