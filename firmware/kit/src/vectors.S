/*
 * The vector table. Interrupts 15 to 63 go through stubs to the C functions in irq_handlers.
 * To take any vector N in assembly instead, define vector_N. Exceptions and traps have no handler
 * until you do, so that frsim reports them as crashes, with their address.
 */
        .altmacro

        .macro  stub number
        .weak   vector_\number
        .type   vector_\number, @function
vector_\number:
        st      r4, @-r15
        bra:d   irq_dispatch
        ldi:8   #4 * \number, r4
        .size   vector_\number, . - vector_\number
        .endm

        .macro  stubs first, count
        .set    number, \first
        .rept   \count
        stub    %number
        .set    number, number + 1
        .endr
        .endm

        .macro  entry number
        .weak   vector_\number
        .long   vector_\number
        .endm

        .section .text.irq_stubs, "ax"
        stubs   15, 25

/* Saves what a C function may change. R4, already saved, is the handler's offset in the table. */
        .type   irq_dispatch, @function
irq_dispatch:
        stm0    (r0, r1, r2, r3, r5, r6, r7)
        stm1    (r12, r13)
        st      rp, @-r15
        st      mdh, @-r15
        st      mdl, @-r15
        ldi:32  #irq_handlers, r13
        ld      @(r13, r4), r0
        call    @r0
        ld      @r15+, mdl
        ld      @r15+, mdh
        ld      @r15+, rp
        ldm1    (r12, r13)
        ldm0    (r0, r1, r2, r3, r5, r6, r7)
        ld      @r15+, r4
        reti
        .size   irq_dispatch, . - irq_dispatch

/* The other half of the stubs follow the dispatcher, to stay within branch range of it. */
        stubs   40, 24

/* Without semihosting, as on a real chip, INT #10 just returns. */
        .weak   vector_10
        .type   vector_10, @function
vector_10:
        reti
        .size   vector_10, . - vector_10

        .section .vectors, "a"
        .global vector_table
        .type   vector_table, @object
vector_table:
        .set    number, 255
        .rept   254
        entry   %number
        .set    number, number - 1
        .endr
#ifdef BOOT_FLASH_BITS
        .byte   BOOT_FLASH_BITS / 16, 0, 0, 0   ; the mode byte: CS0 is 8 or 16 bits wide
#else
        .byte   0x02, 0, 0, 0           ; the mode byte: CS0 is 32 bits wide
#endif
        .long   _start
        .size   vector_table, . - vector_table
