# SPDX-License-Identifier: GPL-2.0-only
"""The second half of `make bench`: what the driver costs in time, wake-ups and memory."""

import re
from pathlib import Path

from . import RigError
from .board import Board
from .build import CROSS, Kernel, build_for
from .datasheets import FAMILY_MODELS
from .machine import Machine
from .process import run
from .script import TRACING, Step


def steady_wakeups(machine: Machine) -> Step:
    """Lists the module's timers and work items that run in the next minute."""
    machine.sh(f"echo > {TRACING}/trace; echo timer:hrtimer_expire_entry "
               f"workqueue:workqueue_execute_start > {TRACING}/set_event")
    machine.sleep(60_000)
    return machine.sh(f"echo > {TRACING}/set_event; "
                      f"grep -E 'alarm_timer_fn|panel_auo_b17x' {TRACING}/trace || true")


def module_bytes(module: Path) -> int:
    text, data, bss = run(f"{CROSS}size", module).stdout.split()[6:9]
    return int(text) + int(data) + int(bss)


def mainline_bytes(kernel: Kernel, name: str) -> int:
    return module_bytes(kernel.directory / "drivers" / "gpu" / "drm" / "panel" / f"{name}.ko")


def state_bytes(kernel: Kernel) -> int:
    """sizeof(struct b17x_panel), from the compiler."""
    build = build_for(kernel)
    probe = build.directory / "size"
    probe.mkdir(exist_ok=True)
    (probe / "Kbuild").write_text("obj-m := size.o\n")
    (probe / "size.c").write_text('#include "../drivers/panel.h"\nstruct b17x_panel state;\n')
    run("make", "-s", "-C", kernel.directory, f"M={probe}", "ARCH=arm64",
        f"CROSS_COMPILE={CROSS}", "size.o")
    size = re.search(r"\w+ (\w+) B state", run(f"{CROSS}nm", "-S", probe / "size.o").stdout)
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

    kernel = machine.kernel
    costs = (
        ("slowest probe, ms", round(max(step.ms for step in probes), 2), 5),
        ("sleeps in a brightness change", max(step.sleeps for step in changes), 0),
        ("timers in a minute on and a minute off", sum(len(step.output) for step in wakeups), 0),
        ("module text and data, bytes", module_bytes(build_for(kernel).driver),
         mainline_bytes(kernel, "panel-simple")),
        ("state of a panel, bytes", state_bytes(kernel), 4 * 1024),
    )
    print(f"\n{'Costs':40} {'measured':>9} {'at most':>8}")
    for name, value, target in costs:
        print(f"{name:40} {value:9} {target:8}")
    for name in ("panel-edp", "panel-simple"):
        print(f"{name + ' in the same kernel, bytes':40} {mainline_bytes(kernel, name):9}")
    return all(value <= target for _, value, target in costs)
