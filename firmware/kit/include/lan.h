/*
 * The Ethernet MAC and its packet filter. Its interrupt moves received frames into a ring in RAM by
 * fly-by DMA on channel 0; frames to send go by DMA on channel 2.
 */
#ifndef KIT_LAN_H
#define KIT_LAN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { LAN_ADDRESS_SIZE = 6, LAN_SHORTEST = 60, LAN_LONGEST = 1514 };

struct lan_frame {
  uint32_t length;
  uint8_t bytes[LAN_LONGEST + 2];
};

/* The MAC has a flag, not a counter, for each kind of loss, so two losses at once count as one. */
struct lan_status {
  bool link, fast, full_duplex;
  uint32_t received, sent, filtered, overflowed, damaged;
};

extern volatile struct lan_status lan_status;

/* Sets the MAC up and starts auto-negotiation. It stays stopped, so that filters can be set. */
void lan_init(const uint8_t address[LAN_ADDRESS_SIZE]);

/* Starts the MAC. Its interrupt calls notify, unless that is null, after each frame or link change. */
void lan_start(void (*notify)(void));

/* The oldest frame in the ring, or null. It stays there until lan_release. */
struct lan_frame *lan_receive(void);
void lan_release(void);

/* Waits for the previous frame to go, then pads this one to 60 bytes and starts it. */
void lan_send(struct lan_frame *frame);

/* Filters may be set only between lan_init and lan_start. The lowest number that matches decides. */
enum lan_action { LAN_PASS, LAN_DROP };
enum lan_protocol { LAN_TCP = 1, LAN_UDP, LAN_TCP_OR_UDP, LAN_ICMP };

/* Record 0 to 15: IPv4 packets to these ports, or of the ICMP type first. */
void lan_filter_ports(int record, enum lan_action action, enum lan_protocol protocol,
                      uint16_t first, uint16_t last);

/* Entry 0 to 7: frames of an EtherType other than IP's and PPPoE's. */
void lan_filter_type(int entry, enum lan_action action, uint16_t type);

/* Drops whatever no record or entry matches. */
void lan_filter_drop_others(void);

#endif
