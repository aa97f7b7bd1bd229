# SPDX-License-Identifier: GPL-2.0-only
"""What the tool says about a trace, on the terminal and in the picture's heading."""

from collections import Counter
from typing import Iterator

from .events import Interval, Panel, Trace
from .wording import counted, limits, ms, seconds

MAX_LISTED_VIOLATIONS = 50

HOW_TO_CAPTURE = """\
To capture a trace, as root on the board:
  echo 1 > /sys/kernel/tracing/events/auo_b17x/enable
  (switch the panel off and on)
  cat /sys/kernel/tracing/trace > panel.trace
or run "trace-cmd record -e auo_b17x", then "trace-cmd report > panel.trace"."""


def verdict(panel: Panel) -> str:
    if not panel.intervals:
        return "nothing judged"
    broken = len(panel.violations())
    outcome = counted(broken, "violation") if broken else "no violation"
    return f"{counted(len(panel.intervals), 'interval')}, {outcome}"


def describe(interval: Interval) -> str:
    rule = interval.rule
    outcome = f"too {interval.verdict}" if interval.broken else "kept"
    return (f"{rule.symbol} {outcome} at {seconds(interval.end_us)} s: "
            f"{rule.from_edge} to {rule.to_edge} took {ms(interval.measured_us)} ms, "
            f"allowed {limits(rule)}")


def summary(trace: Trace) -> Iterator[str]:
    for panel in trace.panels.values():
        yield f"{panel.title}: {counted(len(panel.edges), 'edge')}, {verdict(panel)}"

        violations = panel.violations()
        for violation in violations[:MAX_LISTED_VIOLATIONS]:
            yield f"  {describe(violation)}"
        unlisted = Counter((violation.rule.symbol, violation.verdict)
                           for violation in violations[MAX_LISTED_VIOLATIONS:])
        for (symbol, fault), count in unlisted.items():
            yield f"  {symbol} too {fault} {counted(count, 'more time')}"


def warnings(trace: Trace) -> Iterator[str]:
    faults = (
        (trace.skipped_violations, "a violation is cut short or damaged: it counts, but is "
                                   "not drawn"),
        (trace.skipped, "skipped an event that is cut short, damaged or quoted by another"),
        (trace.losses, "the kernel lost events, so edges and violations may be missing; "
                       "raise buffer_size_kb"),
        (trace.clock_resets, "time runs backwards; traces of different boots are drawn over "
                             "each other"),
    )
    for tally, message in faults:
        if tally.count:
            others = f" and {tally.count - 1} more" if tally.count > 1 else ""
            yield f"line {tally.first}{others}: {message}"

    for panel in trace.panels.values():
        if not panel.intervals:
            yield (f"{panel.name}: no interval events, so nothing was judged; "
                   "enable all of events/auo_b17x")
        if not panel.edges:
            yield (f"{panel.name}: no edge events, so no waveform is drawn; "
                   "enable all of events/auo_b17x")
