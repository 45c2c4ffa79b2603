/*
 * The MB91403's registers, with the chip selects where the kit's start-up code puts them.
 * Generated from frsim's devices by RegisterFilesTest: do not edit.
 *
 * REG is the register and REG_ADDRESS its address. REG_FLAG is a one-bit field's mask. A wider
 * field has REG_FIELD(value), REG_FIELD_MASK and REG_FIELD_SHIFT.
 */
#ifndef MB91403_H
#define MB91403_H

#ifndef __ASSEMBLER__
#include <stdint.h>
#endif

/* ---- clock (core manual 4.10) ---- */

/* Clock source control */
#define CLKR_ADDRESS 0x00000484
#define CLKR (*(volatile uint8_t *)CLKR_ADDRESS)
#define CLKR_RESV7 0x80u
#define CLKR_PLL1S(v) (((uint32_t)(v) << 4) & 0x70u)
#define CLKR_PLL1S_MASK 0x70u
#define CLKR_PLL1S_SHIFT 4
#define CLKR_RESV3 0x8u
#define CLKR_PLL1EN 0x4u
#define CLKR_CLKS(v) (((uint32_t)(v) << 0) & 0x3u)
#define CLKR_CLKS_MASK 0x3u
#define CLKR_CLKS_SHIFT 0

/* CPU and peripheral clock dividers */
#define DIVR0_ADDRESS 0x00000486
#define DIVR0 (*(volatile uint8_t *)DIVR0_ADDRESS)
#define DIVR0_B(v) (((uint32_t)(v) << 4) & 0xF0u)
#define DIVR0_B_MASK 0xF0u
#define DIVR0_B_SHIFT 4
#define DIVR0_P(v) (((uint32_t)(v) << 0) & 0xFu)
#define DIVR0_P_MASK 0xFu
#define DIVR0_P_SHIFT 0

/* Bus clock divider */
#define DIVR1_ADDRESS 0x00000487
#define DIVR1 (*(volatile uint8_t *)DIVR1_ADDRESS)
#define DIVR1_T(v) (((uint32_t)(v) << 4) & 0xF0u)
#define DIVR1_T_MASK 0xF0u
#define DIVR1_T_SHIFT 4
#define DIVR1_RESV(v) (((uint32_t)(v) << 0) & 0xFu)
#define DIVR1_RESV_MASK 0xFu
#define DIVR1_RESV_SHIFT 0

/* Time-base counter control */
#define TBCR_ADDRESS 0x00000482
#define TBCR (*(volatile uint8_t *)TBCR_ADDRESS)
#define TBCR_TBIF 0x80u
#define TBCR_TBIE 0x40u
#define TBCR_TBC(v) (((uint32_t)(v) << 3) & 0x38u)
#define TBCR_TBC_MASK 0x38u
#define TBCR_TBC_SHIFT 3
#define TBCR_SYNCR 0x2u
#define TBCR_SYNCS 0x1u

/* Time-base counter clear (write-only) */
#define CTBR_ADDRESS 0x00000483
#define CTBR (*(volatile uint8_t *)CTBR_ADDRESS)

/* Reset causes and watchdog control */
#define RSRR_ADDRESS 0x00000480
#define RSRR (*(volatile uint8_t *)RSRR_ADDRESS)
#define RSRR_INIT 0x80u
#define RSRR_WDOG 0x20u
#define RSRR_SRST 0x8u
#define RSRR_LINIT 0x4u
#define RSRR_WT(v) (((uint32_t)(v) << 0) & 0x3u)
#define RSRR_WT_MASK 0x3u
#define RSRR_WT_SHIFT 0

/* Watchdog defer (write-only) */
#define WPR_ADDRESS 0x00000485
#define WPR (*(volatile uint8_t *)WPR_ADDRESS)

/* Standby control */
#define STCR_ADDRESS 0x00000481
#define STCR (*(volatile uint8_t *)STCR_ADDRESS)
#define STCR_STOP 0x80u
#define STCR_SLEEP 0x40u
#define STCR_HIZ 0x20u
#define STCR_SRST 0x10u
#define STCR_OS(v) (((uint32_t)(v) << 2) & 0xCu)
#define STCR_OS_MASK 0xCu
#define STCR_OS_SHIFT 2
#define STCR_OSCD2 0x2u
#define STCR_OSCD1 0x1u

/* ---- cache (core manual 4.2) ---- */

/* Cache size */
#define ISIZE_ADDRESS 0x00000307
#define ISIZE (*(volatile uint8_t *)ISIZE_ADDRESS)
#define ISIZE_SIZE(v) (((uint32_t)(v) << 0) & 0x3u)
#define ISIZE_SIZE_MASK 0x3u
#define ISIZE_SIZE_SHIFT 0

/* Cache control */
#define ICHCR_ADDRESS 0x000003E7
#define ICHCR (*(volatile uint8_t *)ICHCR_ADDRESS)
#define ICHCR_RAM 0x80u
#define ICHCR_GBLK 0x20u
#define ICHCR_ALFL 0x10u
#define ICHCR_EOLK 0x8u
#define ICHCR_ELKR 0x4u
#define ICHCR_FLSH 0x2u
#define ICHCR_ENAB 0x1u

/* ---- memif (core manual 5.4) ---- */

/* Area start, bits 31-16 */
#define ASR0_ADDRESS 0x00000640
#define ASR0 (*(volatile uint16_t *)ASR0_ADDRESS)

/* Area configuration */
#define ACR0_ADDRESS 0x00000642
#define ACR0 (*(volatile uint16_t *)ACR0_ADDRESS)
#define ACR0_ASZ(v) (((uint32_t)(v) << 12) & 0xF000u)
#define ACR0_ASZ_MASK 0xF000u
#define ACR0_ASZ_SHIFT 12
#define ACR0_DBW(v) (((uint32_t)(v) << 10) & 0xC00u)
#define ACR0_DBW_MASK 0xC00u
#define ACR0_DBW_SHIFT 10
#define ACR0_BST(v) (((uint32_t)(v) << 8) & 0x300u)
#define ACR0_BST_MASK 0x300u
#define ACR0_BST_SHIFT 8
#define ACR0_SREN 0x80u
#define ACR0_PFEN 0x40u
#define ACR0_WREN 0x20u
#define ACR0_LEND 0x10u
#define ACR0_TYP(v) (((uint32_t)(v) << 0) & 0xFu)
#define ACR0_TYP_MASK 0xFu
#define ACR0_TYP_SHIFT 0

/* Area waits */
#define AWR0_ADDRESS 0x00000660
#define AWR0 (*(volatile uint16_t *)AWR0_ADDRESS)

/* Area start, bits 31-16 */
#define ASR1_ADDRESS 0x00000644
#define ASR1 (*(volatile uint16_t *)ASR1_ADDRESS)

/* Area configuration */
#define ACR1_ADDRESS 0x00000646
#define ACR1 (*(volatile uint16_t *)ACR1_ADDRESS)
#define ACR1_ASZ(v) (((uint32_t)(v) << 12) & 0xF000u)
#define ACR1_ASZ_MASK 0xF000u
#define ACR1_ASZ_SHIFT 12
#define ACR1_DBW(v) (((uint32_t)(v) << 10) & 0xC00u)
#define ACR1_DBW_MASK 0xC00u
#define ACR1_DBW_SHIFT 10
#define ACR1_BST(v) (((uint32_t)(v) << 8) & 0x300u)
#define ACR1_BST_MASK 0x300u
#define ACR1_BST_SHIFT 8
#define ACR1_SREN 0x80u
#define ACR1_PFEN 0x40u
#define ACR1_WREN 0x20u
#define ACR1_LEND 0x10u
#define ACR1_TYP(v) (((uint32_t)(v) << 0) & 0xFu)
#define ACR1_TYP_MASK 0xFu
#define ACR1_TYP_SHIFT 0

/* Area waits */
#define AWR1_ADDRESS 0x00000662
#define AWR1 (*(volatile uint16_t *)AWR1_ADDRESS)

/* Area start, bits 31-16 */
#define ASR2_ADDRESS 0x00000648
#define ASR2 (*(volatile uint16_t *)ASR2_ADDRESS)

/* Area configuration */
#define ACR2_ADDRESS 0x0000064A
#define ACR2 (*(volatile uint16_t *)ACR2_ADDRESS)
#define ACR2_ASZ(v) (((uint32_t)(v) << 12) & 0xF000u)
#define ACR2_ASZ_MASK 0xF000u
#define ACR2_ASZ_SHIFT 12
#define ACR2_DBW(v) (((uint32_t)(v) << 10) & 0xC00u)
#define ACR2_DBW_MASK 0xC00u
#define ACR2_DBW_SHIFT 10
#define ACR2_BST(v) (((uint32_t)(v) << 8) & 0x300u)
#define ACR2_BST_MASK 0x300u
#define ACR2_BST_SHIFT 8
#define ACR2_SREN 0x80u
#define ACR2_PFEN 0x40u
#define ACR2_WREN 0x20u
#define ACR2_LEND 0x10u
#define ACR2_TYP(v) (((uint32_t)(v) << 0) & 0xFu)
#define ACR2_TYP_MASK 0xFu
#define ACR2_TYP_SHIFT 0

/* Area waits */
#define AWR2_ADDRESS 0x00000664
#define AWR2 (*(volatile uint16_t *)AWR2_ADDRESS)

/* Area start, bits 31-16 */
#define ASR3_ADDRESS 0x0000064C
#define ASR3 (*(volatile uint16_t *)ASR3_ADDRESS)

/* Area configuration */
#define ACR3_ADDRESS 0x0000064E
#define ACR3 (*(volatile uint16_t *)ACR3_ADDRESS)
#define ACR3_ASZ(v) (((uint32_t)(v) << 12) & 0xF000u)
#define ACR3_ASZ_MASK 0xF000u
#define ACR3_ASZ_SHIFT 12
#define ACR3_DBW(v) (((uint32_t)(v) << 10) & 0xC00u)
#define ACR3_DBW_MASK 0xC00u
#define ACR3_DBW_SHIFT 10
#define ACR3_BST(v) (((uint32_t)(v) << 8) & 0x300u)
#define ACR3_BST_MASK 0x300u
#define ACR3_BST_SHIFT 8
#define ACR3_SREN 0x80u
#define ACR3_PFEN 0x40u
#define ACR3_WREN 0x20u
#define ACR3_LEND 0x10u
#define ACR3_TYP(v) (((uint32_t)(v) << 0) & 0xFu)
#define ACR3_TYP_MASK 0xFu
#define ACR3_TYP_SHIFT 0

/* Area waits */
#define AWR3_ADDRESS 0x00000666
#define AWR3 (*(volatile uint16_t *)AWR3_ADDRESS)

/* Area start, bits 31-16 */
#define ASR4_ADDRESS 0x00000650
#define ASR4 (*(volatile uint16_t *)ASR4_ADDRESS)

/* Area configuration */
#define ACR4_ADDRESS 0x00000652
#define ACR4 (*(volatile uint16_t *)ACR4_ADDRESS)
#define ACR4_ASZ(v) (((uint32_t)(v) << 12) & 0xF000u)
#define ACR4_ASZ_MASK 0xF000u
#define ACR4_ASZ_SHIFT 12
#define ACR4_DBW(v) (((uint32_t)(v) << 10) & 0xC00u)
#define ACR4_DBW_MASK 0xC00u
#define ACR4_DBW_SHIFT 10
#define ACR4_BST(v) (((uint32_t)(v) << 8) & 0x300u)
#define ACR4_BST_MASK 0x300u
#define ACR4_BST_SHIFT 8
#define ACR4_SREN 0x80u
#define ACR4_PFEN 0x40u
#define ACR4_WREN 0x20u
#define ACR4_LEND 0x10u
#define ACR4_TYP(v) (((uint32_t)(v) << 0) & 0xFu)
#define ACR4_TYP_MASK 0xFu
#define ACR4_TYP_SHIFT 0

/* Area waits */
#define AWR4_ADDRESS 0x00000668
#define AWR4 (*(volatile uint16_t *)AWR4_ADDRESS)

/* Area start, bits 31-16 */
#define ASR5_ADDRESS 0x00000654
#define ASR5 (*(volatile uint16_t *)ASR5_ADDRESS)

