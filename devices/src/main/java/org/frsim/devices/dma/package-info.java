/** The five-channel DMA controller. */
@NullMarked
package org.frsim.devices.dma;

import org.jspecify.annotations.NullMarked;
