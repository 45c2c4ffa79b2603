/* RFC 826. */
#include "bytes.h"
#include "layers.h"

#define NEIGHBOURS 8
#define ETHERNET 1
#define REQUEST 1
#define REPLY 2

struct ON_THE_WIRE arp {
  uint16_t hardware, protocol;
  uint8_t hardware_size, protocol_size;
  uint16_t operation;
  uint8_t sender_mac[LAN_ADDRESS_SIZE];
  uint32_t sender;
  uint8_t target_mac[LAN_ADDRESS_SIZE];
  uint32_t target;
};

static struct neighbour {
  uint32_t address;
  uint8_t mac[LAN_ADDRESS_SIZE];
} neighbours[NEIGHBOURS];

static unsigned oldest;

static struct neighbour *find(uint32_t address) {
  for (struct neighbour *entry = neighbours; entry < neighbours + NEIGHBOURS; entry++) {
    if (entry->address == address) {
      return entry;
    }
  }
  return NULL;
}

static void send(uint16_t operation, const uint8_t *to, uint32_t target) {
  struct arp *arp = (void *)ether_payload();
  *arp = (struct arp){.hardware = ETHERNET,
                      .protocol = ETHER_TYPE_IP,
                      .hardware_size = LAN_ADDRESS_SIZE,
                      .protocol_size = sizeof target,
                      .operation = operation,
                      .sender = net.address,
                      .target = target};
  memcpy(arp->sender_mac, net.mac, LAN_ADDRESS_SIZE);
  if (operation == REPLY) {
    memcpy(arp->target_mac, to, LAN_ADDRESS_SIZE);
  }
  ether_send(to, ETHER_TYPE_ARP, sizeof *arp);
}

void arp_learn(uint32_t address, const uint8_t *mac) {
  if (address == 0) {
    return;
  }
  struct neighbour *entry = find(address);
  if (!entry) {
    entry = &neighbours[oldest++ % NEIGHBOURS];
    entry->address = address;
  }
  memcpy(entry->mac, mac, LAN_ADDRESS_SIZE);
}

const uint8_t *arp_resolve(uint32_t address) {
  if (address == 0) {
    return NULL;
  }
  struct neighbour *entry = find(address);
  if (!entry) {
    send(REQUEST, ether_broadcast, address);
  }
  return entry ? entry->mac : NULL;
}

void arp_input(const uint8_t *data, size_t length) {
  const struct arp *arp = (const void *)data;
  if (length < sizeof *arp || arp->hardware != ETHERNET || arp->protocol != ETHER_TYPE_IP ||
      net.address == 0 || arp->target != net.address) {
    return;
  }
  arp_learn(arp->sender, arp->sender_mac);
  if (arp->operation == REQUEST) {
    send(REPLY, arp->sender_mac, arp->sender);
  }
}
