# Builds every directory under demos/ into demos/NAME/NAME.elf, the same bytes on any machine.
#   make            all of them
#   make hello      one
#   make OUT=DIR    into DIR/NAME/ instead, leaving the checkout alone
#   make registers  the kit's register header and SVD file, from the devices' declarations

CROSS ?= fr30-elf-
DEMOS := $(notdir $(patsubst %/,%,$(sort $(dir $(wildcard demos/*/*.c)))))
WORK := $(abspath $(or $(OUT),build))
TOOLCHAIN := $(realpath $(shell $(CROSS)gcc -print-file-name=include)/../../../../..)

# The debug information names sources from the root of the checkout, and no other directory.
PORTABLE := -ffile-prefix-map=$(TOOLCHAIN)=toolchain -ffile-prefix-map=$(CURDIR)=firmware

.PHONY: all registers clean $(DEMOS)
all: $(DEMOS)

$(DEMOS): $(WORK)/libgcc.a
	$(MAKE) -C demos/$@ -f $(if $(wildcard demos/$@/Makefile),Makefile,../../kit/kit.mk) \
	  KIT=../../kit CROSS=$(CROSS) BUILD=$(WORK)/$@ SYSTEM_LIBS=$< EXTRA_FLAGS='$(PORTABLE) -Werror' \
	  $(if $(OUT),IMAGE=$(WORK)/$@/$@.elf)

# Its debug information says where the compiler was built.
$(WORK)/libgcc.a:
	mkdir -p $(@D)
	$(CROSS)objcopy --strip-debug "$$($(CROSS)gcc -print-libgcc-file-name)" $@

registers:
	../frsim registers header > kit/include/mb91403.h
	../frsim registers svd > kit/mb91403.svd

clean:
	rm -rf build
