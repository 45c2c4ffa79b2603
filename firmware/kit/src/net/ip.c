/* IPv4 (RFC 791), and the echo of ICMP (RFC 792). */
#include "bytes.h"
#include "layers.h"

#define VERSION 4
#define PLAIN_HEADER 0x45
#define DONT_FRAGMENT 0x4000
#define FRAGMENT_BITS 0x3FFF
#define TIME_TO_LIVE 64
#define ICMP_ECHO_REPLY 0

typedef uint16_t __attribute__((may_alias)) half;

struct ON_THE_WIRE ip_header {
  uint8_t version_and_words, service;
  uint16_t length, identification, fragment;
  uint8_t time_to_live, protocol;
  uint16_t checksum;
  uint32_t source, destination;
};

struct ON_THE_WIRE icmp_header {
  uint8_t type, code;
  uint16_t checksum, identifier, sequence;
};

static struct {
  uint8_t protocol;
  void (*handler)(const struct ip_packet *packet);
} listeners[MOST_HANDLERS];

static uint16_t identification;

static uint16_t checksum(uint32_t sum, const void *data, size_t length) {
  const half *at = data;
  for (const half *end = at + length / 2; at != end; at++) {
    sum += *at;
  }
  if (length & 1) {
    sum += *(const uint8_t *)at << 8;
  }
  while (sum >> 16) {
    sum = (sum & 0xFFFF) + (sum >> 16);
  }
  return ~sum;
}

uint16_t ip_checksum(const void *data, size_t length) { return checksum(0, data, length); }

uint16_t ip_transport_checksum(const struct ip_packet *packet) {
  uint32_t addresses = (packet->source >> 16) + (packet->source & 0xFFFF) +
                       (packet->destination >> 16) + (packet->destination & 0xFFFF);
  return checksum(addresses + packet->protocol + packet->length, packet->data, packet->length);
}

static uint32_t next_hop(uint32_t address) {
  return (address ^ net.address) & net.mask ? net.gateway : address;
}

static bool is_broadcast(uint32_t address) {
  return address == IP_BROADCAST || address == (net.address | ~net.mask);
}

static void answer_ping(const struct ip_packet *packet) {
  if (packet->length < sizeof(struct icmp_header) || packet->data[0] != ICMP_ECHO_REQUEST ||
      packet->destination != net.address || ip_checksum(packet->data, packet->length) != 0) {
    return;
  }
  struct icmp_header *reply = memcpy(ip_payload(), packet->data, packet->length);
  reply->type = ICMP_ECHO_REPLY;
  reply->checksum = 0;
  reply->checksum = ip_checksum(reply, packet->length);
  net.pings += ip_send(packet->source, IP_ICMP, packet->length);
}

void ip_input(uint8_t *data, size_t length, const uint8_t *from_mac) {
  const struct ip_header *header = (void *)data;
  size_t header_size = 4 * (header->version_and_words & 0xF);
  if (header->version_and_words >> 4 != VERSION || header_size < sizeof *header ||
      header->length < header_size || header->length > length ||
      header->fragment & FRAGMENT_BITS || ip_checksum(data, header_size) != 0) {
    return;
  }
  struct ip_packet packet = {header->source, header->destination, header->protocol,
                             data + header_size, header->length - header_size};
  /* A DHCP server may send its offer to the address that it offers, so UDP checks for itself. */
  if (packet.destination == net.address) {
    arp_learn(next_hop(packet.source), from_mac);
  } else if (packet.protocol != IP_UDP) {
    return;
  }
  if (packet.protocol == IP_ICMP) {
    answer_ping(&packet);
  }
  for (int i = 0; i < MOST_HANDLERS && listeners[i].handler; i++) {
    if (listeners[i].protocol == packet.protocol) {
      listeners[i].handler(&packet);
    }
  }
}

bool ip_is_for_us(uint32_t address) { return address == net.address || is_broadcast(address); }

bool ip_listen(uint8_t protocol, void (*handler)(const struct ip_packet *packet)) {
  for (int i = 0; i < MOST_HANDLERS; i++) {
    if (!listeners[i].handler) {
      listeners[i].protocol = protocol;
      listeners[i].handler = handler;
      return true;
    }
  }
  return false;
}

uint8_t *ip_payload(void) { return ether_payload() + sizeof(struct ip_header); }

bool ip_send(uint32_t to, uint8_t protocol, size_t length) {
  const uint8_t *mac = is_broadcast(to) ? ether_broadcast : arp_resolve(next_hop(to));
  if (!mac) {
    return false;
  }
  struct ip_header *header = (void *)ether_payload();
  *header = (struct ip_header){.version_and_words = PLAIN_HEADER,
                               .length = sizeof *header + length,
                               .identification = identification++,
                               .fragment = DONT_FRAGMENT,
                               .time_to_live = TIME_TO_LIVE,
                               .protocol = protocol,
                               .source = net.address,
                               .destination = to};
  header->checksum = ip_checksum(header, sizeof *header);
  ether_send(mac, ETHER_TYPE_IP, header->length);
  return true;
}
