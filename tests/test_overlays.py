# SPDX-License-Identifier: GPL-2.0-only
"""Each overlay applies to its board's device tree, validates there and takes nothing in use."""

import shutil
import struct
from collections import defaultdict, namedtuple

import libfdt
import pytest

from dt_tools import ROOT, Validator, compile_dts, kernel, kernel_version, run

OVERLAYS = ROOT / "dt-bindings/overlays"

# A kernel older than `since` may lack the board or the label `needs`; no other may.
Board = namedtuple("Board", "source needs since")
BOARDS = {
    "imx8mp-evk-b173hw01": Board("freescale/imx8mp-evk.dts", "reg_per_12v", (6, 12)),
    "imx8mp-evk-sn65dsi86-b173han04.9": Board("freescale/imx8mp-evk.dts", "reg_per_12v", (6, 12)),
    "rpi-cm4-io-sn65dsi84-b170pw04": Board("broadcom/bcm2711-rpi-cm4-io.dts", "i2c0_1", (6, 12)),
    "rk3588s-evb1-b173han05.5": Board("rockchip/rk3588s-evb1-v10.dts", "edp0", (7, 3)),
}

# For what the overlays add or change besides the panel.
OTHER_SCHEMAS = [
    "clock/fixed-clock.yaml",
    "display/bridge/ti,sn65dsi83.yaml",
    "display/bridge/ti,sn65dsi86.yaml",
    "display/dp-aux-bus.yaml",
    "leds/backlight/common.yaml",
    "leds/backlight/pwm-backlight.yaml",
    "media/video-interfaces.yaml",
    "regulator/fixed-regulator.yaml",
    "regulator/regulator.yaml",
]

EDID_ADDRESS = 0x50


