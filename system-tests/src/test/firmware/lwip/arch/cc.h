/* What lwIP needs to know of the compiler and the CPU. */
#ifndef ARCH_CC_H
#define ARCH_CC_H

#include "print.h"
#include "system.h"

#define LWIP_NO_CTYPE_H 1
#define BYTE_ORDER BIG_ENDIAN

#define LWIP_PLATFORM_ASSERT(message) (print("lwIP assertion: %s\n", message), system_exit(1))

#endif