/* Area configuration */
#define ACR5_ADDRESS 0x00000656
#define ACR5 (*(volatile uint16_t *)ACR5_ADDRESS)
#define ACR5_ASZ(v) (((uint32_t)(v) << 12) & 0xF000u)
#define ACR5_ASZ_MASK 0xF000u
#define ACR5_ASZ_SHIFT 12
#define ACR5_DBW(v) (((uint32_t)(v) << 10) & 0xC00u)
#define ACR5_DBW_MASK 0xC00u
#define ACR5_DBW_SHIFT 10
#define ACR5_BST(v) (((uint32_t)(v) << 8) & 0x300u)
#define ACR5_BST_MASK 0x300u
#define ACR5_BST_SHIFT 8
#define ACR5_SREN 0x80u
#define ACR5_PFEN 0x40u
#define ACR5_WREN 0x20u
#define ACR5_LEND 0x10u
#define ACR5_TYP(v) (((uint32_t)(v) << 0) & 0xFu)
#define ACR5_TYP_MASK 0xFu
#define ACR5_TYP_SHIFT 0

/* Area waits */
#define AWR5_ADDRESS 0x0000066A
#define AWR5 (*(volatile uint16_t *)AWR5_ADDRESS)

/* Area start, bits 31-16 */
#define ASR6_ADDRESS 0x00000658
#define ASR6 (*(volatile uint16_t *)ASR6_ADDRESS)

/* Area configuration */
#define ACR6_ADDRESS 0x0000065A
#define ACR6 (*(volatile uint16_t *)ACR6_ADDRESS)
#define ACR6_ASZ(v) (((uint32_t)(v) << 12) & 0xF000u)
#define ACR6_ASZ_MASK 0xF000u
#define ACR6_ASZ_SHIFT 12
#define ACR6_DBW(v) (((uint32_t)(v) << 10) & 0xC00u)
#define ACR6_DBW_MASK 0xC00u
#define ACR6_DBW_SHIFT 10
#define ACR6_BST(v) (((uint32_t)(v) << 8) & 0x300u)
#define ACR6_BST_MASK 0x300u
#define ACR6_BST_SHIFT 8
#define ACR6_SREN 0x80u
#define ACR6_PFEN 0x40u
#define ACR6_WREN 0x20u
#define ACR6_LEND 0x10u
#define ACR6_TYP(v) (((uint32_t)(v) << 0) & 0xFu)
#define ACR6_TYP_MASK 0xFu
#define ACR6_TYP_SHIFT 0

/* Area waits */
#define AWR6_ADDRESS 0x0000066C
#define AWR6 (*(volatile uint16_t *)AWR6_ADDRESS)

/* Area start, bits 31-16 */
#define ASR7_ADDRESS 0x0000065C
#define ASR7 (*(volatile uint16_t *)ASR7_ADDRESS)

/* Area configuration */
#define ACR7_ADDRESS 0x0000065E
#define ACR7 (*(volatile uint16_t *)ACR7_ADDRESS)
#define ACR7_ASZ(v) (((uint32_t)(v) << 12) & 0xF000u)
#define ACR7_ASZ_MASK 0xF000u
#define ACR7_ASZ_SHIFT 12
#define ACR7_DBW(v) (((uint32_t)(v) << 10) & 0xC00u)
#define ACR7_DBW_MASK 0xC00u
#define ACR7_DBW_SHIFT 10
#define ACR7_BST(v) (((uint32_t)(v) << 8) & 0x300u)
#define ACR7_BST_MASK 0x300u
#define ACR7_BST_SHIFT 8
#define ACR7_SREN 0x80u
#define ACR7_PFEN 0x40u
#define ACR7_WREN 0x20u
#define ACR7_LEND 0x10u
#define ACR7_TYP(v) (((uint32_t)(v) << 0) & 0xFu)
#define ACR7_TYP_MASK 0xFu
#define ACR7_TYP_SHIFT 0

/* Area waits */
#define AWR7_ADDRESS 0x0000066E
#define AWR7 (*(volatile uint16_t *)AWR7_ADDRESS)

/* SDRAM geometry */
#define MCRA_ADDRESS 0x00000670
#define MCRA (*(volatile uint8_t *)MCRA_ADDRESS)
#define MCRA_PSZ(v) (((uint32_t)(v) << 4) & 0x70u)
#define MCRA_PSZ_MASK 0x70u
#define MCRA_PSZ_SHIFT 4
#define MCRA_WBST 0x8u
#define MCRA_BANK 0x4u
#define MCRA_ABS(v) (((uint32_t)(v) << 0) & 0x3u)
#define MCRA_ABS_MASK 0x3u
#define MCRA_ABS_SHIFT 0

/* SDRAM geometry */
#define MCRB_ADDRESS 0x00000671
#define MCRB (*(volatile uint8_t *)MCRB_ADDRESS)
#define MCRB_PSZ(v) (((uint32_t)(v) << 4) & 0x70u)
#define MCRB_PSZ_MASK 0x70u
#define MCRB_PSZ_SHIFT 4
#define MCRB_WBST 0x8u
#define MCRB_BANK 0x4u
#define MCRB_ABS(v) (((uint32_t)(v) << 0) & 0x3u)
#define MCRB_ABS_MASK 0x3u
#define MCRB_ABS_SHIFT 0

/* SDRAM refresh control */
#define RCR_ADDRESS 0x00000684
#define RCR (*(volatile uint16_t *)RCR_ADDRESS)
#define RCR_SELF 0x8000u
#define RCR_RRLD 0x4000u
#define RCR_RFINT(v) (((uint32_t)(v) << 8) & 0x3F00u)
#define RCR_RFINT_MASK 0x3F00u
#define RCR_RFINT_SHIFT 8
#define RCR_BRST 0x80u
#define RCR_RFC(v) (((uint32_t)(v) << 4) & 0x70u)
#define RCR_RFC_MASK 0x70u
#define RCR_RFC_SHIFT 4
#define RCR_PON 0x8u
#define RCR_TRC(v) (((uint32_t)(v) << 0) & 0x7u)
#define RCR_TRC_MASK 0x7u
#define RCR_TRC_SHIFT 0

/* I/O waits for fly-by DMA */
#define IOWR0_ADDRESS 0x00000678
#define IOWR0 (*(volatile uint8_t *)IOWR0_ADDRESS)
#define IOWR0_RYE 0x80u
#define IOWR0_HLD 0x40u
#define IOWR0_WR(v) (((uint32_t)(v) << 4) & 0x30u)
#define IOWR0_WR_MASK 0x30u
#define IOWR0_WR_SHIFT 4
#define IOWR0_IW(v) (((uint32_t)(v) << 0) & 0xFu)
#define IOWR0_IW_MASK 0xFu
#define IOWR0_IW_SHIFT 0

/* I/O waits for fly-by DMA */
#define IOWR1_ADDRESS 0x00000679
#define IOWR1 (*(volatile uint8_t *)IOWR1_ADDRESS)
#define IOWR1_RYE 0x80u
#define IOWR1_HLD 0x40u
#define IOWR1_WR(v) (((uint32_t)(v) << 4) & 0x30u)
#define IOWR1_WR_MASK 0x30u
#define IOWR1_WR_SHIFT 4
#define IOWR1_IW(v) (((uint32_t)(v) << 0) & 0xFu)
#define IOWR1_IW_MASK 0xFu
#define IOWR1_IW_SHIFT 0

/* I/O waits for fly-by DMA */
#define IOWR2_ADDRESS 0x0000067A
#define IOWR2 (*(volatile uint8_t *)IOWR2_ADDRESS)
#define IOWR2_RYE 0x80u
#define IOWR2_HLD 0x40u
#define IOWR2_WR(v) (((uint32_t)(v) << 4) & 0x30u)
#define IOWR2_WR_MASK 0x30u
#define IOWR2_WR_SHIFT 4
#define IOWR2_IW(v) (((uint32_t)(v) << 0) & 0xFu)
#define IOWR2_IW_MASK 0xFu
#define IOWR2_IW_SHIFT 0

/* Chip select enables */
#define CSER_ADDRESS 0x00000680
#define CSER (*(volatile uint8_t *)CSER_ADDRESS)
#define CSER_CSE0 0x1u
#define CSER_CSE1 0x2u
#define CSER_CSE2 0x4u
#define CSER_CSE3 0x8u
#define CSER_CSE4 0x10u
#define CSER_CSE5 0x20u
#define CSER_CSE6 0x40u
#define CSER_CSE7 0x80u

/* Cacheable areas */
#define CHER_ADDRESS 0x00000681
#define CHER (*(volatile uint8_t *)CHER_ADDRESS)
#define CHER_CHE0 0x1u
#define CHER_CHE1 0x2u
#define CHER_CHE2 0x4u
#define CHER_CHE3 0x8u
#define CHER_CHE4 0x10u
#define CHER_CHE5 0x20u
#define CHER_CHE6 0x40u
#define CHER_CHE7 0x80u

/* Pin and timing control */
#define TCR_ADDRESS 0x00000683
#define TCR (*(volatile uint8_t *)TCR_ADDRESS)
#define TCR_BREN 0x80u
#define TCR_PSUS 0x40u
#define TCR_PCLR 0x20u
#define TCR_EDOE 0x10u
#define TCR_RESV(v) (((uint32_t)(v) << 2) & 0xCu)
#define TCR_RESV_MASK 0xCu
#define TCR_RESV_SHIFT 2
#define TCR_RDW(v) (((uint32_t)(v) << 0) & 0x3u)
#define TCR_RDW_MASK 0x3u
#define TCR_RDW_SHIFT 0

/* Mode, for debuggers only */
#define MODR_ADDRESS 0x000007FD
#define MODR (*(volatile uint8_t *)MODR_ADDRESS)

/* ---- intc (core manual 6.1) ---- */

/* Hold request cancel level */
#define HRCL_ADDRESS 0x00000045
#define HRCL (*(volatile uint8_t *)HRCL_ADDRESS)
#define HRCL_MHALTI 0x80u
#define HRCL_LVL4 0x10u
#define HRCL_LVL(v) (((uint32_t)(v) << 0) & 0xFu)
#define HRCL_LVL_MASK 0xFu
#define HRCL_LVL_SHIFT 0

/* Level of vector 16 */
#define ICR00_ADDRESS 0x00000440
#define ICR00 (*(volatile uint8_t *)ICR00_ADDRESS)
#define ICR00_ICR4 0x10u
#define ICR00_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR00_ICR_MASK 0xFu
#define ICR00_ICR_SHIFT 0

/* Level of vector 17 */
#define ICR01_ADDRESS 0x00000441
#define ICR01 (*(volatile uint8_t *)ICR01_ADDRESS)
#define ICR01_ICR4 0x10u
#define ICR01_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR01_ICR_MASK 0xFu
#define ICR01_ICR_SHIFT 0

/* Level of vector 18 */
#define ICR02_ADDRESS 0x00000442
#define ICR02 (*(volatile uint8_t *)ICR02_ADDRESS)
#define ICR02_ICR4 0x10u
#define ICR02_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR02_ICR_MASK 0xFu
#define ICR02_ICR_SHIFT 0

/* Level of vector 19 */
#define ICR03_ADDRESS 0x00000443
#define ICR03 (*(volatile uint8_t *)ICR03_ADDRESS)
#define ICR03_ICR4 0x10u
#define ICR03_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR03_ICR_MASK 0xFu
#define ICR03_ICR_SHIFT 0

/* Level of vector 20 */
#define ICR04_ADDRESS 0x00000444
#define ICR04 (*(volatile uint8_t *)ICR04_ADDRESS)
#define ICR04_ICR4 0x10u
#define ICR04_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR04_ICR_MASK 0xFu
#define ICR04_ICR_SHIFT 0

/* Level of vector 21 */
#define ICR05_ADDRESS 0x00000445
#define ICR05 (*(volatile uint8_t *)ICR05_ADDRESS)
#define ICR05_ICR4 0x10u
#define ICR05_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR05_ICR_MASK 0xFu
#define ICR05_ICR_SHIFT 0

