# SPDX-License-Identifier: GPL-2.0-only
"""`make bench`: this driver beside mainline's generic ones, on the same board in one boot."""

import re
from dataclasses import dataclass
from typing import Optional

from . import RigError
from .board import ALL_LINES, Board
from .build import CROSS, Kernel, build_for, command
from .datasheets import FAMILY_MODELS, find_model
from .machine import Machine
from .script import TRACING, Step

OURS = "panel-auo-b17x"
# An AUO panel in panel-edp's table, with the usual delays: the B140HAN04.0.
LISTED_ID = bytes.fromhex("3d40")
# Long enough for every driver's VDD to have gone off, and its off time to have passed.
REST_MS = 8000


def panel_lvds(panel: str, tuned: bool) -> Board:
    """Tuned, every delay that the regulator-fixed and pwm-backlight bindings offer is set."""
    width, h, height, v, clock = ((1440, (64, 32, 224), 900, (3, 3, 6), 96_300_000)
                                  if panel.startswith("b170") else
                                  (1920, (108, 48, 24), 1080, (10, 10, 30), 142_400_000))
    extra = f"""&panel$ {{ compatible = "panel-lvds"; data-mapping = "jeida-18";
        width-mm = <381>; height-mm = <214>;
        panel-timing {{ clock-frequency = <{clock}>; hactive = <{width}>; vactive = <{height}>;
            hfront-porch = <{h[0]}>; hsync-len = <{h[1]}>; hback-porch = <{h[2]}>;
            vfront-porch = <{v[0]}>; vsync-len = <{v[1]}>; vback-porch = <{v[2]}>; }}; }};"""
    if tuned:
        on_ms, off_ms = (200, 200) if panel.startswith("b170") else (230, 210)
        extra += f"""&vdd$ {{ startup-delay-us = <10000>; off-on-delay-us = <410000>; }};
            &backlight$ {{ post-pwm-on-delay-ms = <{on_ms}>; pwm-off-delay-ms = <{off_ms}>; }};"""
    return Board(panel, external=ALL_LINES, extra=extra)


def panel_edp(panel: str, listed: bool) -> Board:
    edid = bytearray(find_model(panel).edid)
    if listed:
        edid[10:12] = LISTED_ID
        edid[127] = -sum(edid[:127]) % 256
    return Board(panel, external=ALL_LINES, edid=bytes(edid), extra="""
        &panel$ { compatible = "edp-panel"; };
        &vdd$ { off-on-delay-us = <510000>; };
        &backlight$ { post-pwm-on-delay-ms = <10>; pwm-off-delay-ms = <10>; };""")


@dataclass
class Contender:
    name: str
    board: Board
    cold: Optional[Step] = None
    again: Optional[Step] = None

    def add_steps(self, machine: Machine) -> None:
        machine.board = self.board
        machine.connect()
        machine.sleep(REST_MS)
        self.cold = machine.on()
        machine.sleep(1000)
        self.again = machine.off()
        machine.on()
        machine.sleep(1000)
        machine.off()
        machine.close()
        machine.sleep(REST_MS)

    def times(self, machine: Machine) -> list[float]:
        verdict = machine.verdict(self.board)
        return [verdict.times("LIGHT+", step.start_ms)[0] - step.start_ms
                for step in (self.cold, self.again) if step]


def contenders(panel: str) -> list[Contender]:
    ours = Contender(OURS, Board(panel))
    if ours.board.is_edp:
        return [ours, Contender("panel-edp, tuned", panel_edp(panel, False)),
                Contender("panel-edp, tuned, listed id", panel_edp(panel, True))]
    return [ours, Contender("panel-lvds, tuned", panel_lvds(panel, True)),
            Contender("panel-lvds, untuned", panel_lvds(panel, False))]


