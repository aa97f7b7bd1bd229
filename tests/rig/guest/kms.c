// SPDX-License-Identifier: GPL-2.0-only
/*
 * The agent's mode setting. Unlike modetest it keeps the device and its frame
 * buffer between steps, so a step's time is the kernel's alone.
 */

#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <xf86drm.h>
#include <xf86drmMode.h>

#include "agent.h"

#define MAX_BOARDS	64

static struct card {
	int fd;
	__u32 connector_id;
	__u32 crtc_id;
	__u32 fb_id;
	drmModeConnector *connector;
} cards[MAX_BOARDS];

static struct card *card_of(const char *arguments)
{
	return &cards[atoi(arguments) % MAX_BOARDS];
}

static int make_frame_buffer(struct card *card)
{
	struct drm_mode_create_dumb dumb = { .width = 1920, .height = 1080, .bpp = 32 };

	if (drmIoctl(card->fd, DRM_IOCTL_MODE_CREATE_DUMB, &dumb))
		return -errno;

	return drmModeAddFB(card->fd, dumb.width, dumb.height, 24, dumb.bpp, dumb.pitch,
			    dumb.handle, &card->fb_id);
}

/* BOARD HOST_DIRECTORY */
int kms_open(char *arguments)
{
	struct card *card = card_of(arguments);
	drmModeRes *resources;
	char path[256];
	glob_t found;

	snprintf(path, sizeof(path), "%s/drm/card*", strchr(arguments, ' ') + 1);
	if (glob(path, 0, NULL, &found))
		return -ENODEV;
	snprintf(path, sizeof(path), "/dev/dri%s", strrchr(found.gl_pathv[0], '/'));
	globfree(&found);

	card->fd = open(path, O_RDWR | O_CLOEXEC);
	resources = drmModeGetResources(card->fd);
	if (!resources)
		return -errno;

	card->connector_id = resources->connectors[0];
	card->crtc_id = resources->crtcs[0];
	drmModeFreeResources(resources);

	return make_frame_buffer(card);
}

int kms_close(char *arguments)
{
	struct card *card = card_of(arguments);
	int fd = card->fd;

	card->fd = 0;

	return fd > 0 && !close(fd) ? 0 : -EBADF;
}

static void report_edid(int fd, __u32 blob_id)
{
	drmModePropertyBlobRes *blob = drmModeGetPropertyBlob(fd, blob_id);
	char hex[2 * 128 + 1];
	unsigned int i;

	for (i = 0; blob && i < blob->length; i++) {
		sprintf(hex + i % 128 * 2, "%02x", ((unsigned char *)blob->data)[i]);
		if (i % 128 == 127)
			report("edid %s", hex);
	}
	drmModeFreePropertyBlob(blob);
}

static void report_properties(struct card *card)
{
	int i;

	for (i = 0; i < card->connector->count_props; i++) {
		drmModePropertyRes *property = drmModeGetProperty(card->fd,
								  card->connector->props[i]);
		unsigned int value = card->connector->prop_values[i];

		if (!strcmp(property->name, "EDID"))
			report_edid(card->fd, value);
		else if (!strcmp(property->name, "panel orientation"))
			report("orientation %s", property->enums[value].name);
		drmModeFreeProperty(property);
	}
}

static void report_mode(const drmModeModeInfo *mode)
{
	report("mode %u %u %u %u %u %u %u %u %u %u %u %d", mode->vrefresh, mode->clock,
	       mode->hdisplay, mode->hsync_start, mode->hsync_end, mode->htotal,
	       mode->vdisplay, mode->vsync_start, mode->vsync_end, mode->vtotal,
	       mode->flags, !!(mode->type & DRM_MODE_TYPE_PREFERRED));
}

int kms_shown(char *arguments)
{
	struct card *card = card_of(arguments);
	drmModeCrtc *crtc = drmModeGetCrtc(card->fd, card->crtc_id);

	if (!crtc)
		return -errno;
	if (crtc->mode_valid)
		report_mode(&crtc->mode);
	drmModeFreeCrtc(crtc);

	return 0;
}

int kms_modes(char *arguments)
{
	struct card *card = card_of(arguments);
	int i;

	drmModeFreeConnector(card->connector);
	card->connector = drmModeGetConnector(card->fd, card->connector_id);
	if (!card->connector)
		return -errno;

	report("size %u %u", card->connector->mmWidth, card->connector->mmHeight);
	for (i = 0; i < card->connector->count_modes; i++)
		report_mode(&card->connector->modes[i]);
	report_properties(card);

	return 0;
}

/* BOARD HZ: a mode from the last query, or its first if HZ is 0. */
int kms_on(char *arguments)
{
	struct card *card = card_of(arguments);
	unsigned int hz = atoi(strchr(arguments, ' '));
	int i;

	for (i = 0; card->connector && i < card->connector->count_modes; i++)
		if (!hz || card->connector->modes[i].vrefresh == hz)
			return drmModeSetCrtc(card->fd, card->crtc_id, card->fb_id, 0, 0,
					      &card->connector_id, 1, &card->connector->modes[i]);

	return -ENOENT;
}

int kms_off(char *arguments)
{
	struct card *card = card_of(arguments);

	return drmModeSetCrtc(card->fd, card->crtc_id, 0, 0, 0, NULL, 0, NULL);
}