/* Level of vector 22 */
#define ICR06_ADDRESS 0x00000446
#define ICR06 (*(volatile uint8_t *)ICR06_ADDRESS)
#define ICR06_ICR4 0x10u
#define ICR06_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR06_ICR_MASK 0xFu
#define ICR06_ICR_SHIFT 0

/* Level of vector 23 */
#define ICR07_ADDRESS 0x00000447
#define ICR07 (*(volatile uint8_t *)ICR07_ADDRESS)
#define ICR07_ICR4 0x10u
#define ICR07_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR07_ICR_MASK 0xFu
#define ICR07_ICR_SHIFT 0

/* Level of vector 24 */
#define ICR08_ADDRESS 0x00000448
#define ICR08 (*(volatile uint8_t *)ICR08_ADDRESS)
#define ICR08_ICR4 0x10u
#define ICR08_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR08_ICR_MASK 0xFu
#define ICR08_ICR_SHIFT 0

/* Level of vector 25 */
#define ICR09_ADDRESS 0x00000449
#define ICR09 (*(volatile uint8_t *)ICR09_ADDRESS)
#define ICR09_ICR4 0x10u
#define ICR09_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR09_ICR_MASK 0xFu
#define ICR09_ICR_SHIFT 0

/* Level of vector 26 */
#define ICR10_ADDRESS 0x0000044A
#define ICR10 (*(volatile uint8_t *)ICR10_ADDRESS)
#define ICR10_ICR4 0x10u
#define ICR10_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR10_ICR_MASK 0xFu
#define ICR10_ICR_SHIFT 0

/* Level of vector 27 */
#define ICR11_ADDRESS 0x0000044B
#define ICR11 (*(volatile uint8_t *)ICR11_ADDRESS)
#define ICR11_ICR4 0x10u
#define ICR11_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR11_ICR_MASK 0xFu
#define ICR11_ICR_SHIFT 0

/* Level of vector 28 */
#define ICR12_ADDRESS 0x0000044C
#define ICR12 (*(volatile uint8_t *)ICR12_ADDRESS)
#define ICR12_ICR4 0x10u
#define ICR12_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR12_ICR_MASK 0xFu
#define ICR12_ICR_SHIFT 0

/* Level of vector 29 */
#define ICR13_ADDRESS 0x0000044D
#define ICR13 (*(volatile uint8_t *)ICR13_ADDRESS)
#define ICR13_ICR4 0x10u
#define ICR13_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR13_ICR_MASK 0xFu
#define ICR13_ICR_SHIFT 0

/* Level of vector 30 */
#define ICR14_ADDRESS 0x0000044E
#define ICR14 (*(volatile uint8_t *)ICR14_ADDRESS)
#define ICR14_ICR4 0x10u
#define ICR14_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR14_ICR_MASK 0xFu
#define ICR14_ICR_SHIFT 0

/* Level of vector 31 */
#define ICR15_ADDRESS 0x0000044F
#define ICR15 (*(volatile uint8_t *)ICR15_ADDRESS)
#define ICR15_ICR4 0x10u
#define ICR15_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR15_ICR_MASK 0xFu
#define ICR15_ICR_SHIFT 0

/* Level of vector 32 */
#define ICR16_ADDRESS 0x00000450
#define ICR16 (*(volatile uint8_t *)ICR16_ADDRESS)
#define ICR16_ICR4 0x10u
#define ICR16_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR16_ICR_MASK 0xFu
#define ICR16_ICR_SHIFT 0

/* Level of vector 33 */
#define ICR17_ADDRESS 0x00000451
#define ICR17 (*(volatile uint8_t *)ICR17_ADDRESS)
#define ICR17_ICR4 0x10u
#define ICR17_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR17_ICR_MASK 0xFu
#define ICR17_ICR_SHIFT 0

/* Level of vector 34 */
#define ICR18_ADDRESS 0x00000452
#define ICR18 (*(volatile uint8_t *)ICR18_ADDRESS)
#define ICR18_ICR4 0x10u
#define ICR18_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR18_ICR_MASK 0xFu
#define ICR18_ICR_SHIFT 0

/* Level of vector 35 */
#define ICR19_ADDRESS 0x00000453
#define ICR19 (*(volatile uint8_t *)ICR19_ADDRESS)
#define ICR19_ICR4 0x10u
#define ICR19_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR19_ICR_MASK 0xFu
#define ICR19_ICR_SHIFT 0

/* Level of vector 36 */
#define ICR20_ADDRESS 0x00000454
#define ICR20 (*(volatile uint8_t *)ICR20_ADDRESS)
#define ICR20_ICR4 0x10u
#define ICR20_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR20_ICR_MASK 0xFu
#define ICR20_ICR_SHIFT 0

/* Level of vector 37 */
#define ICR21_ADDRESS 0x00000455
#define ICR21 (*(volatile uint8_t *)ICR21_ADDRESS)
#define ICR21_ICR4 0x10u
#define ICR21_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR21_ICR_MASK 0xFu
#define ICR21_ICR_SHIFT 0

/* Level of vector 38 */
#define ICR22_ADDRESS 0x00000456
#define ICR22 (*(volatile uint8_t *)ICR22_ADDRESS)
#define ICR22_ICR4 0x10u
#define ICR22_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR22_ICR_MASK 0xFu
#define ICR22_ICR_SHIFT 0

/* Level of vector 39 */
#define ICR23_ADDRESS 0x00000457
#define ICR23 (*(volatile uint8_t *)ICR23_ADDRESS)
#define ICR23_ICR4 0x10u
#define ICR23_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR23_ICR_MASK 0xFu
#define ICR23_ICR_SHIFT 0

/* Level of vector 40 */
#define ICR24_ADDRESS 0x00000458
#define ICR24 (*(volatile uint8_t *)ICR24_ADDRESS)
#define ICR24_ICR4 0x10u
#define ICR24_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR24_ICR_MASK 0xFu
#define ICR24_ICR_SHIFT 0

/* Level of vector 41 */
#define ICR25_ADDRESS 0x00000459
#define ICR25 (*(volatile uint8_t *)ICR25_ADDRESS)
#define ICR25_ICR4 0x10u
#define ICR25_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR25_ICR_MASK 0xFu
#define ICR25_ICR_SHIFT 0

/* Level of vector 42 */
#define ICR26_ADDRESS 0x0000045A
#define ICR26 (*(volatile uint8_t *)ICR26_ADDRESS)
#define ICR26_ICR4 0x10u
#define ICR26_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR26_ICR_MASK 0xFu
#define ICR26_ICR_SHIFT 0

/* Level of vector 43 */
#define ICR27_ADDRESS 0x0000045B
#define ICR27 (*(volatile uint8_t *)ICR27_ADDRESS)
#define ICR27_ICR4 0x10u
#define ICR27_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR27_ICR_MASK 0xFu
#define ICR27_ICR_SHIFT 0

/* Level of vector 44 */
#define ICR28_ADDRESS 0x0000045C
#define ICR28 (*(volatile uint8_t *)ICR28_ADDRESS)
#define ICR28_ICR4 0x10u
#define ICR28_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR28_ICR_MASK 0xFu
#define ICR28_ICR_SHIFT 0

/* Level of vector 45 */
#define ICR29_ADDRESS 0x0000045D
#define ICR29 (*(volatile uint8_t *)ICR29_ADDRESS)
#define ICR29_ICR4 0x10u
#define ICR29_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR29_ICR_MASK 0xFu
#define ICR29_ICR_SHIFT 0

/* Level of vector 46 */
#define ICR30_ADDRESS 0x0000045E
#define ICR30 (*(volatile uint8_t *)ICR30_ADDRESS)
#define ICR30_ICR4 0x10u
#define ICR30_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR30_ICR_MASK 0xFu
#define ICR30_ICR_SHIFT 0

/* Level of vector 47 */
#define ICR31_ADDRESS 0x0000045F
#define ICR31 (*(volatile uint8_t *)ICR31_ADDRESS)
#define ICR31_ICR4 0x10u
#define ICR31_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR31_ICR_MASK 0xFu
#define ICR31_ICR_SHIFT 0

/* Level of vector 48 */
#define ICR32_ADDRESS 0x00000460
#define ICR32 (*(volatile uint8_t *)ICR32_ADDRESS)
#define ICR32_ICR4 0x10u
#define ICR32_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR32_ICR_MASK 0xFu
#define ICR32_ICR_SHIFT 0

/* Level of vector 49 */
#define ICR33_ADDRESS 0x00000461
#define ICR33 (*(volatile uint8_t *)ICR33_ADDRESS)
#define ICR33_ICR4 0x10u
#define ICR33_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR33_ICR_MASK 0xFu
#define ICR33_ICR_SHIFT 0

/* Level of vector 50 */
#define ICR34_ADDRESS 0x00000462
#define ICR34 (*(volatile uint8_t *)ICR34_ADDRESS)
#define ICR34_ICR4 0x10u
#define ICR34_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR34_ICR_MASK 0xFu
#define ICR34_ICR_SHIFT 0

/* Level of vector 51 */
#define ICR35_ADDRESS 0x00000463
#define ICR35 (*(volatile uint8_t *)ICR35_ADDRESS)
#define ICR35_ICR4 0x10u
#define ICR35_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR35_ICR_MASK 0xFu
#define ICR35_ICR_SHIFT 0

/* Level of vector 52 */
#define ICR36_ADDRESS 0x00000464
#define ICR36 (*(volatile uint8_t *)ICR36_ADDRESS)
#define ICR36_ICR4 0x10u
#define ICR36_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR36_ICR_MASK 0xFu
#define ICR36_ICR_SHIFT 0

/* Level of vector 53 */
#define ICR37_ADDRESS 0x00000465
#define ICR37 (*(volatile uint8_t *)ICR37_ADDRESS)
#define ICR37_ICR4 0x10u
#define ICR37_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR37_ICR_MASK 0xFu
#define ICR37_ICR_SHIFT 0

/* Level of vector 54 */
#define ICR38_ADDRESS 0x00000466
#define ICR38 (*(volatile uint8_t *)ICR38_ADDRESS)
#define ICR38_ICR4 0x10u
#define ICR38_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR38_ICR_MASK 0xFu
#define ICR38_ICR_SHIFT 0

/* Level of vector 55 */
#define ICR39_ADDRESS 0x00000467
#define ICR39 (*(volatile uint8_t *)ICR39_ADDRESS)
#define ICR39_ICR4 0x10u
#define ICR39_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR39_ICR_MASK 0xFu
#define ICR39_ICR_SHIFT 0

/* Level of vector 56 */
#define ICR40_ADDRESS 0x00000468
#define ICR40 (*(volatile uint8_t *)ICR40_ADDRESS)
#define ICR40_ICR4 0x10u
#define ICR40_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR40_ICR_MASK 0xFu
#define ICR40_ICR_SHIFT 0

/* Level of vector 57 */
#define ICR41_ADDRESS 0x00000469
#define ICR41 (*(volatile uint8_t *)ICR41_ADDRESS)
#define ICR41_ICR4 0x10u
#define ICR41_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR41_ICR_MASK 0xFu
#define ICR41_ICR_SHIFT 0

/* Level of vector 58 */
#define ICR42_ADDRESS 0x0000046A
#define ICR42 (*(volatile uint8_t *)ICR42_ADDRESS)
#define ICR42_ICR4 0x10u
#define ICR42_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR42_ICR_MASK 0xFu
#define ICR42_ICR_SHIFT 0

/* Level of vector 59 */
#define ICR43_ADDRESS 0x0000046B
#define ICR43 (*(volatile uint8_t *)ICR43_ADDRESS)
#define ICR43_ICR4 0x10u
#define ICR43_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR43_ICR_MASK 0xFu
#define ICR43_ICR_SHIFT 0

/* Level of vector 60 */
#define ICR44_ADDRESS 0x0000046C
#define ICR44 (*(volatile uint8_t *)ICR44_ADDRESS)
#define ICR44_ICR4 0x10u
#define ICR44_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR44_ICR_MASK 0xFu
#define ICR44_ICR_SHIFT 0

/* Level of vector 61 */
#define ICR45_ADDRESS 0x0000046D
#define ICR45 (*(volatile uint8_t *)ICR45_ADDRESS)
#define ICR45_ICR4 0x10u
#define ICR45_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR45_ICR_MASK 0xFu
#define ICR45_ICR_SHIFT 0

