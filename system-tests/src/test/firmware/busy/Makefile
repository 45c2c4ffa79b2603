KIT ?= ../../../../../firmware/kit

include $(KIT)/kit.mk
