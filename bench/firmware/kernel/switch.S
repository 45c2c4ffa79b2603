/* Task switches. PC and PS arrive on the system stack, and are moved to the task's own. */
        .text

        .macro  save_context
        orccr   #0x20                   ; the user stack
        stm1    (r8, r9, r10, r11, r12, r13, r14)
        stm0    (r0, r1, r2, r3, r4, r5, r6, r7)
        st      rp, @-r15
        st      mdh, @-r15
        st      mdl, @-r15
        andccr  #0xDF                   ; the system stack
        ldm0    (r0, r1)
        orccr   #0x20
        stm0    (r0, r1)
        andccr  #0xDF
        ldi:32  #kernel_current, r0
        ld      @r0, r0
        mov     usp, r1
        st      r1, @r0
        .endm

/* Timer 0. */
        .global vector_24
        .type   vector_24, @function
vector_24:
        andccr  #0xEF
        save_context
        ldi:32  #kernel_tick, r0
        call    @r0
        bra     1f
        .size   vector_24, . - vector_24

/* The trap of task_yield. */
        .global vector_64
        .type   vector_64, @function
vector_64:
        save_context
        ldi:32  #kernel_schedule, r0
        call    @r0

        .global kernel_resume
kernel_resume:
1:      ldi:32  #kernel_current, r0
        ld      @r0, r0
        ld      @r0, r0
        mov     r0, usp
        orccr   #0x20
        ldm0    (r0, r1)
        andccr  #0xDF
        stm0    (r0, r1)
        orccr   #0x20
        ld      @r15+, mdl
        ld      @r15+, mdh
        ld      @r15+, rp
        ldm0    (r0, r1, r2, r3, r4, r5, r6, r7)
        ldm1    (r8, r9, r10, r11, r12, r13, r14)
        andccr  #0xDF
        reti
        .size   vector_64, . - vector_64