/* Level of vector 62 */
#define ICR46_ADDRESS 0x0000046E
#define ICR46 (*(volatile uint8_t *)ICR46_ADDRESS)
#define ICR46_ICR4 0x10u
#define ICR46_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR46_ICR_MASK 0xFu
#define ICR46_ICR_SHIFT 0

/* Level of vector 63 */
#define ICR47_ADDRESS 0x0000046F
#define ICR47 (*(volatile uint8_t *)ICR47_ADDRESS)
#define ICR47_ICR4 0x10u
#define ICR47_ICR(v) (((uint32_t)(v) << 0) & 0xFu)
#define ICR47_ICR_MASK 0xFu
#define ICR47_ICR_SHIFT 0

/* ---- extint (core manual 6.2) ---- */

/* External interrupt requests */
#define EIRR_ADDRESS 0x00000040
#define EIRR (*(volatile uint8_t *)EIRR_ADDRESS)
#define EIRR_ER0 0x1u
#define EIRR_ER1 0x2u
#define EIRR_ER2 0x4u
#define EIRR_ER3 0x8u
#define EIRR_ER4 0x10u
#define EIRR_ER5 0x20u
#define EIRR_ER6 0x40u
#define EIRR_ER7 0x80u

/* External interrupt enables */
#define ENIR_ADDRESS 0x00000041
#define ENIR (*(volatile uint8_t *)ENIR_ADDRESS)
#define ENIR_EN0 0x1u
#define ENIR_EN1 0x2u
#define ENIR_EN2 0x4u
#define ENIR_EN3 0x8u
#define ENIR_EN4 0x10u
#define ENIR_EN5 0x20u
#define ENIR_EN6 0x40u
#define ENIR_EN7 0x80u

/* External interrupt levels and edges */
#define ELVR_ADDRESS 0x00000042
#define ELVR (*(volatile uint16_t *)ELVR_ADDRESS)
#define ELVR_L0(v) (((uint32_t)(v) << 0) & 0x3u)
#define ELVR_L0_MASK 0x3u
#define ELVR_L0_SHIFT 0
#define ELVR_L1(v) (((uint32_t)(v) << 2) & 0xCu)
#define ELVR_L1_MASK 0xCu
#define ELVR_L1_SHIFT 2
#define ELVR_L2(v) (((uint32_t)(v) << 4) & 0x30u)
#define ELVR_L2_MASK 0x30u
#define ELVR_L2_SHIFT 4
#define ELVR_L3(v) (((uint32_t)(v) << 6) & 0xC0u)
#define ELVR_L3_MASK 0xC0u
#define ELVR_L3_SHIFT 6
#define ELVR_L4(v) (((uint32_t)(v) << 8) & 0x300u)
#define ELVR_L4_MASK 0x300u
#define ELVR_L4_SHIFT 8
#define ELVR_L5(v) (((uint32_t)(v) << 10) & 0xC00u)
#define ELVR_L5_MASK 0xC00u
#define ELVR_L5_SHIFT 10
#define ELVR_L6(v) (((uint32_t)(v) << 12) & 0x3000u)
#define ELVR_L6_MASK 0x3000u
#define ELVR_L6_SHIFT 12
#define ELVR_L7(v) (((uint32_t)(v) << 14) & 0xC000u)
#define ELVR_L7_MASK 0xC000u
#define ELVR_L7_SHIFT 14

/* ---- delayed (core manual 6.4) ---- */

/* Delayed interrupt control */
#define DICR_ADDRESS 0x00000044
#define DICR (*(volatile uint8_t *)DICR_ADDRESS)
#define DICR_DLYI 0x1u

/* ---- bitsearch (core manual 6.5) ---- */

/* Find the first 0 (write-only) */
#define BSD0_ADDRESS 0x000003F0
#define BSD0 (*(volatile uint32_t *)BSD0_ADDRESS)

/* Find the first 1 */
#define BSD1_ADDRESS 0x000003F4
#define BSD1 (*(volatile uint32_t *)BSD1_ADDRESS)

/* Find the first change (write-only) */
#define BSDC_ADDRESS 0x000003F8
#define BSDC (*(volatile uint32_t *)BSDC_ADDRESS)

/* The position found, from the top; 32 if none */
#define BSRR_ADDRESS 0x000003FC
#define BSRR (*(const volatile uint32_t *)BSRR_ADDRESS)

/* ---- timer0 (core manual 6.6) ---- */

/* Reload value (write-only) */
#define TMRLR0_ADDRESS 0x00000048
#define TMRLR0 (*(volatile uint16_t *)TMRLR0_ADDRESS)

/* Count */
#define TMR0_ADDRESS 0x0000004A
#define TMR0 (*(const volatile uint16_t *)TMR0_ADDRESS)

/* Control and status */
#define TMCSR0_ADDRESS 0x0000004E
#define TMCSR0 (*(volatile uint16_t *)TMCSR0_ADDRESS)
#define TMCSR0_CSL(v) (((uint32_t)(v) << 10) & 0xC00u)
#define TMCSR0_CSL_MASK 0xC00u
#define TMCSR0_CSL_SHIFT 10
#define TMCSR0_MOD(v) (((uint32_t)(v) << 7) & 0x380u)
#define TMCSR0_MOD_MASK 0x380u
#define TMCSR0_MOD_SHIFT 7
#define TMCSR0_OUTL 0x20u
#define TMCSR0_RELD 0x10u
#define TMCSR0_INTE 0x8u
#define TMCSR0_UF 0x4u
#define TMCSR0_CNTE 0x2u
#define TMCSR0_TRG 0x1u

/* ---- timer1 (core manual 6.6) ---- */

/* Reload value (write-only) */
#define TMRLR1_ADDRESS 0x00000050
#define TMRLR1 (*(volatile uint16_t *)TMRLR1_ADDRESS)

/* Count */
#define TMR1_ADDRESS 0x00000052
#define TMR1 (*(const volatile uint16_t *)TMR1_ADDRESS)

/* Control and status */
#define TMCSR1_ADDRESS 0x00000056
#define TMCSR1 (*(volatile uint16_t *)TMCSR1_ADDRESS)
#define TMCSR1_CSL(v) (((uint32_t)(v) << 10) & 0xC00u)
#define TMCSR1_CSL_MASK 0xC00u
#define TMCSR1_CSL_SHIFT 10
#define TMCSR1_MOD(v) (((uint32_t)(v) << 7) & 0x380u)
#define TMCSR1_MOD_MASK 0x380u
#define TMCSR1_MOD_SHIFT 7
#define TMCSR1_OUTL 0x20u
#define TMCSR1_RELD 0x10u
#define TMCSR1_INTE 0x8u
#define TMCSR1_UF 0x4u
#define TMCSR1_CNTE 0x2u
#define TMCSR1_TRG 0x1u

/* ---- timer2 (core manual 6.6) ---- */

/* Reload value (write-only) */
#define TMRLR2_ADDRESS 0x00000058
#define TMRLR2 (*(volatile uint16_t *)TMRLR2_ADDRESS)

/* Count */
#define TMR2_ADDRESS 0x0000005A
#define TMR2 (*(const volatile uint16_t *)TMR2_ADDRESS)

/* Control and status */
#define TMCSR2_ADDRESS 0x0000005E
#define TMCSR2 (*(volatile uint16_t *)TMCSR2_ADDRESS)
#define TMCSR2_CSL(v) (((uint32_t)(v) << 10) & 0xC00u)
#define TMCSR2_CSL_MASK 0xC00u
#define TMCSR2_CSL_SHIFT 10
#define TMCSR2_MOD(v) (((uint32_t)(v) << 7) & 0x380u)
#define TMCSR2_MOD_MASK 0x380u
#define TMCSR2_MOD_SHIFT 7
#define TMCSR2_OUTL 0x20u
#define TMCSR2_RELD 0x10u
#define TMCSR2_INTE 0x8u
#define TMCSR2_UF 0x4u
#define TMCSR2_CNTE 0x2u
#define TMCSR2_TRG 0x1u

/* ---- utimer1 (core manual 6.7) ---- */

/* Count */
#define UTIM1_ADDRESS 0x0000006C
#define UTIM1 (*(const volatile uint16_t *)UTIM1_ADDRESS)

/* Reload value (write-only) */
#define UTIMR1_ADDRESS 0x0000006C
#define UTIMR1 (*(volatile uint16_t *)UTIMR1_ADDRESS)

/* Control */
#define UTIMC1_ADDRESS 0x0000006F
#define UTIMC1 (*(volatile uint8_t *)UTIMC1_ADDRESS)
#define UTIMC1_UCC1 0x80u
#define UTIMC1_UTIE 0x10u
#define UTIMC1_UNDR 0x8u
#define UTIMC1_CLKS 0x4u
#define UTIMC1_UTST 0x2u
#define UTIMC1_UTCR 0x1u

/* ---- utimer0 (core manual 6.7) ---- */

/* Count */
#define UTIM0_ADDRESS 0x00000064
#define UTIM0 (*(const volatile uint16_t *)UTIM0_ADDRESS)

/* Reload value (write-only) */
#define UTIMR0_ADDRESS 0x00000064
#define UTIMR0 (*(volatile uint16_t *)UTIMR0_ADDRESS)

/* Control */
#define UTIMC0_ADDRESS 0x00000067
#define UTIMC0 (*(volatile uint8_t *)UTIMC0_ADDRESS)
#define UTIMC0_UCC1 0x80u
#define UTIMC0_UTIE 0x10u
#define UTIMC0_UNDR 0x8u
#define UTIMC0_CLKS 0x4u
#define UTIMC0_UTST 0x2u
#define UTIMC0_UTCR 0x1u

/* ---- uart0 (core manual 6.8) ---- */

/* Serial status */
#define SSR0_ADDRESS 0x00000060
#define SSR0 (*(volatile uint8_t *)SSR0_ADDRESS)
#define SSR0_PE 0x80u
#define SSR0_ORE 0x40u
#define SSR0_FRE 0x20u
#define SSR0_RDRF 0x10u
#define SSR0_TDRE 0x8u
#define SSR0_MSBF 0x4u
#define SSR0_RIE 0x2u
#define SSR0_TIE 0x1u

/* Received data */
#define SIDR0_ADDRESS 0x00000061
#define SIDR0 (*(const volatile uint8_t *)SIDR0_ADDRESS)

/* Data to send (write-only) */
#define SODR0_ADDRESS 0x00000061
#define SODR0 (*(volatile uint8_t *)SODR0_ADDRESS)

/* Serial control */
#define SCR0_ADDRESS 0x00000062
#define SCR0 (*(volatile uint8_t *)SCR0_ADDRESS)
#define SCR0_PEN 0x80u
#define SCR0_P 0x40u
#define SCR0_SBL 0x20u
#define SCR0_CL 0x10u
#define SCR0_AD 0x8u
#define SCR0_REC 0x4u
#define SCR0_RXE 0x2u
#define SCR0_TXE 0x1u

/* Serial mode */
#define SMR0_ADDRESS 0x00000063
#define SMR0 (*(volatile uint8_t *)SMR0_ADDRESS)
#define SMR0_MD(v) (((uint32_t)(v) << 6) & 0xC0u)
#define SMR0_MD_MASK 0xC0u
#define SMR0_MD_SHIFT 6
#define SMR0_ONES(v) (((uint32_t)(v) << 4) & 0x30u)
#define SMR0_ONES_MASK 0x30u
#define SMR0_ONES_SHIFT 4
#define SMR0_CS0 0x8u
#define SMR0_ZERO 0x4u
#define SMR0_SCKE 0x2u

/* Clears the DMA request (write-only) */
#define DRCL0_ADDRESS 0x00000066
#define DRCL0 (*(volatile uint8_t *)DRCL0_ADDRESS)

/* ---- uart1 (core manual 6.8) ---- */

/* Serial status */
#define SSR1_ADDRESS 0x00000068
#define SSR1 (*(volatile uint8_t *)SSR1_ADDRESS)
#define SSR1_PE 0x80u
#define SSR1_ORE 0x40u
#define SSR1_FRE 0x20u
#define SSR1_RDRF 0x10u
#define SSR1_TDRE 0x8u
#define SSR1_MSBF 0x4u
#define SSR1_RIE 0x2u
#define SSR1_TIE 0x1u

