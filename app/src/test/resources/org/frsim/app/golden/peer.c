/*
 * Board ID of two. It takes an address by DHCP, then trades datagrams with its peer, and at each tick
 * sends a character on UART1 and toggles PA0. Everything that it receives goes into a hash together
 * with the main loop's count, so the output shows any difference in when something arrived.
 */
#include "gpio.h"
#include "net.h"
#include "print.h"
#include "system.h"
#include "uart.h"

#define PORT 7
#define LAST_TICK 8

static const uint8_t mac[LAN_ADDRESS_SIZE] = {2, 0, 0, 0, 0, ID};
static volatile uint32_t iterations;
uint32_t hash = ID, datagrams, characters, edges;

static void mix(uint32_t value) { hash = hash * 33 + value + iterations; }

static void send(void) {
  for (uint32_t rounds = hash & 0x3FF; rounds > 0; rounds--) {
    mix(rounds);
  }
  size_t length = 4 + (hash >> 8 & 0x1F);
  for (size_t i = 0; i < length; i++) {
    udp_payload()[i] = hash >> i % 4 * 8;
  }
  udp_send(net.address ^ 15 ^ 16, PORT, PORT, length);
}

__attribute__((noinline)) void received(const struct ip_packet *datagram, uint16_t from_port) {
  mix(from_port + ip_checksum(datagram->data, datagram->length));
  if (++datagrams % 16 != 0) {
    send();
  }
}

static void pin_changed(unsigned levels) {
  edges++;
  mix(levels);
}

static void bound(void) { print("address " IP_FORMAT "\n", IP_PARTS(net.address)); }

__attribute__((noinline)) void tick(void) {
  print("tick %u: %u datagrams, %u characters, %u edges, hash %08x\n", net.ticks, datagrams,
        characters, edges, hash);
  uart_put(1, 'a' + net.ticks);
  gpio_write(GPIO_PA(0), net.ticks & 1);
  if (net.address != 0) {
    send();
  }
  if (ID == 1 && net.ticks == LAST_TICK) {
    uart_flush(0);
    system_exit(7);
  }
}

int main(void) {
  uart_init(1, 115200);
  gpio_output(GPIO_PA(0));
  gpio_input(GPIO_PA(2));
  gpio_on_change(pin_changed);
  net_init(mac);
  udp_listen(PORT, received);
  net_on_tick(tick);
  dhcp_start(bound);
  net_start();
  for (;;) {
    iterations++;
    int character = uart_poll(1);
    if (character >= 0) {
      characters++;
      mix(character);
    }
    if (ID == 2) {
      system_sleep();
    }
  }
}
