# SPDX-License-Identifier: GPL-2.0-only
"""Takes the lines of a backlight node over, so that the driver can put them in order."""

from .models import MODELS, Model
from .patch import Overlay, Patch, Value, copied
from .pwm import Pwm
from .report import Report
from .tree import Node, Tree

# For each kind of backlight that is only lines: its properties, and the panel's for the same.
LINES = {
    "pwm-backlight": {"pwms": "pwms", "power-supply": "backlight-supply",
                      "enable-gpios": "backlight-enable-gpios",
                      "enable-gpio": "backlight-enable-gpios"},
    "gpio-backlight": {"gpios": "backlight-enable-gpios"},
}


def is_reversed(backlight: Node) -> bool:
    """Falling levels are how many trees describe an inverter in the PWM line."""
    levels = backlight.cells("brightness-levels")
    return bool(levels) and levels[0] > levels[-1]


def offered_lines(tree: Tree, backlight: Node) -> dict[str, Value]:
    kinds = [LINES[name] for name in backlight.compatibles if name in LINES]
    return {ours: copied(tree, backlight, theirs)
            for kind in kinds for theirs, ours in kind.items() if theirs in backlight}


def obstacle(tree: Tree, panel: Node, backlight: Node, wanted: Patch) -> str:
    """Why the backlight node has to stay, if it does."""
    lines = offered_lines(tree, backlight)
    if not lines:
        return "it is not a pwm-backlight or a gpio-backlight with lines to take"
    others = [user.path for user in tree.users(backlight, "backlight") if user is not panel]
    if others:
        return f"it also lights {', '.join(others)}"
    for name, value in lines.items():
        if wanted.properties.get(name, value) != value:
            return f"the panel has another {name} already"
    if "pwms" in lines:
        pwm = Pwm.of(tree, backlight)
        if pwm.period_at is None:
            return f"{pwm.provider.path} has a period of its own, which the tree cannot set"
        if is_reversed(backlight) and not pwm.invert():
            return f"its levels fall, and {pwm.provider.path} has no cell to invert the PWM"
    return ""


def pin_states(tree: Tree, node: Node) -> dict[str, Value]:
    return {state: copied(tree, node, f"pinctrl-{number}")
            for number, state in enumerate(node.strings("pinctrl-names"))
            if f"pinctrl-{number}" in node}


def take_pins(tree: Tree, panel: Node, backlight: Node, wanted: Patch, report: Report) -> None:
    """A disabled node sets no pin up, so its states join the panel's."""
    states, added = pin_states(tree, panel), pin_states(tree, backlight)
    if not added:
        return
    for state, pins in added.items():
        own = states.get(state, [])
        if isinstance(own, list) and isinstance(pins, list):
            states[state] = list(dict.fromkeys(own + pins))
    wanted.set("pinctrl-names", tuple(states), f"With the pins of {backlight.path}")
    for number, pins in enumerate(states.values()):
        wanted.set(f"pinctrl-{number}", pins)
    report.changes.append(f"pin states taken over from {backlight.path}")


def take_lines(tree: Tree, backlight: Node, wanted: Patch, report: Report) -> None:
    # A second claim on VDD's GPIO would fail, and one on its supply would keep it on.
    vdd_twins = {"backlight-supply": "power-supply", "backlight-enable-gpios": "enable-gpios"}
    for name, value in offered_lines(tree, backlight).items():
        vdd = wanted.properties.get(vdd_twins.get(name, ""))
        if isinstance(vdd, list) and isinstance(value, list) and vdd[:2] == value[:2]:
            report.checks.append(f"{backlight.path} shares the panel's {vdd_twins[name]}, so "
                                 f"there is no {name}: the backlight needs a line of its own")
            continue
        wanted.set(name, value, f"From {backlight.path}")
        report.changes.append(f"{name} taken over from {backlight.path}")


def set_period(pwm: Pwm, model: Model, patch: Patch, report: Report) -> bool:
    moved = pwm.move_period(model)
    if moved:
        patch.set("pwms", pwm.value, moved)
        report.changes.append(moved)
    return bool(moved)


def take_over(overlay: Overlay, panel: Node, model: Model, wanted: Patch, report: Report) -> None:
    tree = overlay.tree
    if "pwms" in panel:
        set_period(Pwm.of(tree, panel), model, wanted, report)
    if "backlight" not in panel:
        return

    backlight = tree.provider(panel, "backlight")
    # Where the panel is disabled too, the two were meant to be enabled together.
    is_ours = bool(set(MODELS) & set(panel.compatibles))
    if not backlight.is_enabled and (panel.is_okay or is_ours):
        if "pwms" not in panel:
            report.checks.append(f"{backlight.path} is disabled, so its lines are left alone")
        return

    reason = obstacle(tree, panel, backlight, wanted)
    if reason:
        if "pwms" in panel:
            report.faults.append(f"the driver refuses pwms beside {backlight.path}, which has "
                                 f"to stay: {reason}")
        report.checks.append(f"{backlight.path} stays in charge of the light: {reason}")
        retuned = Patch()
        if ("pwm-backlight" in backlight.compatibles and "pwms" in backlight
                and set_period(Pwm.of(tree, backlight), model, retuned, report)):
            overlay.fragments[backlight] = retuned
        return

    take_lines(tree, backlight, wanted, report)
    if "pwm-backlight" in backlight.compatibles and "pwms" in backlight:
        pwm = Pwm.of(tree, backlight)
        if is_reversed(backlight) and pwm.invert():
            wanted.set("pwms", pwm.value)
            report.checks.append(f"the levels of {backlight.path} fall, so the PWM's polarity "
                                 f"is reversed: {pwm.provider.path} must support that")
        set_period(pwm, model, wanted, report)
    take_pins(tree, panel, backlight, wanted, report)
    del wanted.properties["backlight"]
    overlay.on(backlight).set("status", ("disabled",), "The panel's driver has its lines now")
    report.changes.append(f"{backlight.path} disabled")
