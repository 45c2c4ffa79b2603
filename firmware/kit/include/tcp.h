/*
 * A TCP server for one port, made for requests and replies. Incoming data goes straight to a handler,
 * and a reply is sent from where it lies, in ROM or RAM, so TCP itself buffers nothing.
 */
#ifndef KIT_TCP_H
#define KIT_TCP_H

#include "net.h"

/* A connection is a number below TCP_CONNECTIONS, to index your own state with. */
enum { TCP_CONNECTIONS = 24, TCP_PIECES = 3 };

struct tcp_piece {
  const void *data;
  size_t length;
};

struct tcp_service {
  uint16_t port;
  void (*opened)(int connection);
  void (*received)(int connection, const uint8_t *data, size_t length);
};

/* Call it once. The service must outlive the call. */
void tcp_serve(const struct tcp_service *service);

/*
 * From the received handler: sends the pieces in order and closes. They must stay unchanged until
 * this connection's number is opened again. Data that arrives afterwards is discarded.
 */
void tcp_reply(int connection, const struct tcp_piece pieces[TCP_PIECES]);

#endif
