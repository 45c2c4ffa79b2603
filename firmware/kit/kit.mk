# Builds the C and assembly files of the present directory, with the kit, into NAME.elf.
# Set any of these before including it: NAME, SOURCES, CFLAGS, CPPFLAGS, LDFLAGS, LDLIBS, LINKER_SCRIPT.

ifndef KIT
KIT := $(patsubst %/,%,$(dir $(lastword $(MAKEFILE_LIST))))
endif
CROSS ?= fr30-elf-
FRSIM ?= frsim
NAME ?= $(notdir $(CURDIR))
SOURCES ?= $(sort $(wildcard *.c *.S))
BUILD ?= build
IMAGE ?= $(NAME).elf
CFLAGS ?= -O2
LINKER_SCRIPT ?= $(KIT)/mb91403.ld
SYSTEM_LIBS ?= -lc -lgcc

# Without min-pagesize, GCC takes the registers at low addresses for null pointers.
COMPILE = $(CROSS)gcc -g -std=gnu11 -Wall -Wextra -ffreestanding -ffunction-sections -fdata-sections \
  --param=min-pagesize=0 -MMD -MP $(CPPFLAGS) -I$(KIT)/include $(CFLAGS) $(EXTRA_FLAGS) -c $< -o $@

OBJECTS := $(patsubst %,$(BUILD)/app/%.o,$(subst ../,@up/,$(SOURCES)))
KIT_SOURCES := $(sort $(wildcard $(addprefix $(KIT)/src/,*.c *.S */*.c */*.S)))
KIT_OBJECTS := $(KIT_SOURCES:$(KIT)/src/%=$(BUILD)/kit/%.o)

# The kit is a library, so an image holds only the drivers that it calls.
$(IMAGE): $(OBJECTS) $(BUILD)/libkit.a $(LINKER_SCRIPT)
	$(CROSS)gcc -nostdlib -T $(LINKER_SCRIPT) -Wl,--gc-sections,--no-warn-rwx-segments,-n $(LDFLAGS) \
	  $(OBJECTS) -Wl,--start-group $(BUILD)/libkit.a $(LDLIBS) $(SYSTEM_LIBS) -Wl,--end-group -o $@
	@chmod -x $@

$(BUILD)/libkit.a: $(KIT_OBJECTS)
	rm -f $@
	$(CROSS)ar qcsD $@ $^

$(BUILD)/kit/%.o: $(KIT)/src/%
	@mkdir -p $(@D)
	$(COMPILE)

.SECONDEXPANSION:
$(BUILD)/app/%.o: $$(subst @up/,../,$$*)
	@mkdir -p $(@D)
	$(COMPILE)

.PHONY: run clean
run: $(IMAGE)
	$(FRSIM) run $(IMAGE)

clean:
	rm -rf $(BUILD) $(IMAGE)

-include $(OBJECTS:.o=.d) $(KIT_OBJECTS:.o=.d)
