/* The delayed interrupt's handler: it returns into whichever task kernel_switch picks. */
        .text
        .global vector_63
        .type   vector_63, @function
vector_63:
        andccr  #0xEF                   ; keep the tick out; RETI enables interrupts again
        stm1    (r8, r9, r10, r11, r12, r13, r14)
        stm0    (r0, r1, r2, r3, r4, r5, r6, r7)
        st      rp, @-r15
        st      mdh, @-r15
        st      mdl, @-r15
        mov     r15, r4
        ldi:32  #kernel_switch, r0
        call    @r0
        mov     r4, r15
        ld      @r15+, mdl
        ld      @r15+, mdh
        ld      @r15+, rp
        ldm0    (r0, r1, r2, r3, r4, r5, r6, r7)
        ldm1    (r8, r9, r10, r11, r12, r13, r14)
        reti
        .size   vector_63, . - vector_63
