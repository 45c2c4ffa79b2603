KIT ?= ../../kit

include $(KIT)/kit.mk

$(BUILD)/app/page.S.o: page.html
