/** The FR71's UART and the MB91460's LIN-USART. */
@NullMarked
package org.frsim.devices.uart;

import org.jspecify.annotations.NullMarked;