/* Received data */
#define SIDR1_ADDRESS 0x00000069
#define SIDR1 (*(const volatile uint8_t *)SIDR1_ADDRESS)

/* Data to send (write-only) */
#define SODR1_ADDRESS 0x00000069
#define SODR1 (*(volatile uint8_t *)SODR1_ADDRESS)

/* Serial control */
#define SCR1_ADDRESS 0x0000006A
#define SCR1 (*(volatile uint8_t *)SCR1_ADDRESS)
#define SCR1_PEN 0x80u
#define SCR1_P 0x40u
#define SCR1_SBL 0x20u
#define SCR1_CL 0x10u
#define SCR1_AD 0x8u
#define SCR1_REC 0x4u
#define SCR1_RXE 0x2u
#define SCR1_TXE 0x1u

/* Serial mode */
#define SMR1_ADDRESS 0x0000006B
#define SMR1 (*(volatile uint8_t *)SMR1_ADDRESS)
#define SMR1_MD(v) (((uint32_t)(v) << 6) & 0xC0u)
#define SMR1_MD_MASK 0xC0u
#define SMR1_MD_SHIFT 6
#define SMR1_ONES(v) (((uint32_t)(v) << 4) & 0x30u)
#define SMR1_ONES_MASK 0x30u
#define SMR1_ONES_SHIFT 4
#define SMR1_CS0 0x8u
#define SMR1_ZERO 0x4u
#define SMR1_SCKE 0x2u

/* Clears the DMA request (write-only) */
#define DRCL1_ADDRESS 0x0000006E
#define DRCL1 (*(volatile uint8_t *)DRCL1_ADDRESS)

/* ---- dma (core manual 6.9) ---- */

/* Transfer count: the lower half of DMACA */
#define DTC0_ADDRESS 0x00000202
#define DTC0 (*(volatile uint16_t *)DTC0_ADDRESS)

/* Control A */
#define DMACA0_ADDRESS 0x00000200
#define DMACA0 (*(volatile uint32_t *)DMACA0_ADDRESS)
#define DMACA0_DENB 0x80000000u
#define DMACA0_PAUS 0x40000000u
#define DMACA0_STRG 0x20000000u
#define DMACA0_IS(v) (((uint32_t)(v) << 24) & 0x1F000000u)
#define DMACA0_IS_MASK 0x1F000000u
#define DMACA0_IS_SHIFT 24
#define DMACA0_ZERO(v) (((uint32_t)(v) << 20) & 0xF00000u)
#define DMACA0_ZERO_MASK 0xF00000u
#define DMACA0_ZERO_SHIFT 20
#define DMACA0_BLK(v) (((uint32_t)(v) << 16) & 0xF0000u)
#define DMACA0_BLK_MASK 0xF0000u
#define DMACA0_BLK_SHIFT 16
#define DMACA0_DTC(v) (((uint32_t)(v) << 0) & 0xFFFFu)
#define DMACA0_DTC_MASK 0xFFFFu
#define DMACA0_DTC_SHIFT 0

/* Control B */
#define DMACB0_ADDRESS 0x00000204
#define DMACB0 (*(volatile uint32_t *)DMACB0_ADDRESS)
#define DMACB0_TYPE(v) (((uint32_t)(v) << 30) & 0xC0000000u)
#define DMACB0_TYPE_MASK 0xC0000000u
#define DMACB0_TYPE_SHIFT 30
#define DMACB0_MOD(v) (((uint32_t)(v) << 28) & 0x30000000u)
#define DMACB0_MOD_MASK 0x30000000u
#define DMACB0_MOD_SHIFT 28
#define DMACB0_WS(v) (((uint32_t)(v) << 26) & 0xC000000u)
#define DMACB0_WS_MASK 0xC000000u
#define DMACB0_WS_SHIFT 26
#define DMACB0_SADM 0x2000000u
#define DMACB0_DADM 0x1000000u
#define DMACB0_DTCR 0x800000u
#define DMACB0_SADR 0x400000u
#define DMACB0_DADR 0x200000u
#define DMACB0_ERIE 0x100000u
#define DMACB0_EDIE 0x80000u
#define DMACB0_DSS(v) (((uint32_t)(v) << 16) & 0x70000u)
#define DMACB0_DSS_MASK 0x70000u
#define DMACB0_DSS_SHIFT 16
#define DMACB0_SASZ(v) (((uint32_t)(v) << 8) & 0xFF00u)
#define DMACB0_SASZ_MASK 0xFF00u
#define DMACB0_SASZ_SHIFT 8
#define DMACB0_DASZ(v) (((uint32_t)(v) << 0) & 0xFFu)
#define DMACB0_DASZ_MASK 0xFFu
#define DMACB0_DASZ_SHIFT 0

/* Source address */
#define DMASA0_ADDRESS 0x00001000
#define DMASA0 (*(volatile uint32_t *)DMASA0_ADDRESS)

/* Destination address, or the memory address of a fly-by transfer */
#define DMADA0_ADDRESS 0x00001004
#define DMADA0 (*(volatile uint32_t *)DMADA0_ADDRESS)

/* Transfer count: the lower half of DMACA */
#define DTC1_ADDRESS 0x0000020A
#define DTC1 (*(volatile uint16_t *)DTC1_ADDRESS)

/* Control A */
#define DMACA1_ADDRESS 0x00000208
#define DMACA1 (*(volatile uint32_t *)DMACA1_ADDRESS)
#define DMACA1_DENB 0x80000000u
#define DMACA1_PAUS 0x40000000u
#define DMACA1_STRG 0x20000000u
#define DMACA1_IS(v) (((uint32_t)(v) << 24) & 0x1F000000u)
#define DMACA1_IS_MASK 0x1F000000u
#define DMACA1_IS_SHIFT 24
#define DMACA1_ZERO(v) (((uint32_t)(v) << 20) & 0xF00000u)
#define DMACA1_ZERO_MASK 0xF00000u
#define DMACA1_ZERO_SHIFT 20
#define DMACA1_BLK(v) (((uint32_t)(v) << 16) & 0xF0000u)
#define DMACA1_BLK_MASK 0xF0000u
#define DMACA1_BLK_SHIFT 16
#define DMACA1_DTC(v) (((uint32_t)(v) << 0) & 0xFFFFu)
#define DMACA1_DTC_MASK 0xFFFFu
#define DMACA1_DTC_SHIFT 0

/* Control B */
#define DMACB1_ADDRESS 0x0000020C
#define DMACB1 (*(volatile uint32_t *)DMACB1_ADDRESS)
#define DMACB1_TYPE(v) (((uint32_t)(v) << 30) & 0xC0000000u)
#define DMACB1_TYPE_MASK 0xC0000000u
#define DMACB1_TYPE_SHIFT 30
#define DMACB1_MOD(v) (((uint32_t)(v) << 28) & 0x30000000u)
#define DMACB1_MOD_MASK 0x30000000u
#define DMACB1_MOD_SHIFT 28
#define DMACB1_WS(v) (((uint32_t)(v) << 26) & 0xC000000u)
#define DMACB1_WS_MASK 0xC000000u
#define DMACB1_WS_SHIFT 26
#define DMACB1_SADM 0x2000000u
#define DMACB1_DADM 0x1000000u
#define DMACB1_DTCR 0x800000u
#define DMACB1_SADR 0x400000u
#define DMACB1_DADR 0x200000u
#define DMACB1_ERIE 0x100000u
#define DMACB1_EDIE 0x80000u
#define DMACB1_DSS(v) (((uint32_t)(v) << 16) & 0x70000u)
#define DMACB1_DSS_MASK 0x70000u
#define DMACB1_DSS_SHIFT 16
#define DMACB1_SASZ(v) (((uint32_t)(v) << 8) & 0xFF00u)
#define DMACB1_SASZ_MASK 0xFF00u
#define DMACB1_SASZ_SHIFT 8
#define DMACB1_DASZ(v) (((uint32_t)(v) << 0) & 0xFFu)
#define DMACB1_DASZ_MASK 0xFFu
#define DMACB1_DASZ_SHIFT 0

/* Source address */
#define DMASA1_ADDRESS 0x00001008
#define DMASA1 (*(volatile uint32_t *)DMASA1_ADDRESS)

/* Destination address, or the memory address of a fly-by transfer */
#define DMADA1_ADDRESS 0x0000100C
#define DMADA1 (*(volatile uint32_t *)DMADA1_ADDRESS)

/* Transfer count: the lower half of DMACA */
#define DTC2_ADDRESS 0x00000212
#define DTC2 (*(volatile uint16_t *)DTC2_ADDRESS)

/* Control A */
#define DMACA2_ADDRESS 0x00000210
#define DMACA2 (*(volatile uint32_t *)DMACA2_ADDRESS)
#define DMACA2_DENB 0x80000000u
#define DMACA2_PAUS 0x40000000u
#define DMACA2_STRG 0x20000000u
#define DMACA2_IS(v) (((uint32_t)(v) << 24) & 0x1F000000u)
#define DMACA2_IS_MASK 0x1F000000u
#define DMACA2_IS_SHIFT 24
#define DMACA2_ZERO(v) (((uint32_t)(v) << 20) & 0xF00000u)
#define DMACA2_ZERO_MASK 0xF00000u
#define DMACA2_ZERO_SHIFT 20
#define DMACA2_BLK(v) (((uint32_t)(v) << 16) & 0xF0000u)
#define DMACA2_BLK_MASK 0xF0000u
#define DMACA2_BLK_SHIFT 16
#define DMACA2_DTC(v) (((uint32_t)(v) << 0) & 0xFFFFu)
#define DMACA2_DTC_MASK 0xFFFFu
#define DMACA2_DTC_SHIFT 0

/* Control B */
#define DMACB2_ADDRESS 0x00000214
#define DMACB2 (*(volatile uint32_t *)DMACB2_ADDRESS)
#define DMACB2_TYPE(v) (((uint32_t)(v) << 30) & 0xC0000000u)
#define DMACB2_TYPE_MASK 0xC0000000u
#define DMACB2_TYPE_SHIFT 30
#define DMACB2_MOD(v) (((uint32_t)(v) << 28) & 0x30000000u)
#define DMACB2_MOD_MASK 0x30000000u
#define DMACB2_MOD_SHIFT 28
#define DMACB2_WS(v) (((uint32_t)(v) << 26) & 0xC000000u)
#define DMACB2_WS_MASK 0xC000000u
#define DMACB2_WS_SHIFT 26
#define DMACB2_SADM 0x2000000u
#define DMACB2_DADM 0x1000000u
#define DMACB2_DTCR 0x800000u
#define DMACB2_SADR 0x400000u
#define DMACB2_DADR 0x200000u
#define DMACB2_ERIE 0x100000u
#define DMACB2_EDIE 0x80000u
#define DMACB2_DSS(v) (((uint32_t)(v) << 16) & 0x70000u)
#define DMACB2_DSS_MASK 0x70000u
#define DMACB2_DSS_SHIFT 16
#define DMACB2_SASZ(v) (((uint32_t)(v) << 8) & 0xFF00u)
#define DMACB2_SASZ_MASK 0xFF00u
#define DMACB2_SASZ_SHIFT 8
#define DMACB2_DASZ(v) (((uint32_t)(v) << 0) & 0xFFu)
#define DMACB2_DASZ_MASK 0xFFu
#define DMACB2_DASZ_SHIFT 0

/* Source address */
#define DMASA2_ADDRESS 0x00001010
#define DMASA2 (*(volatile uint32_t *)DMASA2_ADDRESS)

/* Destination address, or the memory address of a fly-by transfer */
#define DMADA2_ADDRESS 0x00001014
#define DMADA2 (*(volatile uint32_t *)DMADA2_ADDRESS)

/* Transfer count: the lower half of DMACA */
#define DTC3_ADDRESS 0x0000021A
#define DTC3 (*(volatile uint16_t *)DTC3_ADDRESS)

