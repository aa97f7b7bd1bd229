# SPDX-License-Identifier: GPL-2.0-only

ifdef KBUILD_EXTMOD
CONFIG_DRM_PANEL_AUO_B17X_KUNIT_TEST := m
endif

obj-$(CONFIG_DRM_PANEL_AUO_B17X_KUNIT_TEST) += panel-auo-b17x-test.o

panel-auo-b17x-test-y := \
	brightness_test.o \
	datasheets.o \
	events.o \
	fake_board.o \
	identity_test.o \
	link_test.o \
	models_test.o \
	modes_test.o \
	rules_test.o \
	states_test.o \
	stories_test.o
