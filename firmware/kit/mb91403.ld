/* The MB91403's own memories, where start.S puts them (MB91403 manual 1.6.2). */
MEMORY
{
  DRAM (rw)    : ORIGIN = 0x00040000, LENGTH = 8K
  ROM (rx)     : ORIGIN = 0x000C0000, LENGTH = 255K
  VECTORS (r)  : ORIGIN = 0x000FFC00, LENGTH = 1K
  RAM (rwx)    : ORIGIN = 0x00100000, LENGTH = 64K
}

ENTRY(_start)
EXTERN(vector_table)

/* Change it with LDFLAGS = -Wl,--defsym,__stack_size=N. */
PROVIDE(__stack_size = 4K);

SECTIONS
{
  .text : { *(.text.start) *(.text .text.*) } > ROM
  .rodata : ALIGN(4) { *(.rodata .rodata.*) . = ALIGN(4); } > ROM

  /* Functions in .ramtext run from RAM, as they must while flash is being written. */
  .data : ALIGN(4)
  {
    __data_start = .;
    *(.ramtext .ramtext.*) *(.data .data.*)
    . = ALIGN(4);
    __data_end = .;
  } > RAM AT > ROM
  __data_load = LOADADDR(.data);

  .bss (NOLOAD) : ALIGN(4)
  {
    __bss_start = .;
    *(.bss .bss.* COMMON)
    . = ALIGN(4);
    __bss_end = .;
  } > RAM AT > RAM

  /* Neither of these is cleared, so both keep their contents over a reset. */
  .noinit (NOLOAD) : ALIGN(4) { *(.noinit .noinit.*) . = ALIGN(8); __heap_start = .; } > RAM
  .dram (NOLOAD) : { *(.dram .dram.*) } > DRAM

  .vectors : { KEEP(*(.vectors)) } > VECTORS

  __stack_top = ORIGIN(RAM) + LENGTH(RAM);
  __stack_limit = __stack_top - __stack_size;
  ASSERT(__heap_start <= __stack_limit, "RAM is full: no room is left for the stack")

  /DISCARD/ : { *(.comment) }
}
