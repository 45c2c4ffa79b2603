ENTRY(_start)
SECTIONS {
  .text 0xc0000 : { *(.text*) *(.rodata*) }
  .v40 0xfff5c : { KEEP(*(.v40)) }
  .vec 0xffff8 : { KEEP(*(.vec)) }
  .bss 0x00800000 (NOLOAD) : { bss_start = .; *(.bss*) *(COMMON) bss_end = .; }
}
