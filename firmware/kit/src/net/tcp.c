/*
 * The passive side of TCP (RFC 9293). What we send is counted in positions from our first sequence
 * number: SYN is 0, the reply follows, and FIN is last. After a time-out all is sent again from the
 * first position not acknowledged; segments that come out of order are dropped.
 */
#include "tcp.h"

#include "bytes.h"

#define OUR_MSS 1460
#define DEFAULT_MSS 536
#define OUR_WINDOW (2 * OUR_MSS) /* what the MAC's own buffer holds */
#define MOST_IN_FLIGHT (4 * OUR_MSS)
#define FIRST_TIMEOUT_TICKS 3
#define MOST_TIMEOUTS 8
#define IDLE_TICKS (30 * NET_TICKS_PER_SECOND)

enum { FIN = 1, SYN = 2, RST = 4, PSH = 8, ACK = 16 };
enum { OPTION_END, OPTION_PAD, OPTION_MSS, OPTION_MSS_SIZE = 4 };

struct ON_THE_WIRE tcp_header {
  uint16_t source, destination;
  uint32_t sequence, acknowledged;
  uint8_t words_shifted, flags;
  uint16_t window, checksum, urgent;
};

static struct connection {
  bool used, closing, peer_closed, owes_ack;
  uint32_t peer;
  uint16_t peer_port, peer_window, peer_mss;
  uint32_t expected, first_sequence;
  uint32_t acknowledged, next, highest, end; /* positions */
  uint32_t heard_tick, retry_tick, timeouts;
  struct tcp_piece pieces[TCP_PIECES];
} connections[TCP_CONNECTIONS];

static const struct tcp_service *service;
static uint32_t sequence_clock;

static uint32_t least(uint32_t a, uint32_t b) { return a < b ? a : b; }

/* Sends the header given and the length bytes that already follow it in the outgoing payload. */
static void transmit(uint32_t to, struct tcp_header header, size_t length) {
  struct ip_packet packet = {net.address, to, IP_TCP, ip_payload(), sizeof header + length};
  struct tcp_header *out = (void *)packet.data;
  header.words_shifted = (sizeof header + (header.flags & SYN ? OPTION_MSS_SIZE : 0)) / 4 << 4;
  header.window = header.flags & RST ? 0 : OUR_WINDOW;
  *out = header;
  out->checksum = ip_transport_checksum(&packet);
  ip_send(to, IP_TCP, packet.length);
}

static void send_segment(struct connection *c, uint32_t position, uint8_t flags, size_t length) {
  c->owes_ack = false;
  transmit(c->peer,
           (struct tcp_header){.source = service->port,
                               .destination = c->peer_port,
                               .sequence = c->first_sequence + position,
                               .acknowledged = c->expected,
                               .flags = flags | ACK},
           length);
}

static void refuse(uint32_t peer, const struct tcp_header *in, size_t length) {
  struct tcp_header out = {.source = in->destination, .destination = in->source, .flags = RST};
  if (in->flags & ACK) {
    out.sequence = in->acknowledged;
  } else {
    out.acknowledged = in->sequence + length + !!(in->flags & SYN) + !!(in->flags & FIN);
    out.flags |= ACK;
  }
  transmit(peer, out, 0);
}

static void gather(const struct connection *c, uint8_t *to, uint32_t offset, uint32_t length) {
  for (const struct tcp_piece *piece = c->pieces; length > 0; piece++) {
    uint32_t skipped = least(offset, piece->length);
    uint32_t taken = least(length, piece->length - skipped);
    memcpy(to, (const uint8_t *)piece->data + skipped, taken);
    offset -= skipped;
    to += taken;
    length -= taken;
  }
}

/* Sends what the window allows. A window probe sends one byte even if it is closed. */
static void send_pending(struct connection *c, bool probing) {
  uint8_t *body = ip_payload() + sizeof(struct tcp_header);
  uint32_t limit = c->acknowledged + (c->peer_window ? least(c->peer_window, MOST_IN_FLIGHT) : probing);
  if (c->next == 0) {
    memcpy(body, (const uint8_t[]){OPTION_MSS, OPTION_MSS_SIZE, OUR_MSS >> 8, OUR_MSS & 255}, 4);
    send_segment(c, c->next++, SYN, OPTION_MSS_SIZE);
  }
  while (c->closing && c->next < c->end && (c->next < limit || c->next == c->end - 1)) {
    uint32_t room = c->next < limit ? least(limit - c->next, c->peer_mss) : 0;
    uint32_t length = least(room, c->end - 1 - c->next);
    bool last = c->next + length == c->end - 1;
    gather(c, body, c->next - 1, length);
    send_segment(c, c->next, last ? FIN | PSH : 0, length);
    c->next += length + last;
  }
  if (c->next > c->highest) {
    c->highest = c->next;
  }
  if (c->owes_ack) {
    send_segment(c, c->highest, 0, 0);
  }
}

static void restart_timer(struct connection *c) {
  c->timeouts = 0;
  c->retry_tick = net.ticks + FIRST_TIMEOUT_TICKS;
}

static bool is_all_acknowledged(const struct connection *c) { return c->acknowledged == c->end; }

/* As in TIME-WAIT: kept only to answer a repeated FIN, and given up when the room is needed. */
static bool is_finished(const struct connection *c) {
  return c->peer_closed && c->closing && is_all_acknowledged(c);
}

static struct connection *find(uint32_t peer, uint16_t port) {
  for (struct connection *c = connections; c < connections + TCP_CONNECTIONS; c++) {
    if (c->used && c->peer == peer && c->peer_port == port) {
      return c;
    }
  }
  return NULL;
}

