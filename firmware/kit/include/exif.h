/* The External IF, to a host processor; polled. */
#ifndef KIT_EXIF_H
#define KIT_EXIF_H

#include <stddef.h>
#include <stdint.h>

/* The receive FIFO has two buffers of this size. While receiving, only a full one can be read. */
enum { EXIF_SIDE = 768 };

/* Empties both directions and starts them, 8 or 16 bits wide. */
void exif_init(int bits);

/* Waits for room as needed. The FIFO holds words, so zeros pad the data to a multiple of 4. */
void exif_send(const void *data, size_t size);

/* Reads up to size bytes, a multiple of 4, from the full buffers. Returns the number read. */
size_t exif_receive(void *buffer, size_t size);

/*
 * Stops reception, takes all that has come, and starts again. Call it when the host has said that a
 * message is complete. What does not fit is dropped, and so is the receive register.
 */
size_t exif_receive_rest(void *buffer, size_t size);

/* The communication registers. At 8 bits, only the high byte is transferred. */
void exif_send_register(uint16_t value);

/* What the host has written since the last call, or -1. */
int exif_poll_register(void);

#endif
