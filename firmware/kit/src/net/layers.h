/* The internal interfaces between the network stack's layers. */
#ifndef KIT_NET_LAYERS_H
#define KIT_NET_LAYERS_H

#include "net.h"

#define MOST_HANDLERS 4

struct ON_THE_WIRE ether_header {
  uint8_t destination[LAN_ADDRESS_SIZE], source[LAN_ADDRESS_SIZE];
  uint16_t type;
};

extern const uint8_t ether_broadcast[LAN_ADDRESS_SIZE];

uint8_t *ether_payload(void);
void ether_send(const uint8_t *to, uint16_t type, size_t length);

void arp_input(const uint8_t *data, size_t length);
void arp_learn(uint32_t address, const uint8_t *mac);

/* Null if it is unknown; a request has then overwritten the outgoing IP header. */
const uint8_t *arp_resolve(uint32_t address);

void ip_input(uint8_t *data, size_t length, const uint8_t *from_mac);
bool ip_is_for_us(uint32_t address);

#endif
