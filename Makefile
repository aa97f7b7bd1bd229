# SPDX-License-Identifier: GPL-2.0-only

KDIR ?= /lib/modules/$(shell uname -r)/build

kbuild = $(MAKE) -C $(KDIR) M=$(CURDIR)/drivers

.PHONY: all clean help

all: ## build panel-auo-b17x.ko; honours KDIR, ARCH and CROSS_COMPILE
	+$(kbuild) modules
	cp drivers/panel-auo-b17x.ko .

clean: ## remove what has been built, but not the cached kernels
	rm -rf build panel-auo-b17x.ko
	rm -f $(addprefix drivers/,*.o *.ko *.mod *.mod.c .*.cmd .*.o .*.d Module.symvers modules.order)

help: ## list these targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "  %-14s %s\n", $$1, $$2 }' $(MAKEFILE_LIST)

# A copy that DKMS builds has the driver alone.
-include tools/rig.mk
