# SPDX-License-Identifier: GPL-2.0-only
"""make, make install, make uninstall and make clean, with Debian's stock headers."""

import re
from pathlib import Path
from typing import NamedTuple

import pytest

from checkout import JOBS, MODULE, TARGETS, contents, copy_project, warnings_in
from rig import build
from rig.process import attempt, run

COMPATIBLES = {"auo,b170pw03", "auo,b170pw04", "auo,b173hw01", "auo,b173han04.9", "auo,b173han05.5"}
OPTIONS = "CONFIG_MODULES=y\nCONFIG_DRM=m\nCONFIG_DRM_PANEL=y\nCONFIG_BACKLIGHT_CLASS_DEVICE=y\n"


class Built(NamedTuple):
    project: Path
    source: dict
    release: str
    make: tuple
    output: str


@pytest.fixture(scope="module", params=["6.1-amd64", "6.12-amd64", "6.1-armhf", "6.12-armhf"])
def built(request, tmp_path_factory):
    version, arch = request.param.split("-")
    kdir = build.setup("stock-kernel", version, arch)
    project = copy_project(tmp_path_factory.mktemp(request.param))
    make = ("make", "-s", "-C", project, JOBS, f"KDIR={kdir}", *TARGETS[arch], "W=1")
    release = kdir.name.removeprefix("linux-headers-")
    return Built(project, contents(project), release, make, run(*make).output)


def test_builds_without_a_warning(built):
    assert warnings_in(built.output) == ""
    vermagic = run("modinfo", "-F", "vermagic", built.project / MODULE).output
    assert vermagic.split()[0] == built.release


def test_has_an_alias_for_each_panel(built):
    aliases = run("modinfo", "-F", "alias", built.project / MODULE).output
    assert set(re.findall(r"^of:N\*T\*C([^*\n]+)$", aliases, re.M)) == COMPATIBLES


def test_install_and_uninstall_keep_the_index_right(built, tmp_path):
    modules = tmp_path / "lib/modules" / built.release
    modules.mkdir(parents=True)
    run("depmod", "-b", tmp_path, built.release)
    before = contents(tmp_path)

    run(*built.make, "install", f"INSTALL_MOD_PATH={tmp_path}")
    found = run("modprobe", "-d", tmp_path, "-S", built.release, "--show-depends",
                "of:NpanelT(null)Cauo,b173hw01").output
    assert found.split() == ["insmod", str(modules / "updates" / MODULE)]

    run(*built.make, "uninstall", f"INSTALL_MOD_PATH={tmp_path}")
    assert contents(tmp_path) == before
    assert not (modules / "updates").exists()


def test_a_staging_directory_gets_the_module_alone(built, tmp_path):
    run(*built.make, "install", f"INSTALL_MOD_PATH={tmp_path}/a b")
    assert list(contents(tmp_path)) == [f"a b/lib/modules/{built.release}/updates/{MODULE}"]


def test_clean_leaves_only_the_source(built, tmp_path):
    run("cp", "-a", built.project, tmp_path / "copy")
    run("make", "clean", cwd=tmp_path / "copy")
    assert contents(tmp_path / "copy") == built.source


def headers(directory, release, options=OPTIONS):
    """As much of a kernel's headers as the Makefile's checks read."""
    files = {"arch/Makefile": "modules:\n\t$(error reached kbuild)\n",
             "arch/include/generated/utsrelease.h": f'#define UTS_RELEASE "{release}"\n',
             "arch/include/config/auto.conf": options}
    for name, text in files.items():
        (directory / name).parent.mkdir(parents=True, exist_ok=True)
        (directory / name).write_text(text)
    return directory / "arch"


def refusal(project, *arguments):
    result = attempt("make", *arguments, cwd=project)
    assert result.returncode != 0
    assert len(result.output.splitlines()) == 1, result.output
    return result.output


@pytest.mark.parametrize("target", ["all", "install", "uninstall"])
def test_missing_headers_get_one_line(tmp_path, target):
    line = refusal(copy_project(tmp_path), target, f"KDIR={tmp_path}/none",
                   f"INSTALL_MOD_PATH={tmp_path}")
    assert f"no kernel headers in {tmp_path}/none" in line


@pytest.mark.parametrize("kernel, reason", [
    (dict(release="4.19.0-27-arm64"), "4.19.0-27-arm64 is too old: the driver needs 6.1"),
    (dict(release="5.15.170"), "5.15.170 is too old: the driver needs 6.1"),
    (dict(release="6.0.19"), "6.0.19 is too old: the driver needs 6.1"),
    (dict(release="6.12.1", options=OPTIONS.replace("CONFIG_DRM_PANEL=y\n", "")),
     "built without CONFIG_DRM_PANEL."),
])
def test_an_unfit_kernel_gets_one_line(tmp_path, kernel, reason):
    assert reason in refusal(copy_project(tmp_path), f"KDIR={headers(tmp_path, **kernel)}")


@pytest.mark.parametrize("release",
                         ["6.1.0-59-arm64", "6.1.21-v8+", "6.10.0", "7.3.0-rc1", "10.0.0"])
def test_a_fit_kernel_is_let_through(tmp_path, release):
    result = attempt("make", f"KDIR={headers(tmp_path, release)}", cwd=copy_project(tmp_path))
    assert "reached kbuild" in result.output


def test_a_path_with_a_space_gets_one_line(tmp_path):
    line = refusal(copy_project(tmp_path / "my code"), f"KDIR={headers(tmp_path, '6.12.1')}")
    assert "path with a space" in line


def test_help_needs_no_headers(tmp_path):
    text = run("make", "help", f"KDIR={tmp_path}/none", cwd=copy_project(tmp_path)).output
    targets = {line.split()[0] for line in text.splitlines()}
    assert targets >= {"all", "install", "uninstall", "clean", "into-tree", "demo", "kunit", "test"}
