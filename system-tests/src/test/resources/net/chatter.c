/*
 * Board ID of two. Each sends its peer a datagram at every tick and for every one received, after
 * work whose length depends on the data. Each datagram holds how far the main loop has counted, so
 * a capture shows any difference in when an interrupt was taken.
 */
#include "net.h"
#include "system.h"

#define PORT 7 /* Echo: a port where Wireshark takes any bytes as sound. */
#define PEER IP_ADDRESS(10, 0, 2, 3 - ID + 100)

static const uint8_t mac[LAN_ADDRESS_SIZE] = {2, 0, 0, 0, 0, ID};
static volatile uint32_t turns;
static uint32_t hash = ID;

static void send(void) {
  for (uint32_t rounds = hash & 0x3FF; rounds > 0; rounds--) {
    hash = hash * 33 + turns + rounds;
  }
  size_t length = 4 + (hash >> 8 & 0x1FF);
  for (size_t i = 0; i < length; i++) {
    udp_payload()[i] = hash >> i % 4 * 8;
  }
  udp_send(PEER, PORT, PORT, length);
}

static void received(const struct ip_packet *datagram, uint16_t from_port) {
  (void)from_port;
  hash += ip_checksum(datagram->data, datagram->length);
  send();
}

int main(void) {
  net_init(mac);
  net.address = IP_ADDRESS(10, 0, 2, ID + 100);
  net.mask = IP_ADDRESS(255, 255, 255, 0);
  udp_listen(PORT, received);
  net_on_tick(send);
  net_start();
  for (;;) {
    turns++;
    if (ID == 2) {
      system_sleep();
    }
  }
}
