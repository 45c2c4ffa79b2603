# lwIP on the kit's MAC driver. LWIP is the directory that ./fetch unpacks.
KIT ?= ../../../../../firmware/kit
CORE := init def inet_chksum ip mem memp netif pbuf tcp tcp_in tcp_out timeouts udp
IPV4 := dhcp etharp icmp ip4 ip4_addr

SOURCES = main.c streams.c $(CORE:%=$(LWIP)/src/core/%.c) $(IPV4:%=$(LWIP)/src/core/ipv4/%.c) \
  $(LWIP)/src/netif/ethernet.c
CPPFLAGS = -I. -I$(LWIP)/src/include

include $(KIT)/kit.mk
