# SPDX-License-Identifier: GPL-2.0-only

ifdef KBUILD_EXTMOD
CONFIG_DRM_PANEL_AUO_B17X := m
endif

obj-$(CONFIG_DRM_PANEL_AUO_B17X) += panel-auo-b17x.o

panel-auo-b17x-y := \
	backlight.o \
	bus.o \
	debugfs.o \
	dimmer.o \
	duty.o \
	edid.o \
	format.o \
	hpd.o \
	identity.o \
	io.o \
	light.o \
	models.o \
	modes.o \
	node.o \
	panel.o \
	pins.o \
	power.o \
	sequence.o \
	timeline.o \
	timings.o \
	vdd.o

# The driver sleeps far more than it runs, so size is worth more than speed.
# Not -Os: with it GCC drops the function alignment that arm64's ftrace needs.
ccflags-y += -fno-inline-functions $(call cc-option,-freorder-blocks-algorithm=simple)

# For define_trace.h to find trace.h
CFLAGS_timeline.o := -I$(src)

include $(src)/compat.mk
