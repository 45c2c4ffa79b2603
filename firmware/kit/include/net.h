/*
 * A small IPv4 stack: ARP, ping, UDP and DHCP, with TCP in tcp.h. It has no IP fragments.
 *
 * It uses reload timer 1 and runs in the delayed interrupt, at the lowest level, so main is free to
 * sleep. Once it has started, call it only from its handlers or another handler of that level.
 */
#ifndef KIT_NET_H
#define KIT_NET_H

#include "lan.h"

#define IP_ADDRESS(a, b, c, d) ((uint32_t)(a) << 24 | (b) << 16 | (c) << 8 | (d))
#define IP_BROADCAST 0xFFFFFFFFu

/* For print and format. */
#define IP_FORMAT "%u.%u.%u.%u"
#define IP_PARTS(address) (address) >> 24, (address) >> 16 & 255, (address) >> 8 & 255, (address) & 255

/* For headers. The CPU is big-endian like the network, but a frame's fields are only 2-aligned. */
#define ON_THE_WIRE __attribute__((packed, aligned(2), may_alias))

enum { ETHER_TYPE_IP = 0x0800, ETHER_TYPE_ARP = 0x0806 };
enum { IP_ICMP = 1, IP_TCP = 6, IP_UDP = 17, IP_LONGEST_PAYLOAD = 1480 };
enum { ICMP_ECHO_REQUEST = 8, DHCP_CLIENT_PORT = 68, NET_TICKS_PER_SECOND = 10 };

/* Set the three addresses yourself, or call dhcp_start. */
extern struct net_interface {
  uint8_t mac[LAN_ADDRESS_SIZE];
  uint32_t address, mask, gateway;
  uint32_t ticks, pings;
} net;

/* A received packet or datagram, valid until its handler returns. The data is 2-aligned. */
struct ip_packet {
  uint32_t source, destination;
  uint8_t protocol;
  uint8_t *data;
  size_t length;
};

/* Set the MAC's filters and add handlers between these two calls. */
void net_init(const uint8_t mac[LAN_ADDRESS_SIZE]);
void net_start(void);

/* Each of these lists holds four handlers, and the call returns false if it is full. */
bool net_on_tick(void (*handler)(void));
bool net_on_link_change(void (*handler)(void));
bool ip_listen(uint8_t protocol, void (*handler)(const struct ip_packet *packet));
bool udp_listen(uint16_t port, void (*handler)(const struct ip_packet *datagram, uint16_t from_port));

/*
 * To send, fill the one outgoing payload, which is 2-aligned, and name its length. If the next hop's
 * Ethernet address is unknown, this asks for it instead and returns false.
 */
uint8_t *ip_payload(void);
bool ip_send(uint32_t to, uint8_t protocol, size_t length);
uint8_t *udp_payload(void);
bool udp_send(uint32_t to, uint16_t from_port, uint16_t to_port, size_t length);

/* The Internet checksum of 2-aligned data, alone or with TCP's and UDP's pseudo-header. */
uint16_t ip_checksum(const void *data, size_t length);
uint16_t ip_transport_checksum(const struct ip_packet *packet);

/* Requests an address whenever the link comes up, and renews it. Calls bound for each new address. */
void dhcp_start(void (*bound)(void));

#endif
