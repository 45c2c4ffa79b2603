/*
 * Takes an address by DHCP, answers ping and serves a status page. It also echoes UART0. An LED is lit
 * by its button or from the page. Everything happens in interrupts; in between, the CPU sleeps.
 */
#include "http.h"
#include "irq.h"
#include "net.h"
#include "print.h"
#include "system.h"
#include "uart.h"

#define TELNET_PORT 23
#define DHCP_PATIENCE_TICKS (3 * NET_TICKS_PER_SECOND)

/* The default board has its LEDs on PA0 and PA1, and two buttons on PA2 and PA3. */
#define LEDS 0x3
#define BUTTON_SHIFT 2

extern const char page[], page_end[];
/* To put several of these boards on one network, patch it in the ROM of each. */
const uint8_t mac_address[LAN_ADDRESS_SIZE] = {0x02, 0x00, 0x00, 0x91, 0x40, 0x03};

static uint32_t leds, switched_leds, led_buttons, link_up_tick;
static uint32_t buttons(void);

static const char *link_mode(void) {
  static const char *const modes[2][2] = {{"10 Mbit/s, half duplex", "10 Mbit/s, full duplex"},
                                          {"100 Mbit/s, half duplex", "100 Mbit/s, full duplex"}};
  return lan_status.link ? modes[lan_status.fast][lan_status.full_duplex] : "down";
}

static size_t status_json(char *buffer, size_t size) {
  const uint8_t *mac = net.mac;
  return format(buffer, size,
                "{\"uptime\":%u,\"mhz\":%u,\"requests\":%u,\"leds\":%u,\"link\":\"%s\","
                "\"mac\":\"%02x:%02x:%02x:%02x:%02x:%02x\",\"address\":\"" IP_FORMAT "\","
                "\"gateway\":\"" IP_FORMAT "\",\"received\":%u,\"sent\":%u,\"pings\":%u,"
                "\"overflowed\":%u,\"damaged\":%u,\"filtered\":%u,\"buttons\":%u}\n",
                net.ticks / NET_TICKS_PER_SECOND, CPU_HZ / 1000000, http_requests, leds,
                link_mode(), mac[0], mac[1], mac[2], mac[3], mac[4], mac[5], IP_PARTS(net.address),
                IP_PARTS(net.gateway), lan_status.received, lan_status.sent, net.pings,
                lan_status.overflowed, lan_status.damaged, lan_status.filtered, buttons());
}

/* A bit for each button. The third is on INT6, whose request flag comes back while it is high. */
static uint32_t buttons(void) {
  irq_external_clear(IRQ_INT6);
  return led_buttons | (EIRR & EIRR_ER6 ? 4 : 0);
}

static void update_leds(void) {
  leds = switched_leds | led_buttons;
  PADR = leds;
}

static void toggle_led0(void) {
  switched_leds ^= 1;
  update_leds();
}

static void toggle_led1(void) {
  switched_leds ^= 2;
  update_leds();
}

/* The page ends with the current status, so that it can show it without a second request. */
static size_t page_ending(char *buffer, size_t size) {
  size_t length = format(buffer, size, "<script>show(");
  length += status_json(buffer + length, size - length);
  return length + format(buffer + length, size - length, ")</script>\n</html>\n");
}

static const struct http_resource resources[] = {
    {"/", "text/html; charset=utf-8", page, page_end, page_ending, NULL},
    {"/status.json", "application/json", NULL, NULL, status_json, NULL},
    {"/led0/toggle", "application/json", NULL, NULL, status_json, toggle_led0},
    {"/led1/toggle", "application/json", NULL, NULL, status_json, toggle_led1},
    {0},
};

static void set_filters(void) {
  lan_filter_ports(0, LAN_DROP, LAN_TCP, TELNET_PORT, TELNET_PORT);
  lan_filter_ports(1, LAN_PASS, LAN_TCP, HTTP_PORT, HTTP_PORT);
  lan_filter_ports(2, LAN_PASS, LAN_UDP, DHCP_CLIENT_PORT, DHCP_CLIENT_PORT);
  lan_filter_ports(3, LAN_PASS, LAN_ICMP, ICMP_ECHO_REQUEST, 0);
  lan_filter_type(0, LAN_PASS, ETHER_TYPE_ARP);
  lan_filter_drop_others();
}

static void link_changed(void) {
  link_up_tick = net.ticks;
  print("link: %s\n", link_mode());
}

static void bound(void) {
  print("DHCP: address " IP_FORMAT ", gateway " IP_FORMAT "\n", IP_PARTS(net.address),
        IP_PARTS(net.gateway));
  print("serving HTTP on port %u\n", HTTP_PORT);
}

/* For a network with no DHCP server, such as a bare TAP device. DHCP goes on trying. */
static void fall_back(void) {
  if (net.address == 0 && lan_status.link && net.ticks - link_up_tick == DHCP_PATIENCE_TICKS) {
    net.address = IP_ADDRESS(10, 0, 2, 15);
    net.mask = IP_ADDRESS(255, 255, 255, 0);
    net.gateway = IP_ADDRESS(10, 0, 2, 2);
    print("DHCP: no answer yet, so using " IP_FORMAT "\n", IP_PARTS(net.address));
  }
}

/* Enter prints the status. */
static void on_key(void) {
  static int previous;
  int key = uart_poll(0);
  if (key == '\r' || (key == '\n' && previous != '\r')) {
    print("\nup %u s, address " IP_FORMAT ", %u requests, %u pings, %u frames filtered\n",
          net.ticks / NET_TICKS_PER_SECOND, IP_PARTS(net.address), http_requests, net.pings,
          lan_status.filtered);
  } else if (key >= 0 && key != '\n') {
    uart_put(0, key);
  }
  previous = key;
}

static void on_button(void) {
  led_buttons = PADR >> BUTTON_SHIFT & LEDS;
  update_leds();
  irq_external_clear(IRQ_GPIO);
}

static void start_panel(void) {
  PACR = PACR_INTEN | PACR_PADIR(LEDS);
  irq_attach(IRQ_GPIO, IRQ_LEVEL_LOWEST, on_button);
  irq_external_enable(IRQ_GPIO, IRQ_HIGH);
  ELVR |= ELVR_L6(IRQ_HIGH);
  irq_attach(IRQ_UART_RX0, IRQ_LEVEL_LOWEST, on_key);
  uart_interrupt_on_receive(0);
}

int main(void) {
  print("MB91403 web demo at %u MHz\n", CPU_HZ / 1000000);
  net_init(mac_address);
  set_filters();
  net_on_link_change(link_changed);
  net_on_tick(fall_back);
  dhcp_start(bound);
  http_serve(resources);
  net_start();
  start_panel();
  for (;;) {
    system_sleep();
  }
}