/* Control A */
#define DMACA3_ADDRESS 0x00000218
#define DMACA3 (*(volatile uint32_t *)DMACA3_ADDRESS)
#define DMACA3_DENB 0x80000000u
#define DMACA3_PAUS 0x40000000u
#define DMACA3_STRG 0x20000000u
#define DMACA3_IS(v) (((uint32_t)(v) << 24) & 0x1F000000u)
#define DMACA3_IS_MASK 0x1F000000u
#define DMACA3_IS_SHIFT 24
#define DMACA3_ZERO(v) (((uint32_t)(v) << 20) & 0xF00000u)
#define DMACA3_ZERO_MASK 0xF00000u
#define DMACA3_ZERO_SHIFT 20
#define DMACA3_BLK(v) (((uint32_t)(v) << 16) & 0xF0000u)
#define DMACA3_BLK_MASK 0xF0000u
#define DMACA3_BLK_SHIFT 16
#define DMACA3_DTC(v) (((uint32_t)(v) << 0) & 0xFFFFu)
#define DMACA3_DTC_MASK 0xFFFFu
#define DMACA3_DTC_SHIFT 0

/* Control B */
#define DMACB3_ADDRESS 0x0000021C
#define DMACB3 (*(volatile uint32_t *)DMACB3_ADDRESS)
#define DMACB3_TYPE(v) (((uint32_t)(v) << 30) & 0xC0000000u)
#define DMACB3_TYPE_MASK 0xC0000000u
#define DMACB3_TYPE_SHIFT 30
#define DMACB3_MOD(v) (((uint32_t)(v) << 28) & 0x30000000u)
#define DMACB3_MOD_MASK 0x30000000u
#define DMACB3_MOD_SHIFT 28
#define DMACB3_WS(v) (((uint32_t)(v) << 26) & 0xC000000u)
#define DMACB3_WS_MASK 0xC000000u
#define DMACB3_WS_SHIFT 26
#define DMACB3_SADM 0x2000000u
#define DMACB3_DADM 0x1000000u
#define DMACB3_DTCR 0x800000u
#define DMACB3_SADR 0x400000u
#define DMACB3_DADR 0x200000u
#define DMACB3_ERIE 0x100000u
#define DMACB3_EDIE 0x80000u
#define DMACB3_DSS(v) (((uint32_t)(v) << 16) & 0x70000u)
#define DMACB3_DSS_MASK 0x70000u
#define DMACB3_DSS_SHIFT 16
#define DMACB3_SASZ(v) (((uint32_t)(v) << 8) & 0xFF00u)
#define DMACB3_SASZ_MASK 0xFF00u
#define DMACB3_SASZ_SHIFT 8
#define DMACB3_DASZ(v) (((uint32_t)(v) << 0) & 0xFFu)
#define DMACB3_DASZ_MASK 0xFFu
#define DMACB3_DASZ_SHIFT 0

/* Source address */
#define DMASA3_ADDRESS 0x00001018
#define DMASA3 (*(volatile uint32_t *)DMASA3_ADDRESS)

/* Destination address, or the memory address of a fly-by transfer */
#define DMADA3_ADDRESS 0x0000101C
#define DMADA3 (*(volatile uint32_t *)DMADA3_ADDRESS)

/* Transfer count: the lower half of DMACA */
#define DTC4_ADDRESS 0x00000222
#define DTC4 (*(volatile uint16_t *)DTC4_ADDRESS)

/* Control A */
#define DMACA4_ADDRESS 0x00000220
#define DMACA4 (*(volatile uint32_t *)DMACA4_ADDRESS)
#define DMACA4_DENB 0x80000000u
#define DMACA4_PAUS 0x40000000u
#define DMACA4_STRG 0x20000000u
#define DMACA4_IS(v) (((uint32_t)(v) << 24) & 0x1F000000u)
#define DMACA4_IS_MASK 0x1F000000u
#define DMACA4_IS_SHIFT 24
#define DMACA4_ZERO(v) (((uint32_t)(v) << 20) & 0xF00000u)
#define DMACA4_ZERO_MASK 0xF00000u
#define DMACA4_ZERO_SHIFT 20
#define DMACA4_BLK(v) (((uint32_t)(v) << 16) & 0xF0000u)
#define DMACA4_BLK_MASK 0xF0000u
#define DMACA4_BLK_SHIFT 16
#define DMACA4_DTC(v) (((uint32_t)(v) << 0) & 0xFFFFu)
#define DMACA4_DTC_MASK 0xFFFFu
#define DMACA4_DTC_SHIFT 0

/* Control B */
#define DMACB4_ADDRESS 0x00000224
#define DMACB4 (*(volatile uint32_t *)DMACB4_ADDRESS)
#define DMACB4_TYPE(v) (((uint32_t)(v) << 30) & 0xC0000000u)
#define DMACB4_TYPE_MASK 0xC0000000u
#define DMACB4_TYPE_SHIFT 30
#define DMACB4_MOD(v) (((uint32_t)(v) << 28) & 0x30000000u)
#define DMACB4_MOD_MASK 0x30000000u
#define DMACB4_MOD_SHIFT 28
#define DMACB4_WS(v) (((uint32_t)(v) << 26) & 0xC000000u)
#define DMACB4_WS_MASK 0xC000000u
#define DMACB4_WS_SHIFT 26
#define DMACB4_SADM 0x2000000u
#define DMACB4_DADM 0x1000000u
#define DMACB4_DTCR 0x800000u
#define DMACB4_SADR 0x400000u
#define DMACB4_DADR 0x200000u
#define DMACB4_ERIE 0x100000u
#define DMACB4_EDIE 0x80000u
#define DMACB4_DSS(v) (((uint32_t)(v) << 16) & 0x70000u)
#define DMACB4_DSS_MASK 0x70000u
#define DMACB4_DSS_SHIFT 16
#define DMACB4_SASZ(v) (((uint32_t)(v) << 8) & 0xFF00u)
#define DMACB4_SASZ_MASK 0xFF00u
#define DMACB4_SASZ_SHIFT 8
#define DMACB4_DASZ(v) (((uint32_t)(v) << 0) & 0xFFu)
#define DMACB4_DASZ_MASK 0xFFu
#define DMACB4_DASZ_SHIFT 0

/* Source address */
#define DMASA4_ADDRESS 0x00001020
#define DMASA4 (*(volatile uint32_t *)DMASA4_ADDRESS)

/* Destination address, or the memory address of a fly-by transfer */
#define DMADA4_ADDRESS 0x00001024
#define DMADA4 (*(volatile uint32_t *)DMADA4_ADDRESS)

/* DMA control */
#define DMACR_ADDRESS 0x00000240
#define DMACR (*(volatile uint8_t *)DMACR_ADDRESS)
#define DMACR_DMAE 0x80u
#define DMACR_PM01 0x10u
#define DMACR_DMAH(v) (((uint32_t)(v) << 0) & 0xFu)
#define DMACR_DMAH_MASK 0xFu
#define DMACR_DMAH_SHIFT 0

/* ---- lan (MB91403 manual 3.2) ---- */

/* Transmit status */
#define DLCR0_ADDRESS 0x01100000
#define DLCR0 (*(volatile uint8_t *)DLCR0_ADDRESS)
#define DLCR0_TMT_OK 0x80u
#define DLCR0_NET_BSY 0x40u
#define DLCR0_LTE_COL 0x8u
#define DLCR0_COL 0x4u
#define DLCR0_RETRY_OVER 0x2u

/* Receive status */
#define DLCR1_ADDRESS 0x01100001
#define DLCR1 (*(volatile uint8_t *)DLCR1_ADDRESS)
#define DLCR1_PKT_RDY 0x80u
#define DLCR1_RX_ERR 0x40u
#define DLCR1_FIL_DROP 0x20u
#define DLCR1_RX_LNG_PKT 0x10u
#define DLCR1_RX_SRT_PKT 0x8u
#define DLCR1_ALG_ERR 0x4u
#define DLCR1_CRC_ERR 0x2u
#define DLCR1_OVRFLO 0x1u

/* Transmit interrupt enables */
#define DLCR2_ADDRESS 0x01100002
#define DLCR2 (*(volatile uint8_t *)DLCR2_ADDRESS)
#define DLCR2_ENA_TMT_OK 0x80u
#define DLCR2_ENA_LTE_COL 0x8u
#define DLCR2_ENA_COL 0x4u
#define DLCR2_ENA_RETRY_OVER 0x2u

/* Receive interrupt enables */
#define DLCR3_ADDRESS 0x01100003
#define DLCR3 (*(volatile uint8_t *)DLCR3_ADDRESS)
#define DLCR3_ENA_PKT_RDY 0x80u
#define DLCR3_ENA_RX_ERR 0x40u
#define DLCR3_ENA_FIL_DROP 0x20u
#define DLCR3_ENA_RX_LNG_PKT 0x10u
#define DLCR3_ENA_RX_SRT_PKT 0x8u
#define DLCR3_ENA_ALG_ERR 0x4u
#define DLCR3_ENA_CRC_ERR 0x2u
#define DLCR3_ENA_OVRFLO 0x1u

/* Transmit mode */
#define DLCR4_ADDRESS 0x01100004
#define DLCR4 (*(volatile uint8_t *)DLCR4_ADDRESS)
#define DLCR4_COL(v) (((uint32_t)(v) << 4) & 0xF0u)
#define DLCR4_COL_MASK 0xF0u
#define DLCR4_COL_SHIFT 4
#define DLCR4_LBC 0x2u

/* Receive mode */
#define DLCR5_ADDRESS 0x01100005
#define DLCR5 (*(volatile uint8_t *)DLCR5_ADDRESS)
#define DLCR5_BUF_EMP 0x40u
#define DLCR5_ENA_SRT_PKT 0x8u
#define DLCR5_AM(v) (((uint32_t)(v) << 0) & 0x3u)
#define DLCR5_AM_MASK 0x3u
#define DLCR5_AM_SHIFT 0

/* Control 1 */
#define DLCR6_ADDRESS 0x01100006
#define DLCR6 (*(volatile uint8_t *)DLCR6_ADDRESS)
#define DLCR6_ENA_DLC 0x80u

/* Control 2 */
#define DLCR7_ADDRESS 0x01100007
#define DLCR7 (*(volatile uint8_t *)DLCR7_ADDRESS)
#define DLCR7_RBNK(v) (((uint32_t)(v) << 2) & 0xCu)
#define DLCR7_RBNK_MASK 0xCu
#define DLCR7_RBNK_SHIFT 2
#define DLCR7_BYTE_SWAP 0x1u

/* Node ID, byte 0 */
#define DLCR8_ADDRESS 0x01100008
#define DLCR8 (*(volatile uint8_t *)DLCR8_ADDRESS)

/* Node ID, byte 1 */
#define DLCR9_ADDRESS 0x01100009
#define DLCR9 (*(volatile uint8_t *)DLCR9_ADDRESS)

/* Node ID, byte 2 */
#define DLCR10_ADDRESS 0x0110000A
#define DLCR10 (*(volatile uint8_t *)DLCR10_ADDRESS)

/* Node ID, byte 3 */
#define DLCR11_ADDRESS 0x0110000B
#define DLCR11 (*(volatile uint8_t *)DLCR11_ADDRESS)

/* Node ID, byte 4 */
#define DLCR12_ADDRESS 0x0110000C
#define DLCR12 (*(volatile uint8_t *)DLCR12_ADDRESS)

/* Node ID, byte 5 */
#define DLCR13_ADDRESS 0x0110000D
#define DLCR13 (*(volatile uint8_t *)DLCR13_ADDRESS)

/* Multicast groups from 0 */
#define MAR8_ADDRESS 0x01100008
#define MAR8 (*(volatile uint8_t *)MAR8_ADDRESS)

/* Multicast groups from 8 */
#define MAR9_ADDRESS 0x01100009
#define MAR9 (*(volatile uint8_t *)MAR9_ADDRESS)

/* Multicast groups from 16 */
#define MAR10_ADDRESS 0x0110000A
#define MAR10 (*(volatile uint8_t *)MAR10_ADDRESS)

/* Multicast groups from 24 */
#define MAR11_ADDRESS 0x0110000B
#define MAR11 (*(volatile uint8_t *)MAR11_ADDRESS)