static struct connection *find_room(void) {
  struct connection *oldest = NULL;
  for (struct connection *c = connections; c < connections + TCP_CONNECTIONS; c++) {
    if (!c->used) {
      return c;
    }
    if (is_finished(c) && (!oldest || (int32_t)(c->first_sequence - oldest->first_sequence) < 0)) {
      oldest = c;
    }
  }
  return oldest;
}

static uint16_t offered_mss(const uint8_t *at, const uint8_t *end) {
  while (at + OPTION_MSS_SIZE <= end && *at != OPTION_END) {
    if (*at == OPTION_MSS && (at[2] | at[3])) {
      return least(at[2] << 8 | at[3], OUR_MSS);
    }
    at += *at == OPTION_PAD || at[1] < 2 ? 1 : at[1];
  }
  return DEFAULT_MSS;
}

/* With no room the SYN is dropped, and the peer tries again. */
static void accept(uint32_t peer, const struct tcp_header *in, const uint8_t *data) {
  struct connection *c = find_room();
  if (c) {
    sequence_clock += 0x10000;
    *c = (struct connection){.used = true,
                             .peer = peer,
                             .peer_port = in->source,
                             .peer_mss = offered_mss((const uint8_t *)(in + 1), data),
                             .expected = in->sequence + 1,
                             .first_sequence = sequence_clock,
                             .end = 1,
                             .heard_tick = net.ticks};
    restart_timer(c);
    service->opened(c - connections);
    send_pending(c, false);
  }
}

static void take_acknowledgement(struct connection *c, const struct tcp_header *in) {
  uint32_t position = in->acknowledged - c->first_sequence;
  if (position < c->acknowledged || position > c->highest) {
    return;
  }
  /* A peer that answers probes is alive, however long it keeps its window closed. */
  if (position > c->acknowledged || in->window == 0) {
    restart_timer(c);
  }
  c->acknowledged = position;
  if (c->next < position || (in->window == 0 && position + 1 < c->end)) {
    c->next = position;
  }
  c->peer_window = in->window;
}

static void take_data(struct connection *c, const struct tcp_header *in, const uint8_t *data,
                      size_t length) {
  uint32_t known = c->expected - in->sequence;
  c->owes_ack = length > 0 || in->flags & FIN || (int32_t)known > 0;
  if (known > length || c->peer_closed) {
    return;
  }
  c->expected += length - known;
  if (length > known && !c->closing) {
    service->received(c - connections, data + known, length - known);
  }
  if (in->flags & FIN) {
    c->expected++;
    c->peer_closed = true;
    /* No request can arrive after the peer's FIN, so close with an empty reply. */
    tcp_reply(c - connections, (const struct tcp_piece[TCP_PIECES]){0});
  }
}

static void tcp_input(const struct ip_packet *packet) {
  const struct tcp_header *in = (void *)packet->data;
  size_t header_size = 4 * (in->words_shifted >> 4);
  if (header_size < sizeof *in || header_size > packet->length || ip_transport_checksum(packet)) {
    return;
  }
  const uint8_t *data = packet->data + header_size;
  size_t length = packet->length - header_size;
  bool served = in->destination == service->port;
  bool opening = (in->flags & (SYN | ACK | RST)) == SYN;
  struct connection *c = served ? find(packet->source, in->source) : NULL;
  if (c && opening && is_finished(c)) {
    c->used = false;
    c = NULL;
  }

  if (in->flags & RST) {
    if (c && in->sequence - c->expected < OUR_WINDOW) {
      c->used = false;
    }
  } else if (!c && served && opening) {
    accept(packet->source, in, data);
  } else if (!c) {
    refuse(packet->source, in, length);
  } else if (in->flags & SYN) {
    c->next = c->acknowledged ? c->next : 0;
    c->owes_ack = true;
    send_pending(c, false);
  } else if (in->flags & ACK) {
    take_acknowledgement(c, in);
    if (c->acknowledged == 0) {
      refuse(packet->source, in, length);
      return;
    }
    c->heard_tick = net.ticks;
    take_data(c, in, data, length);
    send_pending(c, false);
  }
}

static void abort_connection(struct connection *c) {
  if (!is_finished(c)) {
    send_segment(c, c->highest, RST, 0);
  }
  c->used = false;
}

static void tick(void) {
  for (struct connection *c = connections; c < connections + TCP_CONNECTIONS; c++) {
    if (!c->used) {
      continue;
    }
    bool overdue = !is_all_acknowledged(c) && (int32_t)(net.ticks - c->retry_tick) >= 0;
    if (net.ticks - c->heard_tick > IDLE_TICKS || (overdue && c->timeouts == MOST_TIMEOUTS)) {
      abort_connection(c);
    } else if (overdue) {
      c->retry_tick = net.ticks + (FIRST_TIMEOUT_TICKS << least(++c->timeouts, 4));
      c->next = c->acknowledged;
      send_pending(c, true);
    }
  }
}

void tcp_serve(const struct tcp_service *new_service) {
  service = new_service;
  ip_listen(IP_TCP, tcp_input);
  net_on_tick(tick);
}

void tcp_reply(int connection, const struct tcp_piece pieces[TCP_PIECES]) {
  struct connection *c = &connections[connection];
  if (!c->closing) {
    c->closing = true;
    c->end++;
    for (int i = 0; i < TCP_PIECES; i++) {
      c->pieces[i] = pieces[i];
      c->end += pieces[i].length;
    }
    restart_timer(c);
  }
}
