#ifndef STREAMS_H
#define STREAMS_H

/*
 * Port 5001 reads to the end of the stream, then answers with its length and CRC-32.
 * Port 5002 sends 10,000,000 bytes: big-endian words of xorshift32 (13, 17, 5), seeded with 1.
 * Each takes one connection at a time.
 */
void streams_listen(void);

#endif
