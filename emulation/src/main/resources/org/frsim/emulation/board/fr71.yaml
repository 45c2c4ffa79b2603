# The FR71 core alone, as a base for sibling chips. It has nothing to boot from.
version: 1
chip: fr71
crystal: 16.5 MHz
memories:
  dram: {type: ram, size: 8 KiB, address: 0x00040000, executable: false}
