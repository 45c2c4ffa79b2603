/*
 * Keeps the timers, DMA, UART0 and the MAC busy for ever, and folds all that it sees, with the time
 * at which it saw it, into one number. That number goes out in every frame and on UART0, so any
 * difference between two runs soon shows everywhere. Frames and bytes from outside join in.
 */
#include "dma.h"
#include "irq.h"
#include "lan.h"
#include "system.h"
#include "timer.h"
#include "uart.h"

#define WORDS 64
#define HASH_PRIME 16777619

static const uint8_t mac[LAN_ADDRESS_SIZE] = {0x02, 0x00, 0x00, 0x91, 0x40, 0x05};
static uint32_t here[WORDS], there[WORDS];
static struct lan_frame outgoing;

volatile uint32_t digest = 1, ticks, rounds;

static void mix(uint32_t value) { digest = (digest ^ value ^ TMR0 << 16) * HASH_PRIME; }

static void on_timer0(void) {
  timer_clear(0);
  mix(++ticks);
}

static void on_timer1(void) {
  timer_clear(1);
  if (SSR0 & SSR0_TDRE) {
    SODR0 = 'a' + (digest >> 28);
  }
}

static void on_byte(void) { mix(uart_poll(0)); }

static void exchange_frames(void) {
  for (struct lan_frame *frame; (frame = lan_receive()); lan_release()) {
    mix(frame->length ^ frame->bytes[frame->length - 1] << 11);
  }
  outgoing.length = LAN_SHORTEST + (digest >> 23);
  outgoing.bytes[outgoing.length - 1] = digest >> 8;
  lan_send(&outgoing);
}

int main(void) {
  lan_init(mac);
  lan_filter_type(0, LAN_DROP, 0x88B6);
  DLCR5 = DLCR5_AM(3);
  lan_start(NULL);
  irq_attach(IRQ_TIMER0, 18, on_timer0);
  irq_attach(IRQ_TIMER0 + 1, 24, on_timer1);
  irq_attach(IRQ_UART_RX0, 22, on_byte);
  timer_start(0, 7001);
  timer_start(1, 12007);
  uart_interrupt_on_receive(0);
  for (;; rounds++) {
    here[rounds % WORDS] = digest;
    dma_copy(3, there, here, 1 + digest % WORDS);
    mix(there[(digest >> 8) % WORDS]);
    exchange_frames();
    if (rounds % 8 == 0) {
      system_sleep();
    }
  }
}
