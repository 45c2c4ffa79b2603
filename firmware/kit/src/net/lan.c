#include "lan.h"

#include "bytes.h"
#include "irq.h"
#include "system.h"

/* A power of two. Change it with CPPFLAGS = -DLAN_RING_FRAMES=N. */
#ifndef LAN_RING_FRAMES
#define LAN_RING_FRAMES 4
#endif

#define LEVEL 20
#define PHY_ADDRESS 1
#define MDC_DIVIDER 7 /* 2.06 MHz; a PHY takes up to 2.5 */
#define POLL_UNITS 16 /* 5 ms */

#define DAMAGE (DLCR1_RX_ERR | DLCR1_RX_LNG_PKT | DLCR1_RX_SRT_PKT | DLCR1_ALG_ERR | DLCR1_CRC_ERR)
#define ALL_CAUSES 0xFF

#define FLY_BY_TO_MEMORY 2
#define BURST 1
#define DEMAND 2
#define WORDS 2
#define DREQ_HIGH 0x0E
#define FLY_BY_WAITS 2

volatile struct lan_status lan_status;

static struct lan_frame ring[LAN_RING_FRAMES];
static volatile uint32_t filled, released;
static void (*notify_user)(void);

static inline void barrier(void) { __asm__ volatile("" : : : "memory"); }

static void fetch(struct lan_frame *frame) {
  frame->length = BMPR8;
  DMADA0 = (uint32_t)frame->bytes;
  DMACB0 = DMACB0_TYPE(FLY_BY_TO_MEMORY) | DMACB0_MOD(DEMAND) | DMACB0_WS(WORDS) | DMACB0_DASZ(4);
  DMACA0 = DMACA0_DENB | DMACA0_IS(DREQ_HIGH) | DMACA0_BLK(1) | DMACA0_DTC((frame->length + 3) / 4);
  BMPR12 = BMPR12_DMA_RENA;
  while (DMACA0 & DMACA0_DENB) {
  }
  BMPR12 = 0;
  barrier();
}

static void read_link(void) {
  uint32_t status = SMI_STATUS;
  lan_status.link = status & SMI_STATUS_LINK_STATUS;
  lan_status.fast = status & SMI_STATUS_LINK_SPEED;
  lan_status.full_duplex = status & SMI_STATUS_LINK_DUPLEX;
}

static void on_interrupt(void) {
  read_link();
  while (!(DLCR5 & DLCR5_BUF_EMP)) {
    if (filled - released == LAN_RING_FRAMES) {
      /* Frames wait in the MAC until lan_release makes room. */
      DLCR3 = ALL_CAUSES & ~DLCR3_ENA_PKT_RDY;
      break;
    }
    fetch(&ring[filled % LAN_RING_FRAMES]);
    filled++;
    lan_status.received++;
  }
  uint8_t causes = DLCR1;
  DLCR1 = causes;
  lan_status.filtered += (causes & DLCR1_FIL_DROP) != 0;
  lan_status.overflowed += (causes & DLCR1_OVRFLO) != 0;
  lan_status.damaged += (causes & DAMAGE) != 0;
  irq_external_clear(IRQ_LAN);
  if (notify_user) {
    notify_user();
  }
}

void lan_init(const uint8_t address[LAN_ADDRESS_SIZE]) {
  DLCR6 = DLCR6_ENA_DLC;
  DLCR7 = DLCR7_RBNK(0);
  for (int i = 0; i < LAN_ADDRESS_SIZE; i++) {
    ((volatile uint8_t *)DLCR8_ADDRESS)[i] = address[i];
  }
  DLCR7 = DLCR7_RBNK(2) | DLCR7_BYTE_SWAP;

  SMI_MDCDIV = MDC_DIVIDER;
  SMI_PHY_ADD = PHY_ADDRESS;
  SMI_POLLINTVL = POLL_UNITS;

  IOWR0 = IOWR0_IW(FLY_BY_WAITS);
  /* With HRCL at its reset value, any pending interrupt would suspend DMA, even the MAC's own. */
  HRCL = IRQ_LEVEL_HIGHEST;
  DMACR |= DMACR_DMAE;
}

void lan_start(void (*notify)(void)) {
  notify_user = notify;
  DLCR1 = ALL_CAUSES;
  DLCR3 = ALL_CAUSES;
  SMI_INTENABLE = SMI_INTENABLE_LINK_CHANGE;
  DLCR6 = 0;
  irq_attach(IRQ_LAN, LEVEL, on_interrupt);
  irq_external_enable(IRQ_LAN, IRQ_HIGH);
}

struct lan_frame *lan_receive(void) {
  bool empty = filled == released;
  barrier();
  return empty ? NULL : &ring[released % LAN_RING_FRAMES];
}

void lan_release(void) {
  barrier();
  released++;
  DLCR3 = ALL_CAUSES;
}

void lan_send(struct lan_frame *frame) {
  if (frame->length < LAN_SHORTEST) {
    memset(frame->bytes + frame->length, 0, LAN_SHORTEST - frame->length);
    frame->length = LAN_SHORTEST;
  }
  while (BMPR10 & BMPR10_TX_PKT_CNT_MASK) {
  }
  barrier();
  /* The length word and the data lie in memory just as the MAC wants them. */
  DMASA2 = (uint32_t)frame;
  DMADA2 = BMPR8_ADDRESS;
  DMACB2 = DMACB2_MOD(BURST) | DMACB2_WS(WORDS) | DMACB2_SASZ(4);
  DMACA2 = DMACA2_DENB | DMACA2_STRG | DMACA2_BLK(1) | DMACA2_DTC(1 + (frame->length + 3) / 4);
  while (DMACA2 & DMACA2_DENB) {
  }
  barrier();
  BMPR10 = BMPR10_TMST | BMPR10_TX_PKT_CNT(1);
  lan_status.sent++;
}
