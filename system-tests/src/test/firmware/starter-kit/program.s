; What the boot loader receives: it lights two LEDs on port G, and exits with 42.
        ldi:8   #0x81, r13
        dmovb   r13, @0x10              ; PDRG
        ldi:20  #0x400, r1              ; DDRG
        stb     r13, @r1
        ldi:8   #42, r4
        ldi:8   #1, r0
        int     #10
