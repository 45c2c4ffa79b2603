/*
 * Receives FRAMES full-size frames, which carry their number in their last whole word, and fails if
 * one is missing. It uses the MAC's interrupt and DMA, or with POLLED neither.
 */
#include "irq.h"
#include "lan.h"
#include "print.h"
#include "system.h"

#define WORDS ((LAN_LONGEST + 3) / 4)

static const uint8_t mac[LAN_ADDRESS_SIZE] = {0x02, 0x00, 0x00, 0x91, 0x40, 0x03};
static uint32_t count;

static void check(const struct lan_frame *frame) {
  if (frame->length != LAN_LONGEST || ((const uint32_t *)frame->bytes)[WORDS - 2] != count) {
    system_exit(1);
  }
  if (++count == FRAMES) {
    system_exit(0);
  }
}

#ifdef POLLED
static _Noreturn void receive(void) {
  static struct lan_frame frame;
  DLCR6 = 0;
  print("ready\n");
  for (;;) {
    while (DLCR5 & DLCR5_BUF_EMP) {
    }
    frame.length = BMPR8;
    uint32_t *to = (uint32_t *)frame.bytes;
#pragma GCC unroll 4
    for (int i = 0; i < WORDS; i++) {
      to[i] = BMPR8;
    }
    check(&frame);
  }
}
#else
static void drain(void) {
  for (struct lan_frame *frame; (frame = lan_receive()); lan_release()) {
    check(frame);
  }
}

static _Noreturn void receive(void) {
  lan_start(drain);
  print("ready\n");
  for (;;) {
    system_sleep();
  }
}
#endif

int main(void) {
  lan_init(mac);
  while (!(SMI_STATUS & SMI_STATUS_LINK_STATUS)) {
  }
  receive();
}
