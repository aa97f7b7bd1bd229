# SPDX-License-Identifier: GPL-2.0-only
"""The Debian package and DKMS, tried in a minimal Debian 12 that is thrown away afterwards."""

import re
import shutil
from pathlib import Path

import pytest

from checkout import copy_project
from rig import ROOT
from rig.process import run

# To spend no time on syncing, or on unpacking and indexing the kernels' own modules
DPKG_OPTIONS = ("--dpkgopt=force-unsafe-io", "--dpkgopt=path-exclude=*/lib/modules/*/kernel/*")


@pytest.fixture(scope="module")
def work(tmp_path_factory):
    """A directory with two clones of the project, and the packages built from one of them."""
    directory = tmp_path_factory.mktemp("dkms")
    project = copy_project(directory / "origin")
    run("git", "init", "-q", cwd=project)
    run("git", "add", ".", cwd=project)
    run("git", "-c", "user.name=test", "-c", "user.email=test@example.org",
        "-c", "commit.gpgsign=false", "commit", "-qm", "Test", cwd=project)
    for name in ("clone", "packaged"):
        run("git", "clone", "-q", project.as_uri(), directory / name)
    run("dpkg-buildpackage", "--no-sign", cwd=directory / "packaged")
    return directory


@pytest.fixture(scope="module")
def states(work):
    """Runs new-user, and gives a function that reads the lines it recorded at a step."""
    sources = work / "sources.list"
    sources.write_text(run("bash", "-c", ". tests/setup/lib.sh; apt_sources bookworm",
                           cwd=ROOT).stdout)
    shutil.copy(Path(__file__).with_name("new-user"), work)
    run("mmdebstrap", "--variant=apt", *DPKG_OPTIONS, '--customize-hook=touch "$1/srv/throwaway"',
        "--customize-hook=copy-in new-user clone panel-auo-b17x-dkms_1.0.0_all.deb /srv",
        '--customize-hook=chroot "$1" /srv/new-user', "--customize-hook=copy-out /srv/states .",
        "bookworm", "/dev/null", sources, cwd=work)
    return lambda step, what: (work / "states" / step / what).read_text().splitlines()


def test_lintian_has_nothing_to_say(work):
    changes, = work.glob("*.changes")
    output = run("lintian", "--allow-root", "--pedantic", "--display-info", "--show-overrides",
                 changes).output
    assert output == ""


def test_a_package_build_leaves_the_checkout_clean(work):
    assert run("git", "status", "--porcelain", cwd=work / "packaged").output == ""


@pytest.mark.parametrize("step, series", [
    ("package", ["6.1"]),
    ("second-kernel", ["6.1", "6.12"]),
    ("clone", ["6.1", "6.12"]),
    ("dracut", ["6.1"]),
])
def test_is_installed_for_each_kernel(states, step, series):
    status = r"panel-auo-b17x/1\.0\.0, (\d+\.\d+)\..*: installed"
    module = r"insmod /lib/modules/(\d+\.\d+)\..*/updates/dkms/panel-auo-b17x\.ko(\.xz)? *"
    assert [re.sub(status, r"\1", line) for line in states(step, "status")] == series
    assert [re.sub(module, r"\1", line) for line in states(step, "modprobe")] == series
    assert re.findall(r"lib/modules/(\d+\.\d+)\.\S*/updates/dkms/panel-auo-b17x\.ko",
                      "\n".join(states(step, "initramfs"))) == series


def test_the_way_out_for_an_excluded_kernel(states):
    assert any("cloud" in line for line in states("excluded-kernel", "unfinished"))
    assert states("purged", "unfinished") == states("dracut", "unfinished") == []


@pytest.mark.parametrize("step", ["purged", "removed", "dracut-purged"])
def test_removal_leaves_nothing(states, step):
    assert states(step, "status") == []
    assert states(step, "modprobe") == []
    assert [name for name in states(step, "files") if re.search("b17x|/updates", name)] == []
    assert len(states(step, "images")) >= 2 and states(step, "initramfs")
    assert [line for line in states(step, "initramfs") if "b17x" in line] == []


def test_a_clone_adds_no_file_that_stays(states):
    assert states("removed", "files") == states("purged", "files")
