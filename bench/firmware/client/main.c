/*
 * Puts the web demo under load from a second board: it keeps CONNECTIONS requests for the page under
 * way, and prints a checksum of the replies now and then. The cable loses nothing, so its TCP only
 * resends a SYN, for the time before the server is up.
 */
#include "net.h"
#include "print.h"
#include "system.h"

#define CONNECTIONS 4
#define SERVER IP_ADDRESS(10, 0, 2, 15)
#define HTTP_PORT 80
#define FIRST_PORT 1024
#define PORTS 4096

enum { FIN = 1, SYN = 2, ACK = 16 };

struct segment {
  uint16_t from_port, to_port;
  uint32_t sequence, acknowledged;
  uint8_t header_words, flags;
  uint16_t window, checksum, urgent;
  char data[];
} ON_THE_WIRE;

static struct connection {
  uint16_t port;
  uint32_t sent, received;
  bool open;
} connections[CONNECTIONS];

static const uint8_t mac[LAN_ADDRESS_SIZE] = {0x02, 0x00, 0x00, 0x91, 0x40, 0x04};
static const char request[] = "GET / HTTP/1.0\r\n\r\n";
static uint32_t pages, checksum;

static void send(struct connection *connection, uint8_t flags, size_t length) {
  struct segment *segment = (struct segment *)ip_payload();
  *segment = (struct segment){FIRST_PORT + connection->port, HTTP_PORT, connection->sent,
                              connection->received, 5 << 4, flags, 2920, 0, 0};
  for (size_t i = 0; i < length; i++) {
    segment->data[i] = request[i];
  }
  struct ip_packet packet = {net.address, SERVER, IP_TCP, ip_payload(), sizeof *segment + length};
  segment->checksum = ip_transport_checksum(&packet);
  ip_send(SERVER, IP_TCP, packet.length);
  connection->sent += length;
}

static void connect(struct connection *connection) {
  *connection = (struct connection){.port = (connection->port + CONNECTIONS) % PORTS};
  send(connection, SYN, 0);
}

static void receive(const struct ip_packet *packet) {
  const struct segment *segment = (const struct segment *)packet->data;
  struct connection *connection = &connections[segment->to_port % CONNECTIONS];
  if (segment->to_port != FIRST_PORT + connection->port) {
    return;
  }
  if (segment->flags & SYN) {
    *connection = (struct connection){connection->port, 1, segment->sequence + 1, true};
    send(connection, ACK, sizeof request - 1);
    return;
  }
  size_t length = packet->length - 4 * (segment->header_words >> 4);
  if (segment->sequence != connection->received || (length == 0 && !(segment->flags & FIN))) {
    return;
  }
  checksum = checksum * 31 + segment->checksum;
  connection->received += length + (segment->flags & FIN);
  send(connection, ACK | (segment->flags & FIN), 0);
  if (segment->flags & FIN) {
    if (++pages % 1000 == 0) {
      print("%u pages, checksum %08x\n", pages, checksum);
    }
    connect(connection);
  }
}

static void retry(void) {
  for (int i = 0; i < CONNECTIONS; i++) {
    if (!connections[i].open) {
      connect(&connections[i]);
    }
  }
}

int main(void) {
  for (int i = 0; i < CONNECTIONS; i++) {
    connections[i].port = i;
  }
  net_init(mac);
  net.address = IP_ADDRESS(10, 0, 2, 16);
  net.mask = IP_ADDRESS(255, 255, 255, 0);
  ip_listen(IP_TCP, receive);
  net_on_tick(retry);
  net_start();
  for (;;) {
    system_sleep();
  }
}
