/* Copying by DMA. The LAN and the host interface also use channels 0 and 1. */
#ifndef KIT_DMA_H
#define KIT_DMA_H

#include <stdint.h>

/* Copies from 1 to 65,536 words, and returns when the copy is complete. */
void dma_copy(int channel, volatile void *to, const volatile void *from, uint32_t words);

#endif
