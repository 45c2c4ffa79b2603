#include "streams.h"

#include "lwip/tcp.h"
#include "print.h"

#define SINK_PORT 5001
#define SOURCE_PORT 5002
#define SOURCE_BYTES 10000000
#define CRC_POLYNOMIAL 0xEDB88320

static uint32_t crc_table[256], crc, received;
static uint32_t block[TCP_MSS / 4], block_bytes, state, left;

static err_t sink_receive(void *unused, struct tcp_pcb *pcb, struct pbuf *chain, err_t error) {
  (void)unused, (void)error;
  if (!chain) {
    char line[32];
    size_t length = format(line, sizeof line, "%u %08x\n", received, ~crc);
    LWIP_ASSERT("answer", tcp_write(pcb, line, length, TCP_WRITE_FLAG_COPY) == ERR_OK);
    return tcp_close(pcb);
  }
  uint32_t sum = crc;
  for (struct pbuf *part = chain; part; part = part->next) {
    for (const uint8_t *at = part->payload, *end = at + part->len; at < end; at++) {
      sum = crc_table[(sum ^ *at) & 0xFF] ^ sum >> 8;
    }
  }
  crc = sum;
  received += chain->tot_len;
  tcp_recved(pcb, chain->tot_len);
  pbuf_free(chain);
  return ERR_OK;
}

static err_t sink_accept(void *unused, struct tcp_pcb *pcb, err_t error) {
  (void)unused;
  if (error == ERR_OK) {
    crc = ~0u;
    received = 0;
    tcp_recv(pcb, sink_receive);
  }
  return error;
}

static void next_block(void) {
  block_bytes = left < sizeof block ? left : sizeof block;
  left -= block_bytes;
  for (uint32_t i = 0; i < block_bytes / 4; i++) {
    state ^= state << 13;
    state ^= state >> 17;
    state ^= state << 5;
    block[i] = state;
  }
}

static err_t source_send(void *unused, struct tcp_pcb *pcb, u16_t acknowledged) {
  (void)unused, (void)acknowledged;
  while (block_bytes > 0 && tcp_write(pcb, block, block_bytes, TCP_WRITE_FLAG_COPY) == ERR_OK) {
    next_block();
  }
  if (block_bytes > 0) {
    return ERR_OK;
  }
  tcp_sent(pcb, NULL);
  return tcp_close(pcb);
}

static err_t source_accept(void *unused, struct tcp_pcb *pcb, err_t error) {
  if (error != ERR_OK) {
    return error;
  }
  state = 1;
  left = SOURCE_BYTES;
  next_block();
  tcp_sent(pcb, source_send);
  return source_send(unused, pcb, 0);
}

static void listen_on(u16_t port, tcp_accept_fn accept) {
  struct tcp_pcb *pcb = tcp_new();
  tcp_bind(pcb, IP_ANY_TYPE, port);
  tcp_accept(tcp_listen(pcb), accept);
}

void streams_listen(void) {
  for (uint32_t byte = 0; byte < 256; byte++) {
    uint32_t entry = byte;
    for (int bit = 0; bit < 8; bit++) {
      entry = entry >> 1 ^ (entry & 1 ? CRC_POLYNOMIAL : 0);
    }
    crc_table[byte] = entry;
  }
  listen_on(SINK_PORT, sink_accept);
  listen_on(SOURCE_PORT, source_accept);
}
