/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef AGENT_H
#define AGENT_H

void report(const char *format, ...);

/* Each takes a board's number first, and returns 0 or a negative errno. */
int kms_open(char *arguments);
int kms_close(char *arguments);
int kms_modes(char *arguments);
int kms_shown(char *arguments);
int kms_on(char *arguments);
int kms_off(char *arguments);

#endif