class Tree:
    """A compiled device tree, as the properties of each path."""

    def __init__(self, file):
        self.file = file
        self.nodes = {}
        self._read(libfdt.Fdt(file.read_bytes()), 0, "")
        self.labels = self.nodes.pop("/__symbols__")
        self.by_phandle = {self.cells(path, "phandle")[0]: path
                           for path, node in self.nodes.items() if "phandle" in node}

    def _read(self, fdt, offset, path):
        node = self.nodes[path] = {}
        at = fdt.first_property_offset(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            prop = fdt.get_property_by_offset(at)
            node[prop.name] = bytes(prop)
            at = fdt.next_property_offset(at, libfdt.QUIET_NOTFOUND)
        at = fdt.first_subnode(offset, libfdt.QUIET_NOTFOUND)
        while at >= 0:
            self._read(fdt, at, f"{path}/{fdt.get_name(at)}")
            at = fdt.next_subnode(at, libfdt.QUIET_NOTFOUND)

    def cells(self, path, name):
        return [cell for cell, in struct.iter_unpack(">I", self.nodes[path][name])]

    def target(self, path, name):
        return self.by_phandle[self.cells(path, name)[0]]

    def is_enabled(self, path):
        okay = self.nodes[path].get("status", b"okay\0") == b"okay\0"
        return okay and (not path or self.is_enabled(path.rpartition("/")[0]))

    def panel(self):
        path, = (path for path, node in self.nodes.items()
                 if node.get("compatible", b"").startswith(b"auo,b17"))
        return path

    def lines(self, path, name, count_name):
        """The provider and number of each GPIO or PWM in a property."""
        cells = self.cells(path, name)
        while cells:
            provider = self.by_phandle.get(cells.pop(0))
            if provider:
                yield provider, cells[0]
                del cells[:self.cells(provider, count_name)[0]]

    def claims(self):
        """Who uses each GPIO, PWM and I2C address: {(provider, number): {(path, property)}}."""
        users = defaultdict(set)
        for path in filter(self.is_enabled, self.nodes):
            parent, node = path.rpartition("/")[0], self.nodes[path]
            for name in node:
                if name == "gpios" and "gpio-hog" in node:
                    taken = [(parent, self.cells(path, name)[0])]
                elif name.rpartition("-")[2] in ("gpio", "gpios"):
                    taken = self.lines(path, name, "#gpio-cells")
                elif name == "pwms":
                    taken = self.lines(path, name, "#pwm-cells")
                elif name == "ddc-i2c-bus":
                    taken = [(self.target(path, name), EDID_ADDRESS)]
                elif name == "reg" and parent.rpartition("/")[2].startswith("i2c@"):
                    taken = [(parent, address) for address in self.cells(path, name)]
                else:
                    continue
                for resource in taken:
                    users[resource].add((path, name))
        return users


Applied = namedtuple("Applied", "base merged")


@pytest.fixture(scope="module", params=sorted(path.stem for path in OVERLAYS.glob("*.dtso")))
def applied(request, tmp_path_factory):
    board = BOARDS[request.param]
    directory = tmp_path_factory.mktemp("overlay")
    base, overlay, merged = (directory / name for name in ("base.dtb", "o.dtbo", "merged.dtb"))
    source = kernel() / "arch/arm64/boot/dts" / board.source
    is_old = kernel_version() < board.since
    if is_old and not source.exists():
        pytest.skip(f"this kernel has no {board.source}")
    compile_dts(source, base)
    if is_old and board.needs not in Tree(base).labels:
        pytest.skip(f"this kernel's {board.source} has no {board.needs}")
    # dtc cannot follow a graph across fragments; it is checked in the merged tree.
    assert compile_dts(OVERLAYS / f"{request.param}.dtso", overlay,
                       "-Wno-graph_endpoint", "-Wno-graph_port") == ""
    run("fdtoverlay", "-i", base, "-o", merged, overlay)
    return Applied(Tree(base), Tree(merged))


@pytest.fixture(scope="module")
def validator(tmp_path_factory):
    return Validator(tmp_path_factory.mktemp("schemas"), OTHER_SCHEMAS)


@pytest.fixture(scope="module")
def new_errors(applied, validator):
    """What the merged tree has beyond the board's own errors: as it is, and with a bad panel."""
    base, merged = applied.base.file, applied.merged.file
    spoiled = shutil.copy(merged, merged.with_name("spoiled.dtb"))
    run("fdtput", "-t", "u", spoiled, applied.merged.panel(), "rotation", "45")
    found = validator.errors([base, merged, spoiled], "--compatible-match")
    return [[error for error in found[tree] if error not in found[base]]
            for tree in (merged, spoiled)]


def test_merged_tree_validates(new_errors):
    assert new_errors[0] == []


def test_validation_reaches_the_panel(new_errors):
    assert any("rotation" in error and "panel/auo,b173" in error for error in new_errors[1])


def test_panel_is_linked_to_an_enabled_host(applied):
    tree, panel = applied.merged, applied.merged.panel()
    assert tree.is_enabled(panel)
    reached, devices = set(), [panel]
    while devices:
        device = devices.pop()
        reached.add(device)
        for path, node in tree.nodes.items():
            if path.startswith(f"{device}/port") and "remote-endpoint" in node:
                remote = tree.target(path, "remote-endpoint")
                assert tree.target(remote, "remote-endpoint") == path
                assert tree.is_enabled(remote)
                devices += {remote.partition("/port")[0]} - reached
    assert len(reached) > 1


def test_lines_and_addresses_are_free(applied):
    before = applied.base.claims()
    for resource, users in applied.merged.claims().items():
        if users != before[resource]:
            assert len(users) == 1, f"{resource} is used by {users}"
            assert applied.merged.is_enabled(resource[0])


def test_panel_alone_switches_its_supplies(applied):
    tree, panel = applied.merged, applied.merged.panel()
    for supply in {"power-supply", "backlight-supply"} & set(tree.nodes[panel]):
        users = [path for path in filter(tree.is_enabled, tree.nodes)
                 for name, value in tree.nodes[path].items()
                 if name.endswith("-supply") and value == tree.nodes[panel][supply]]
        assert users == [panel]