/* Multicast groups from 32 */
#define MAR12_ADDRESS 0x0110000C
#define MAR12 (*(volatile uint8_t *)MAR12_ADDRESS)

/* Multicast groups from 40 */
#define MAR13_ADDRESS 0x0110000D
#define MAR13 (*(volatile uint8_t *)MAR13_ADDRESS)

/* Multicast groups from 48 */
#define MAR14_ADDRESS 0x0110000E
#define MAR14 (*(volatile uint8_t *)MAR14_ADDRESS)

/* Multicast groups from 56 */
#define MAR15_ADDRESS 0x0110000F
#define MAR15 (*(volatile uint8_t *)MAR15_ADDRESS)

/* DMA enable */
#define BMPR12_ADDRESS 0x0110000C
#define BMPR12 (*(volatile uint8_t *)BMPR12_ADDRESS)
#define BMPR12_DMA_RENA 0x2u

/* Receive buffer pointer control */
#define BMPR14_ADDRESS 0x0110000E
#define BMPR14 (*(volatile uint8_t *)BMPR14_ADDRESS)
#define BMPR14_SKIP_RX_PKT 0x4u

/* Transmit start and packet count */
#define BMPR10_ADDRESS 0x0110000A
#define BMPR10 (*(volatile uint8_t *)BMPR10_ADDRESS)
#define BMPR10_TMST 0x80u
#define BMPR10_TX_PKT_CNT(v) (((uint32_t)(v) << 0) & 0x7Fu)
#define BMPR10_TX_PKT_CNT_MASK 0x7Fu
#define BMPR10_TX_PKT_CNT_SHIFT 0

/* Buffer memory port */
#define BMPR8_ADDRESS 0x01100010
#define BMPR8 (*(volatile uint32_t *)BMPR8_ADDRESS)

/* ---- filter (MB91403 manual 3.4) ---- */

/* Table command */
#define FL_CMD_ADDRESS 0x01100014
#define FL_CMD (*(volatile uint32_t *)FL_CMD_ADDRESS)
#define FL_CMD_ID(v) (((uint32_t)(v) << 12) & 0xF000u)
#define FL_CMD_ID_MASK 0xF000u
#define FL_CMD_ID_SHIFT 12
#define FL_CMD_ITEM(v) (((uint32_t)(v) << 8) & 0xF00u)
#define FL_CMD_ITEM_MASK 0xF00u
#define FL_CMD_ITEM_SHIFT 8
#define FL_CMD_TABLE 0x10u
#define FL_CMD_CMD 0x1u

/* Table status */
#define FL_STATUS_ADDRESS 0x01100018
#define FL_STATUS (*(const volatile uint32_t *)FL_STATUS_ADDRESS)
#define FL_STATUS_STATUS 0x1u

/* Table data */
#define FL_DATA_ADDRESS 0x0110001C
#define FL_DATA (*(volatile uint32_t *)FL_DATA_ADDRESS)

/* Filter mode */
#define FL_CONTROL_ADDRESS 0x01100020
#define FL_CONTROL (*(volatile uint32_t *)FL_CONTROL_ADDRESS)
#define FL_CONTROL_UDF 0x400u
#define FL_CONTROL_TUNNEL 0x200u
#define FL_CONTROL_FRAGMENT 0x100u
#define FL_CONTROL_L3L4_TABLE 0x80u
#define FL_CONTROL_P_TYPE 0x40u
#define FL_CONTROL_DISCOVERY 0x20u
#define FL_CONTROL_IPV4_DROP 0x10u
#define FL_CONTROL_IPV4_PASS 0x8u
#define FL_CONTROL_IPV6_DROP 0x4u
#define FL_CONTROL_IPV6_PASS 0x2u
#define FL_CONTROL_IP_IO 0x1u

/* IPv4 mask */
#define FL_SUBNET_ADDRESS 0x01100024
#define FL_SUBNET (*(volatile uint32_t *)FL_SUBNET_ADDRESS)

/* ---- smi (MB91403 manual 3.5) ---- */

/* PHY command */
#define SMI_CMD_ADDRESS 0x01100028
#define SMI_CMD (*(volatile uint32_t *)SMI_CMD_ADDRESS)
#define SMI_CMD_WRITE 0x8000u
#define SMI_CMD_REG_ADD(v) (((uint32_t)(v) << 8) & 0x1F00u)
#define SMI_CMD_REG_ADD_MASK 0x1F00u
#define SMI_CMD_REG_ADD_SHIFT 8
#define SMI_CMD_PHY_ADD(v) (((uint32_t)(v) << 0) & 0x1Fu)
#define SMI_CMD_PHY_ADD_MASK 0x1Fu
#define SMI_CMD_PHY_ADD_SHIFT 0

/* PHY command status */
#define SMI_CMD_ST_ADDRESS 0x0110002C
#define SMI_CMD_ST (*(const volatile uint32_t *)SMI_CMD_ST_ADDRESS)
#define SMI_CMD_ST_CMD_ER 0x2u
#define SMI_CMD_ST_CMD_ST 0x1u

/* PHY data */
#define SMI_DATA_ADDRESS 0x01100030
#define SMI_DATA (*(volatile uint32_t *)SMI_DATA_ADDRESS)
#define SMI_DATA_DATA(v) (((uint32_t)(v) << 0) & 0xFFFFu)
#define SMI_DATA_DATA_MASK 0xFFFFu
#define SMI_DATA_DATA_SHIFT 0

/* Polling interval */
#define SMI_POLLINTVL_ADDRESS 0x01100034
#define SMI_POLLINTVL (*(volatile uint32_t *)SMI_POLLINTVL_ADDRESS)
#define SMI_POLLINTVL_POLLINTVL(v) (((uint32_t)(v) << 0) & 0xFFFFu)
#define SMI_POLLINTVL_POLLINTVL_MASK 0xFFFFu
#define SMI_POLLINTVL_POLLINTVL_SHIFT 0

/* Address to poll */
#define SMI_PHY_ADD_ADDRESS 0x01100038
#define SMI_PHY_ADD (*(volatile uint32_t *)SMI_PHY_ADD_ADDRESS)
#define SMI_PHY_ADD_PHY_ADD(v) (((uint32_t)(v) << 0) & 0x1Fu)
#define SMI_PHY_ADD_PHY_ADD_MASK 0x1Fu
#define SMI_PHY_ADD_PHY_ADD_SHIFT 0

/* Link mode */
#define SMI_CONTROL_ADDRESS 0x0110003C
#define SMI_CONTROL (*(volatile uint32_t *)SMI_CONTROL_ADDRESS)
#define SMI_CONTROL_LS_MODE 0x4u
#define SMI_CONTROL_LD_MODE 0x2u
#define SMI_CONTROL_LA_MODE 0x1u

/* Link status */
#define SMI_STATUS_ADDRESS 0x01100040
#define SMI_STATUS (*(const volatile uint32_t *)SMI_STATUS_ADDRESS)
#define SMI_STATUS_LINK_CHANGE 0x10u
#define SMI_STATUS_LINK_STATUS 0x8u
#define SMI_STATUS_LINK_SPEED 0x4u
#define SMI_STATUS_LINK_DUPLEX 0x2u
#define SMI_STATUS_LINK_AUTO 0x1u

/* Link interrupt enable */
#define SMI_INTENABLE_ADDRESS 0x01100044
#define SMI_INTENABLE (*(volatile uint32_t *)SMI_INTENABLE_ADDRESS)
#define SMI_INTENABLE_LINK_CHANGE 0x1u

/* MDC divider */
#define SMI_MDCDIV_ADDRESS 0x01100048
#define SMI_MDCDIV (*(volatile uint32_t *)SMI_MDCDIV_ADDRESS)
#define SMI_MDCDIV_MDCDIV(v) (((uint32_t)(v) << 0) & 0x1Fu)
#define SMI_MDCDIV_MDCDIV_MASK 0x1Fu
#define SMI_MDCDIV_MDCDIV_SHIFT 0

/* ---- gpio (MB91403 manual 4.8) ---- */

/* Port A control */
#define PACR_ADDRESS 0x01140020
#define PACR (*(volatile uint32_t *)PACR_ADDRESS)
#define PACR_INTEN 0x100u
#define PACR_PADIR(v) (((uint32_t)(v) << 0) & 0xFu)
#define PACR_PADIR_MASK 0xFu
#define PACR_PADIR_SHIFT 0

/* Port A data */
#define PADR_ADDRESS 0x01140024
#define PADR (*(volatile uint32_t *)PADR_ADDRESS)
#define PADR_PADATA(v) (((uint32_t)(v) << 0) & 0xFu)
#define PADR_PADATA_MASK 0xFu
#define PADR_PADATA_SHIFT 0

/* Port B control */
#define PBCR_ADDRESS 0x01140030
#define PBCR (*(volatile uint32_t *)PBCR_ADDRESS)
#define PBCR_PBDIR(v) (((uint32_t)(v) << 0) & 0x3FFFFFu)
#define PBCR_PBDIR_MASK 0x3FFFFFu
#define PBCR_PBDIR_SHIFT 0

/* Port B data */
#define PBDR_ADDRESS 0x01140034
#define PBDR (*(volatile uint32_t *)PBDR_ADDRESS)
#define PBDR_PBDATA(v) (((uint32_t)(v) << 0) & 0x3FFFFFu)
#define PBDR_PBDATA_MASK 0x3FFFFFu
#define PBDR_PBDATA_SHIFT 0

/* ---- exif (MB91403 manual 4.7) ---- */

/* Receive FIFO data */
#define EXIFRXDR_ADDRESS 0x01140000
#define EXIFRXDR (*(const volatile uint32_t *)EXIFRXDR_ADDRESS)

/* Send FIFO data (write-only) */
#define EXIFTXDR_ADDRESS 0x01140004
#define EXIFTXDR (*(volatile uint32_t *)EXIFTXDR_ADDRESS)

/* Receive register */
#define EXIFRXR_ADDRESS 0x01140008
#define EXIFRXR (*(const volatile uint32_t *)EXIFRXR_ADDRESS)
#define EXIFRXR_RR(v) (((uint32_t)(v) << 16) & 0xFFFF0000u)
#define EXIFRXR_RR_MASK 0xFFFF0000u
#define EXIFRXR_RR_SHIFT 16

/* Send register */
#define EXIFTXR_ADDRESS 0x0114000C
#define EXIFTXR (*(volatile uint32_t *)EXIFTXR_ADDRESS)
#define EXIFTXR_TR(v) (((uint32_t)(v) << 16) & 0xFFFF0000u)
#define EXIFTXR_TR_MASK 0xFFFF0000u
#define EXIFTXR_TR_SHIFT 16

/* External IF control */
#define EXIFCR_ADDRESS 0x01140010
#define EXIFCR (*(volatile uint32_t *)EXIFCR_ADDRESS)
#define EXIFCR_SEL(v) (((uint32_t)(v) << 9) & 0x600u)
#define EXIFCR_SEL_MASK 0x600u
#define EXIFCR_SEL_SHIFT 9
#define EXIFCR_TX_DMA_ENA 0x100u
#define EXIFCR_RX_DMA_ENA 0x80u
#define EXIFCR_INT_TX_EMP 0x40u
#define EXIFCR_INT_RX_FULL 0x20u
#define EXIFCR_INT_RX_REG_IN 0x10u
#define EXIFCR_TX_CLR 0x8u
#define EXIFCR_RX_CLR 0x4u
#define EXIFCR_TX_STAT 0x2u
#define EXIFCR_RX_STAT 0x1u

/* External IF status */
#define EXIFSR_ADDRESS 0x01140014
#define EXIFSR (*(const volatile uint32_t *)EXIFSR_ADDRESS)
#define EXIFSR_TX_FIFO(v) (((uint32_t)(v) << 6) & 0xC0u)
#define EXIFSR_TX_FIFO_MASK 0xC0u
#define EXIFSR_TX_FIFO_SHIFT 6
#define EXIFSR_RX_FIFO_B(v) (((uint32_t)(v) << 4) & 0x30u)
#define EXIFSR_RX_FIFO_B_MASK 0x30u
#define EXIFSR_RX_FIFO_B_SHIFT 4
#define EXIFSR_RX_FIFO_A(v) (((uint32_t)(v) << 2) & 0xCu)
#define EXIFSR_RX_FIFO_A_MASK 0xCu
#define EXIFSR_RX_FIFO_A_SHIFT 2
#define EXIFSR_TX_REG_OUT 0x2u
#define EXIFSR_RX_REG_IN 0x1u

