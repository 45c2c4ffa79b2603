/* RFC 768. */
#include "layers.h"

struct ON_THE_WIRE udp_header {
  uint16_t source, destination, length, checksum;
};

static struct {
  uint16_t port;
  void (*handler)(const struct ip_packet *datagram, uint16_t from_port);
} listeners[MOST_HANDLERS];

static void udp_input(const struct ip_packet *packet) {
  const struct udp_header *header = (void *)packet->data;
  if (packet->length < sizeof *header || header->length != packet->length ||
      (!ip_is_for_us(packet->destination) && header->destination != DHCP_CLIENT_PORT) ||
      (header->checksum != 0 && ip_transport_checksum(packet) != 0)) {
    return;
  }
  struct ip_packet datagram = *packet;
  datagram.data += sizeof *header;
  datagram.length -= sizeof *header;
  for (int i = 0; i < MOST_HANDLERS && listeners[i].handler; i++) {
    if (listeners[i].port == header->destination) {
      listeners[i].handler(&datagram, header->source);
    }
  }
}

bool udp_listen(uint16_t port, void (*handler)(const struct ip_packet *, uint16_t)) {
  if (!listeners[0].handler && !ip_listen(IP_UDP, udp_input)) {
    return false;
  }
  for (int i = 0; i < MOST_HANDLERS; i++) {
    if (!listeners[i].handler) {
      listeners[i].port = port;
      listeners[i].handler = handler;
      return true;
    }
  }
  return false;
}

uint8_t *udp_payload(void) { return ip_payload() + sizeof(struct udp_header); }

bool udp_send(uint32_t to, uint16_t from_port, uint16_t to_port, size_t length) {
  struct udp_header *header = (void *)ip_payload();
  struct ip_packet packet = {net.address, to, IP_UDP, ip_payload(), sizeof *header + length};
  *header = (struct udp_header){from_port, to_port, packet.length, 0};
  uint16_t checksum = ip_transport_checksum(&packet);
  /* A checksum of zero means "no checksum", so it is sent as 0xFFFF. */
  header->checksum = checksum ? checksum : 0xFFFF;
  return ip_send(to, IP_UDP, packet.length);
}
