/* A DHCP client (RFC 2131). It always broadcasts, so it renews as in the REBINDING state. */
#include "bytes.h"
#include "net.h"

#define SERVER_PORT 67
#define BOOT_REQUEST 1
#define BOOT_REPLY 2
#define ETHERNET 1
#define COOKIE 0x63825363
#define LONGEST_WAIT_SECONDS 16
#define MOST_REQUESTS 4
#define LONGEST_LEASE_SECONDS (365 * 24 * 3600)

enum { DISCOVER = 1, OFFER, REQUEST, ACK = 5, NAK };
enum { PAD, MASK, ROUTER = 3, WANTED = 50, LEASE, TYPE = 53, SERVER, PARAMETERS, END = 255 };

struct ON_THE_WIRE message {
  uint8_t operation, hardware, hardware_size, hops;
  uint32_t transaction;
  uint16_t seconds, flags;
  uint32_t client, offered, next_server, relay;
  uint8_t client_mac[16], server_name[64], file[128];
  uint32_t cookie;
  uint8_t options[60]; /* pads a request to the 300 bytes of BOOTP */
};

static enum { IDLE, SELECTING, REQUESTING, BOUND, RENEWING } state;
static void (*on_bound)(void);
static uint32_t transaction, offered, server, last_bound;
static uint32_t next_tick, expiry_tick, attempts;

static uint8_t *put_option(uint8_t *at, uint8_t code, const void *value, uint8_t size) {
  *at++ = code;
  *at++ = size;
  return (uint8_t *)memcpy(at, value, size) + size;
}

/* The first four bytes of an option, as a number; 0 if it is absent. */
static uint32_t option(const struct ip_packet *datagram, uint8_t code) {
  const uint8_t *end = datagram->data + datagram->length;
  const uint8_t *at = datagram->data + offsetof(struct message, options);
  while (at + 2 <= end && *at != END) {
    if (*at == code && at + 2 + at[1] <= end) {
      uint32_t value = 0;
      for (int i = 0; i < at[1] && i < 4; i++) {
        value = value << 8 | at[2 + i];
      }
      return value;
    }
    at += *at == PAD ? 1 : 2 + at[1];
  }
  return 0;
}

static void send(void) {
  struct message *message = memset(udp_payload(), 0, sizeof *message);
  message->operation = BOOT_REQUEST;
  message->hardware = ETHERNET;
  message->hardware_size = LAN_ADDRESS_SIZE;
  message->transaction = transaction;
  message->client = state == RENEWING ? net.address : 0;
  message->cookie = COOKIE;
  memcpy(message->client_mac, net.mac, LAN_ADDRESS_SIZE);

  uint8_t type = state == SELECTING ? DISCOVER : REQUEST;
  uint8_t *at = put_option(message->options, TYPE, &type, 1);
  if (state == REQUESTING) {
    at = put_option(at, WANTED, &offered, sizeof offered);
    at = put_option(at, SERVER, &server, sizeof server);
  }
  *put_option(at, PARAMETERS, (const uint8_t[]){MASK, ROUTER}, 2) = END;

  /* Until we have the lease, the source address is 0.0.0.0, even if a fallback address is set. */
  uint32_t address = net.address;
  net.address = message->client;
  udp_send(IP_BROADCAST, DHCP_CLIENT_PORT, SERVER_PORT, sizeof *message);
  net.address = address;

  uint32_t seconds = attempts < 4 ? 1u << attempts : LONGEST_WAIT_SECONDS;
  next_tick = net.ticks + seconds * NET_TICKS_PER_SECOND;
  attempts++;
}

static void enter(int new_state) {
  state = new_state;
  attempts = 0;
  if (state != REQUESTING) {
    memcpy(&transaction, net.mac + 2, sizeof transaction);
    transaction += net.ticks;
  }
  send();
}

static void start_over(void) {
  if (state != SELECTING && state != IDLE) {
    net.address = last_bound = 0;
  }
  enter(SELECTING);
}

static void bind(const struct ip_packet *datagram, uint32_t address) {
  uint32_t seconds = option(datagram, LEASE);
  if (seconds == 0 || seconds > LONGEST_LEASE_SECONDS) {
    seconds = LONGEST_LEASE_SECONDS;
  }
  state = BOUND;
  next_tick = net.ticks + seconds * NET_TICKS_PER_SECOND / 2;
  expiry_tick = net.ticks + seconds * NET_TICKS_PER_SECOND;
  net.address = address;
  net.mask = option(datagram, MASK);
  net.gateway = option(datagram, ROUTER);
  if (address != last_bound && on_bound) {
    on_bound();
  }
  last_bound = address;
}

static void receive(const struct ip_packet *datagram, uint16_t from_port) {
  const struct message *message = (void *)datagram->data;
  if (from_port != SERVER_PORT || datagram->length < offsetof(struct message, options) ||
      message->operation != BOOT_REPLY || message->transaction != transaction ||
      message->cookie != COOKIE || memcmp(message->client_mac, net.mac, LAN_ADDRESS_SIZE) != 0) {
    return;
  }
  uint32_t type = option(datagram, TYPE);
  bool requested = state == REQUESTING || state == RENEWING;
  if (type == OFFER && state == SELECTING) {
    offered = message->offered;
    server = option(datagram, SERVER);
    enter(REQUESTING);
  } else if (type == ACK && requested) {
    bind(datagram, message->offered);
  } else if (type == NAK && requested) {
    /* Restart at the next tick, so that a server that refuses its own offers cannot cause a busy loop. */
    state = REQUESTING;
    attempts = MOST_REQUESTS;
    next_tick = net.ticks + 1;
  }
}

static bool is_past(uint32_t tick) { return (int32_t)(net.ticks - tick) >= 0; }

static void tick(void) {
  if (state == IDLE) {
    return;
  }
  if ((state == RENEWING && is_past(expiry_tick)) ||
      (state == REQUESTING && attempts >= MOST_REQUESTS && is_past(next_tick))) {
    start_over();
  } else if (state == BOUND && is_past(next_tick)) {
    enter(RENEWING);
  } else if (is_past(next_tick)) {
    send();
  }
}

/* The cable may now lead to another network. The old address is used until a server answers. */
static void link_changed(void) {
  state = IDLE;
  if (lan_status.link) {
    start_over();
  }
}

void dhcp_start(void (*bound)(void)) {
  on_bound = bound;
  udp_listen(DHCP_CLIENT_PORT, receive);
  net_on_tick(tick);
  net_on_link_change(link_changed);
}
