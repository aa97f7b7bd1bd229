# SPDX-License-Identifier: GPL-2.0-only
"""The manual's sequence tables say what the driver does."""

import re

from rig import ROOT
from rig.board import Board
from rig.datasheets import MODELS
from rig.machine import Machine

ROW = re.compile(r"^(T\d+) +(\w+) +(\w+) +([\d.]+) +(\d*) +([a-z+]+) ", re.M)


def test_the_sequence_tables_are_the_drivers():
    machine = Machine(*(Board(panel, host="script") for panel in MODELS))
    audits = {board.model.name: machine.audit() for board in machine.each_board()}
    machine.run()

    sections = re.split(r"^(B17.*)\n=+$", (ROOT / "Documentation" / "sequences.rst").read_text(),
                        flags=re.M)
    for name, audit in audits.items():
        [text] = [text for title, text in zip(sections[1::2], sections[2::2]) if name in title]
        assert ROW.findall(text) == [
            (symbol, row["from"], row["to"], row["min_ms"], row["max_ms"].strip("-"),
             row["kept_by"]) for symbol, row in audit.table.items()]
