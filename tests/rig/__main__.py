# SPDX-License-Identifier: GPL-2.0-only
"""The commands behind the Makefile's targets. KERNEL in the environment chooses the kernel."""

import argparse
import signal
import sys

from . import RigError, SetupError
from .bench import bench
from .build import Kernel, build_aloud
from .coverage import coverage
from .demo import demo
from .kunit import kunit
from .mutants import check_mutants


def prepare(flavour: str) -> int:
    build_aloud(Kernel(flavour=flavour))
    return 0


def main() -> int:
    parser = argparse.ArgumentParser(prog="rig", description=__doc__)
    commands = parser.add_subparsers(dest="command", required=True)

    sub = commands.add_parser("demo", help="run one panel and print the judge's table")
    sub.add_argument("panel")
    sub.add_argument("--flavour", choices=("rig", "stock"), default="stock")
    sub.set_defaults(run=lambda args: demo(args.panel, Kernel(flavour=args.flavour)))

    sub = commands.add_parser("prepare", help="build the kernel and the guest, showing progress")
    sub.add_argument("--flavour", choices=("rig", "debug"), default="rig")
    sub.set_defaults(run=lambda args: prepare(args.flavour))

    commands.add_parser("bench").set_defaults(run=lambda args: bench())
    commands.add_parser("coverage").set_defaults(run=lambda args: coverage())
    commands.add_parser("kunit").set_defaults(run=lambda args: kunit())
    commands.add_parser("mutants").set_defaults(run=lambda args: check_mutants())

    args = parser.parse_args()
    try:
        return int(args.run(args))
    except SetupError:
        return 2
    except KeyboardInterrupt:
        return 128 + signal.SIGINT
    except RigError as error:
        print(f"error: {error}", file=sys.stderr)
        return 2


sys.exit(main())
