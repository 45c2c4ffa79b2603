# With FROM_SDRAM the image has these sections, which frsim loads straight into the SDRAM.
LDFLAGS = -Wl,--section-start=.sdram_text=0x04000000,--section-start=.sdram_data=0x04010000
include ../../../firmware/kit/kit.mk
