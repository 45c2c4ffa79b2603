# Copy this directory to start your own firmware, and point KIT at frsim's firmware/kit.
# `make` builds every .c and .S file here into DIRECTORY.elf; `make run` runs it.
KIT ?= ../../kit
CFLAGS = -O2

include $(KIT)/kit.mk
