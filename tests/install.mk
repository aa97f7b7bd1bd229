# SPDX-License-Identifier: GPL-2.0-only
# The copy into a kernel tree, and the tests of every way to install. Read after rig.mk.

tree_tests := tests/install/test_in_tree.py

.PHONY: into-tree test-install test-tree

into-tree: ## copy the driver, bindings, KUnit suites and manual into the kernel source TREE
	@tools/into-tree "$$TREE"

# The tests of one file share their builds, so they stay on one worker.
test-install: ## stock headers and kernels, make install, DKMS and the Debian package
	@tests/setup/packages rig test install
	$(pytest) --dist loadfile --ignore $(tree_tests) tests/install

test-tree: ## build, test and check the driver inside a copy of KERNEL's source
	@tests/setup/packages rig test lint tree
	$(pytest) --dist loadfile $(tree_tests)
