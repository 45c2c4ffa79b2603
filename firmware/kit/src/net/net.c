#include "bytes.h"
#include "irq.h"
#include "layers.h"
#include "mb91403.h"
#include "timer.h"

#define TIMER 1

typedef void (*handler_list[MOST_HANDLERS])(void);

struct net_interface net;
const uint8_t ether_broadcast[LAN_ADDRESS_SIZE] = {0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF};

static struct lan_frame outgoing;
static handler_list tick_handlers, link_handlers;
static bool link_was_up;

static bool add(handler_list list, void (*handler)(void)) {
  for (int i = 0; i < MOST_HANDLERS; i++) {
    if (!list[i]) {
      list[i] = handler;
      return true;
    }
  }
  return false;
}

static void call_all(handler_list list) {
  for (int i = 0; i < MOST_HANDLERS && list[i]; i++) {
    list[i]();
  }
}

static void ether_input(struct lan_frame *frame) {
  struct ether_header *header = (void *)frame->bytes;
  uint8_t *data = frame->bytes + sizeof *header;
  size_t length = frame->length - sizeof *header;
  if (header->type == ETHER_TYPE_ARP) {
    arp_input(data, length);
  } else if (header->type == ETHER_TYPE_IP) {
    ip_input(data, length, header->source);
  }
}

static void request_work(void) { DICR = DICR_DLYI; }

/* Handles one frame for each interrupt, so that a flood cannot starve other handlers of this level. */
static void work(void) {
  DICR = 0;
  if (link_was_up != lan_status.link) {
    link_was_up = !link_was_up;
    call_all(link_handlers);
  }
  struct lan_frame *frame = lan_receive();
  if (frame) {
    ether_input(frame);
    lan_release();
    request_work();
  }
}

static void tick(void) {
  timer_clear(TIMER);
  net.ticks++;
  call_all(tick_handlers);
}

void net_init(const uint8_t mac[LAN_ADDRESS_SIZE]) {
  memcpy(net.mac, mac, LAN_ADDRESS_SIZE);
  lan_init(mac);
}

void net_start(void) {
  irq_attach(IRQ_DELAYED, IRQ_LEVEL_LOWEST, work);
  irq_attach(IRQ_TIMER0 + TIMER, IRQ_LEVEL_LOWEST, tick);
  timer_start(TIMER, NET_TICKS_PER_SECOND);
  lan_start(request_work);
}

bool net_on_tick(void (*handler)(void)) { return add(tick_handlers, handler); }

bool net_on_link_change(void (*handler)(void)) { return add(link_handlers, handler); }

uint8_t *ether_payload(void) { return outgoing.bytes + sizeof(struct ether_header); }

void ether_send(const uint8_t *to, uint16_t type, size_t length) {
  struct ether_header *header = (void *)outgoing.bytes;
  memcpy(header->destination, to, LAN_ADDRESS_SIZE);
  memcpy(header->source, net.mac, LAN_ADDRESS_SIZE);
  header->type = type;
  outgoing.length = sizeof *header + length;
  lan_send(&outgoing);
}
