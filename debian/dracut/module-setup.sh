#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
# Unlike add_drivers, this is silent about a kernel that the module was not built for.

installkernel() {
	# Even if the module is not loaded now, as on the day that it is installed.
	hostonly='' instmods panel-auo-b17x
}
