/* Copying by DMA. Channels 0 and 1 are also the LAN's and the host interface's. */
#ifndef KIT_DMA_H
#define KIT_DMA_H

#include <stdint.h>

/* Copies from 1 to 65,536 words, and returns when they are there. */
void dma_copy(int channel, volatile void *to, const volatile void *from, uint32_t words);

#endif
