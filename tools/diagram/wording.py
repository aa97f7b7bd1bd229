# SPDX-License-Identifier: GPL-2.0-only
"""Times and limits in words. Nothing is rounded: 50.001 ms must not read as 50."""

from .events import Rule


def _decimal(value: int, places: int) -> str:
    whole, fraction = divmod(abs(value), 10 ** places)
    digits = f"{whole}.{fraction:0{places}}".rstrip("0").rstrip(".")
    return "-" + digits if value < 0 else digits


def ms(time_us: int) -> str:
    return _decimal(time_us, 3)


def seconds(time_us: int) -> str:
    return _decimal(time_us, 6)


def limits(rule: Rule) -> str:
    """The limits in ms, without the unit."""
    # The driver states a strict minimum as one microsecond more.
    strict = rule.min_us > 1000 and rule.min_us % 1000 == 1
    least = f"over {ms(rule.min_us - 1)}" if strict else ms(rule.min_us)
    if rule.max_us is not None:
        return f"{least} to {ms(rule.max_us)}"
    return least if strict else f"min {least}"


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"
