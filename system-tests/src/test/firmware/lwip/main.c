/* Joins lwIP to the kit's MAC driver, takes an address by DHCP, and serves the two streams. */
#include "bytes.h"
#include "irq.h"
#include "lan.h"
#include "lwip/dhcp.h"
#include "lwip/etharp.h"
#include "lwip/init.h"
#include "lwip/timeouts.h"
#include "netif/ethernet.h"
#include "streams.h"
#include "timer.h"

#define TICK_MILLISECONDS 10

static const uint8_t mac[LAN_ADDRESS_SIZE] = {0x02, 0x00, 0x00, 0x91, 0x40, 0x04};
static struct netif interface;
static u32_t milliseconds;

u32_t sys_now(void) { return milliseconds; }

static err_t output(struct netif *unused, struct pbuf *chain) {
  static struct lan_frame frame;
  (void)unused;
  frame.length = pbuf_copy_partial(chain, frame.bytes, LAN_LONGEST, 0);
  lan_send(&frame);
  return ERR_OK;
}

static err_t set_up(struct netif *netif) {
  netif->output = etharp_output;
  netif->linkoutput = output;
  netif->mtu = LAN_LONGEST - SIZEOF_ETH_HDR;
  netif->flags = NETIF_FLAG_BROADCAST | NETIF_FLAG_ETHARP | NETIF_FLAG_ETHERNET;
  netif->hwaddr_len = sizeof mac;
  memcpy(netif->hwaddr, mac, sizeof mac);
  return ERR_OK;
}

static void status_changed(struct netif *netif) {
  if (!ip4_addr_isany_val(*netif_ip4_addr(netif))) {
    print("lwIP %s at %s\n", LWIP_VERSION_STRING, ip4addr_ntoa(netif_ip4_addr(netif)));
  }
}

static void request_work(void) { DICR = DICR_DLYI; }

/* All of lwIP runs at the lowest interrupt level, so it is never re-entered. */
static void work(void) {
  DICR = 0;
  (lan_status.link ? netif_set_link_up : netif_set_link_down)(&interface);
  struct lan_frame *frame = lan_receive();
  if (frame) {
    struct pbuf *chain = pbuf_alloc(PBUF_RAW, frame->length, PBUF_POOL);
    if (chain) {
      pbuf_take(chain, frame->bytes, frame->length);
    }
    lan_release();
    if (chain && interface.input(chain, &interface) != ERR_OK) {
      pbuf_free(chain);
    }
    request_work();
  }
}

static void tick(void) {
  timer_clear(0);
  milliseconds += TICK_MILLISECONDS;
  sys_check_timeouts();
}

int main(void) {
  lan_init(mac);
  lwip_init();
  netif_add_noaddr(&interface, NULL, set_up, ethernet_input);
  netif_set_default(&interface);
  netif_set_status_callback(&interface, status_changed);
  netif_set_up(&interface);
  dhcp_start(&interface);
  streams_listen();

  irq_attach(IRQ_DELAYED, IRQ_LEVEL_LOWEST, work);
  irq_attach(IRQ_TIMER0, IRQ_LEVEL_LOWEST, tick);
  timer_start(0, 1000 / TICK_MILLISECONDS);
  lan_start(request_work);
  for (;;) {
    system_sleep();
  }
}
