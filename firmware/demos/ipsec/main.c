/*
 * Answers pings that come inside ESP, in transport mode, and drops forged and replayed packets. The
 * keys are published in docs/crypto.md, so they protect nothing.
 */
#include "bytes.h"
#include "esp.h"
#include "net.h"
#include "print.h"
#include "system.h"

#define ICMP_ECHO_REPLY 0

struct ON_THE_WIRE echo {
  uint8_t type, code;
  uint16_t checksum, identifier, sequence;
};

static const uint8_t mac[LAN_ADDRESS_SIZE] = {0x02, 0x00, 0x00, 0x91, 0x40, 0x03};

static struct association inbound = {
    .spi = 0x1001, .cipher_key = "frsim-aes-key-in", .authentication_key = "frsim-hmac-sha1-k-in"};
static struct association outbound = {
    .spi = 0x1002, .cipher_key = "frsim-aes-keyout", .authentication_key = "frsim-hmac-sha1-kout"};

/* Printing is slow, so a flood is reported only in part. */
#define REPORTS_PER_TICK 8
static int reports_left = REPORTS_PER_TICK;

static void allow_reports(void) { reports_left = REPORTS_PER_TICK; }

static bool is_ping(const struct esp_payload *payload) {
  return payload->protocol == IP_ICMP && payload->length >= sizeof(struct echo) &&
         payload->data[0] == ICMP_ECHO_REQUEST && ip_checksum(payload->data, payload->length) == 0;
}

/* The reply is no longer than the request, so it fits. */
static bool answer(uint32_t to, const struct esp_payload *request) {
  struct echo *reply = memcpy(ip_payload() + ESP_PAYLOAD_OFFSET, request->data, request->length);
  reply->type = ICMP_ECHO_REPLY;
  reply->checksum = 0;
  reply->checksum = ip_checksum(reply, request->length);
  size_t length = esp_seal(&outbound, ip_payload(), request->length, IP_ICMP);
  return length > 0 && ip_send(to, IP_ESP, length);
}

static void on_esp(const struct ip_packet *packet) {
  struct esp_payload payload;
  const char *fault = esp_open(&inbound, packet->data, packet->length, &payload);
  if (!fault && !is_ping(&payload)) {
    fault = "not a ping";
  } else if (!fault && !answer(packet->source, &payload)) {
    fault = "cannot reply";
  }
  if (reports_left > 0) {
    reports_left--;
    print(IP_FORMAT ": %s%s\n", IP_PARTS(packet->source), fault ? "dropped, " : "ping answered",
          fault ? fault : "");
  }
}

static void link_changed(void) { print("link %s\n", lan_status.link ? "up" : "down"); }

int main(void) {
  net_init(mac);
  net.address = IP_ADDRESS(10, 0, 2, 15);
  net.mask = IP_ADDRESS(255, 255, 255, 0);
  net.gateway = IP_ADDRESS(10, 0, 2, 2);
  print("MB91403 IPsec demo at " IP_FORMAT ": ESP, SPI 0x%x in, 0x%x out\n", IP_PARTS(net.address),
        inbound.spi, outbound.spi);
  lan_filter_ports(0, LAN_DROP, LAN_ICMP, ICMP_ECHO_REQUEST, 0);
  ip_listen(IP_ESP, on_esp);
  net_on_tick(allow_reports);
  net_on_link_change(link_changed);
  net_start();
  for (;;) {
    system_sleep();
  }
}
