# Assembles the boot ROMs into the resources that frsim is built from. Run it after changing a source.
CROSS ?= fr30-elf-
RESOURCES = ../../devices/src/main/resources/org/frsim/devices/bootrom
ADDRESS_mb91403 = 0xff800
ADDRESS_mb91460 = 0xb800

.PHONY: all
all: $(RESOURCES)/mb91403.hex $(RESOURCES)/mb91460.hex

$(RESOURCES)/%.hex: %.s loader.s
	$(CROSS)as -o $*.o $<
	$(CROSS)ld -Ttext=$(ADDRESS_$*) -e $(ADDRESS_$*) -o $*.elf $*.o
	$(CROSS)objcopy -O binary -j .text $*.elf $*.bin
	od -An -v -tx1 -w32 $*.bin | tr -d ' ' > $@
	rm $*.o $*.elf $*.bin