def print_times() -> bool:
    races = {panel: contenders(panel) for panel in FAMILY_MODELS}
    everyone = [contender for race in races.values() for contender in race]
    machine = Machine(*(contender.board for contender in everyone))
    machine.sleep(REST_MS)
    for contender in everyone:
        contender.add_steps(machine)
    # panel-edp answers a panel that it does not list with a backtrace.
    machine.run(allowed_bug="panel-edp.c")

    row = "{:30} {:>8} {:>7} {:>7} {:>8} {:>7} {:>7}  {}".format
    print(f"Request to light in guest ms, on Linux {machine.kernel.release}")
    good = True
    for panel, race in races.items():
        model = find_model(panel)
        floors = (model.family.cold_floor_ms, model.family.again_floor_ms)
        ours = race[0].times(machine)
        print("\n" + row(model.name, "cold", "/floor", "/ours", "off, on", "/floor", "/ours",
                         "limits broken"))
        print(row("floor", floors[0], "", "", floors[1], "", "", "").rstrip())
        for contender in race:
            cells = [cell for time, floor, our in zip(contender.times(machine), floors, ours)
                     for cell in (f"{time:.1f}", f"{time / floor:.3f}", f"{time / our:.3f}")]
            broken = sorted(machine.verdict(contender.board).broken, key=lambda s: (len(s), s))
            print(row(contender.name, *cells, " ".join(broken) or "none"))
        good &= all(abs(time - floor) <= 2 for time, floor in zip(ours, floors))
        good &= not machine.verdict(race[0].board).findings
    return good


def steady_wakeups(machine: Machine) -> Step:
    """Lists the module's timers and work items that run in the next minute."""
    machine.sh(f"echo > {TRACING}/trace; echo timer:hrtimer_expire_entry "
               f"workqueue:workqueue_execute_start > {TRACING}/set_event")
    machine.sleep(60_000)
    return machine.sh(f"echo > {TRACING}/set_event; "
                      f"grep -E 'hold_timer_fn|panel_auo_b17x' {TRACING}/trace || true")


def module_bytes(kernel: Kernel) -> int:
    text, data, bss = command(f"{CROSS}size", build_for(kernel).driver).split()[6:9]
    return int(text) + int(data) + int(bss)


def state_bytes(kernel: Kernel) -> int:
    """sizeof(struct b17x_panel), from the compiler."""
    build = build_for(kernel)
    probe = build.directory / "size"
    probe.mkdir(exist_ok=True)
    (probe / "Kbuild").write_text("obj-m := size.o\n")
    (probe / "size.c").write_text('#include "../drivers/panel.h"\nstruct b17x_panel state;\n')
    command("make", "-s", "-C", kernel.directory, f"M={probe}", "ARCH=arm64",
            f"CROSS_COMPILE={CROSS}", "size.o")
    size = re.search(r"\w+ (\w+) B state", command(f"{CROSS}nm", "-S", probe / "size.o").decode())
    if not size:
        raise RigError("cannot find the size of struct b17x_panel")
    return int(size[1], 16)


def print_costs() -> bool:
    machine = Machine(*(Board(panel) for panel in FAMILY_MODELS))
    probes, changes, wakeups = [], [], []
    for _ in machine.each_board():
        machine.connect()
        machine.on()
        changes += [machine.brightness(level) for level in (1, 128, 0, 255)]
    wakeups.append(steady_wakeups(machine))
    for _ in machine.each_board():
        machine.off()
    machine.sleep(1000)
    wakeups.append(steady_wakeups(machine))
    machine.run()

    hostless = Machine(*(Board(panel, host="script") for panel in FAMILY_MODELS))
    for _ in hostless.each_board():
        hostless.unbind()
        probes.append(hostless.bind())
    hostless.run()

    costs = (
        ("slowest probe, ms", round(max(step.ms for step in probes), 2), 5),
        ("sleeps in a brightness change", max(step.sleeps for step in changes), 0),
        ("timers in a minute on and a minute off", sum(len(step.output) for step in wakeups), 0),
        ("module text and data, bytes", module_bytes(machine.kernel), 40 * 1024),
        ("state of a panel, bytes", state_bytes(machine.kernel), 4 * 1024),
    )
    print(f"\n{'Costs':40} {'measured':>9} {'at most':>8}")
    for name, value, target in costs:
        print(f"{name:40} {value:9} {target:8}")
    return all(value <= target for _, value, target in costs)


def bench() -> int:
    good = print_times() & print_costs()
    print("\nEvery target holds." if good else "\nA target is missed.")
    return int(not good)
