# SPDX-License-Identifier: GPL-2.0-only

ifdef KBUILD_EXTMOD
CONFIG_DRM_PANEL_AUO_B17X_KUNIT_TEST := m
endif

obj-$(CONFIG_DRM_PANEL_AUO_B17X_KUNIT_TEST) += panel-auo-b17x-test.o

panel-auo-b17x-test-y := \
	datasheets.o \
	duty_test.o \
	models_test.o \
	sequence_test.o \
	timings_test.o