/* Receive FIFO sizes */
#define EXIFRXSR_ADDRESS 0x01140018
#define EXIFRXSR (*(const volatile uint32_t *)EXIFRXSR_ADDRESS)
#define EXIFRXSR_AP_RXSIZE(v) (((uint32_t)(v) << 16) & 0xFFFF0000u)
#define EXIFRXSR_AP_RXSIZE_MASK 0xFFFF0000u
#define EXIFRXSR_AP_RXSIZE_SHIFT 16
#define EXIFRXSR_DISAP_RXSIZE(v) (((uint32_t)(v) << 0) & 0xFFFFu)
#define EXIFRXSR_DISAP_RXSIZE_MASK 0xFFFFu
#define EXIFRXSR_DISAP_RXSIZE_SHIFT 0

/* Send FIFO room */
#define EXIFTXSR_ADDRESS 0x0114001C
#define EXIFTXSR (*(const volatile uint32_t *)EXIFTXSR_ADDRESS)
#define EXIFTXSR_AP_TXSIZE(v) (((uint32_t)(v) << 16) & 0xFFFF0000u)
#define EXIFTXSR_AP_TXSIZE_MASK 0xFFFF0000u
#define EXIFTXSR_AP_TXSIZE_SHIFT 16

/* ---- i2c (MB91403 manual chapter 5) ---- */

/* Bus status */
#define BSR_ADDRESS 0x010F0000
#define BSR (*(const volatile uint8_t *)BSR_ADDRESS)
#define BSR_BB 0x80u
#define BSR_RSC 0x40u
#define BSR_AL 0x20u
#define BSR_LRB 0x10u
#define BSR_TRX 0x8u
#define BSR_AAS 0x4u
#define BSR_GCA 0x2u
#define BSR_FBT 0x1u

/* Bus control */
#define BCR_ADDRESS 0x010F0001
#define BCR (*(volatile uint8_t *)BCR_ADDRESS)
#define BCR_BER 0x80u
#define BCR_BEIE 0x40u
#define BCR_SCC 0x20u
#define BCR_MSS 0x10u
#define BCR_ACK 0x8u
#define BCR_GCAA 0x4u
#define BCR_INTE 0x2u
#define BCR_INT 0x1u

/* Clock control */
#define CCR_ADDRESS 0x010F0002
#define CCR (*(volatile uint8_t *)CCR_ADDRESS)
#define CCR_HSM 0x40u
#define CCR_EN 0x20u
#define CCR_CS(v) (((uint32_t)(v) << 0) & 0x1Fu)
#define CCR_CS_MASK 0x1Fu
#define CCR_CS_SHIFT 0

/* Extended clock select */
#define CSR_ADDRESS 0x010F0005
#define CSR (*(volatile uint8_t *)CSR_ADDRESS)
#define CSR_TST(v) (((uint32_t)(v) << 6) & 0xC0u)
#define CSR_TST_MASK 0xC0u
#define CSR_TST_SHIFT 6
#define CSR_CS(v) (((uint32_t)(v) << 0) & 0x3Fu)
#define CSR_CS_MASK 0x3Fu
#define CSR_CS_SHIFT 0

/* Bus clock frequency select */
#define FSR_ADDRESS 0x010F0006
#define FSR (*(volatile uint8_t *)FSR_ADDRESS)
#define FSR_FS(v) (((uint32_t)(v) << 0) & 0xFu)
#define FSR_FS_MASK 0xFu
#define FSR_FS_SHIFT 0

/* Slave address */
#define ADR_ADDRESS 0x010F0003
#define ADR (*(volatile uint8_t *)ADR_ADDRESS)
#define ADR_A(v) (((uint32_t)(v) << 0) & 0x7Fu)
#define ADR_A_MASK 0x7Fu
#define ADR_A_SHIFT 0

/* Data */
#define DAR_ADDRESS 0x010F0004
#define DAR (*(volatile uint8_t *)DAR_ADDRESS)

/* Line levels and forced drive */
#define BC2R_ADDRESS 0x010F0007
#define BC2R (*(volatile uint8_t *)BC2R_ADDRESS)
#define BC2R_SDAS 0x20u
#define BC2R_SCLS 0x10u
#define BC2R_SDAL 0x2u
#define BC2R_SCLL 0x1u

/* ---- cipher (docs/crypto.md) ---- */

/* Control */
#define CIPHER_CR_ADDRESS 0x01110000
#define CIPHER_CR (*(volatile uint32_t *)CIPHER_CR_ADDRESS)
#define CIPHER_CR_INTE 0x100u
#define CIPHER_CR_ALG(v) (((uint32_t)(v) << 0) & 0x7u)
#define CIPHER_CR_ALG_MASK 0x7u
#define CIPHER_CR_ALG_SHIFT 0
#define CIPHER_CR_CBC 0x10u
#define CIPHER_CR_DEC 0x20u
#define CIPHER_CR_START 0x8000u

/* Status */
#define CIPHER_SR_ADDRESS 0x01110004
#define CIPHER_SR (*(volatile uint32_t *)CIPHER_SR_ADDRESS)
#define CIPHER_SR_BUSY 0x1u
#define CIPHER_SR_DONE 0x2u
#define CIPHER_SR_ERR 0x4u

/* FIFO levels, in words */
#define CIPHER_LEVEL_ADDRESS 0x01110008
#define CIPHER_LEVEL (*(const volatile uint32_t *)CIPHER_LEVEL_ADDRESS)
#define CIPHER_LEVEL_READY(v) (((uint32_t)(v) << 16) & 0xFFFF0000u)
#define CIPHER_LEVEL_READY_MASK 0xFFFF0000u
#define CIPHER_LEVEL_READY_SHIFT 16
#define CIPHER_LEVEL_ROOM(v) (((uint32_t)(v) << 0) & 0xFFFFu)
#define CIPHER_LEVEL_ROOM_MASK 0xFFFFu
#define CIPHER_LEVEL_ROOM_SHIFT 0

/* Data in (write-only) */
#define CIPHER_DIN_ADDRESS 0x01110010
#define CIPHER_DIN (*(volatile uint32_t *)CIPHER_DIN_ADDRESS)

/* Data out */
#define CIPHER_DOUT_ADDRESS 0x01110014
#define CIPHER_DOUT (*(const volatile uint32_t *)CIPHER_DOUT_ADDRESS)

/* Key, word 0 (write-only) */
#define CIPHER_KEY0_ADDRESS 0x01110020
#define CIPHER_KEY0 (*(volatile uint32_t *)CIPHER_KEY0_ADDRESS)

/* Key, word 1 (write-only) */
#define CIPHER_KEY1_ADDRESS 0x01110024
#define CIPHER_KEY1 (*(volatile uint32_t *)CIPHER_KEY1_ADDRESS)

/* Key, word 2 (write-only) */
#define CIPHER_KEY2_ADDRESS 0x01110028
#define CIPHER_KEY2 (*(volatile uint32_t *)CIPHER_KEY2_ADDRESS)

/* Key, word 3 (write-only) */
#define CIPHER_KEY3_ADDRESS 0x0111002C
#define CIPHER_KEY3 (*(volatile uint32_t *)CIPHER_KEY3_ADDRESS)

/* Key, word 4 (write-only) */
#define CIPHER_KEY4_ADDRESS 0x01110030
#define CIPHER_KEY4 (*(volatile uint32_t *)CIPHER_KEY4_ADDRESS)

/* Key, word 5 (write-only) */
#define CIPHER_KEY5_ADDRESS 0x01110034
#define CIPHER_KEY5 (*(volatile uint32_t *)CIPHER_KEY5_ADDRESS)

/* Key, word 6 (write-only) */
#define CIPHER_KEY6_ADDRESS 0x01110038
#define CIPHER_KEY6 (*(volatile uint32_t *)CIPHER_KEY6_ADDRESS)

/* Key, word 7 (write-only) */
#define CIPHER_KEY7_ADDRESS 0x0111003C
#define CIPHER_KEY7 (*(volatile uint32_t *)CIPHER_KEY7_ADDRESS)

/* Chaining value, word 0 */
#define CIPHER_IV0_ADDRESS 0x01110040
#define CIPHER_IV0 (*(volatile uint32_t *)CIPHER_IV0_ADDRESS)

/* Chaining value, word 1 */
#define CIPHER_IV1_ADDRESS 0x01110044
#define CIPHER_IV1 (*(volatile uint32_t *)CIPHER_IV1_ADDRESS)

/* Chaining value, word 2 */
#define CIPHER_IV2_ADDRESS 0x01110048
#define CIPHER_IV2 (*(volatile uint32_t *)CIPHER_IV2_ADDRESS)

/* Chaining value, word 3 */
#define CIPHER_IV3_ADDRESS 0x0111004C
#define CIPHER_IV3 (*(volatile uint32_t *)CIPHER_IV3_ADDRESS)

/* ---- hash (docs/crypto.md) ---- */

/* Control */
#define HASH_CR_ADDRESS 0x01120000
#define HASH_CR (*(volatile uint32_t *)HASH_CR_ADDRESS)
#define HASH_CR_INTE 0x100u
#define HASH_CR_SHA1 0x1u
#define HASH_CR_HMAC 0x2u
#define HASH_CR_START 0x8000u
#define HASH_CR_KEYEND 0x4000u
#define HASH_CR_FINISH 0x2000u

/* Status */
#define HASH_SR_ADDRESS 0x01120004
#define HASH_SR (*(volatile uint32_t *)HASH_SR_ADDRESS)
#define HASH_SR_BUSY 0x1u
#define HASH_SR_DONE 0x2u
#define HASH_SR_ERR 0x4u

/* FIFO level, in bytes */
#define HASH_LEVEL_ADDRESS 0x01120008
#define HASH_LEVEL (*(const volatile uint32_t *)HASH_LEVEL_ADDRESS)
#define HASH_LEVEL_ROOM(v) (((uint32_t)(v) << 0) & 0xFFFFu)
#define HASH_LEVEL_ROOM_MASK 0xFFFFu
#define HASH_LEVEL_ROOM_SHIFT 0

/* Data in: 1, 2 or 4 bytes (write-only) */
#define HASH_DIN_ADDRESS 0x01120010
#define HASH_DIN (*(volatile uint32_t *)HASH_DIN_ADDRESS)

/* Digest, word 0 */
#define HASH_DIGEST0_ADDRESS 0x01120020
#define HASH_DIGEST0 (*(const volatile uint32_t *)HASH_DIGEST0_ADDRESS)

/* Digest, word 1 */
#define HASH_DIGEST1_ADDRESS 0x01120024
#define HASH_DIGEST1 (*(const volatile uint32_t *)HASH_DIGEST1_ADDRESS)

/* Digest, word 2 */
#define HASH_DIGEST2_ADDRESS 0x01120028
#define HASH_DIGEST2 (*(const volatile uint32_t *)HASH_DIGEST2_ADDRESS)

/* Digest, word 3 */
#define HASH_DIGEST3_ADDRESS 0x0112002C
#define HASH_DIGEST3 (*(const volatile uint32_t *)HASH_DIGEST3_ADDRESS)

/* Digest, word 4 */
#define HASH_DIGEST4_ADDRESS 0x01120030
#define HASH_DIGEST4 (*(const volatile uint32_t *)HASH_DIGEST4_ADDRESS)

/* ---- dh (docs/crypto.md) ---- */

/* Control */
#define DH_CR_ADDRESS 0x01150000
#define DH_CR (*(volatile uint32_t *)DH_CR_ADDRESS)
#define DH_CR_INTE 0x100u
#define DH_CR_START 0x8000u

/* Status */
#define DH_SR_ADDRESS 0x01150004
#define DH_SR (*(volatile uint32_t *)DH_SR_ADDRESS)
#define DH_SR_BUSY 0x1u
#define DH_SR_DONE 0x2u
#define DH_SR_ERR 0x4u

#endif
