/* The I2C interface as a master, polled, and the two parts on the built-in boards' bus. */
#ifndef KIT_I2C_H
#define KIT_I2C_H

#include <stddef.h>
#include <stdint.h>

enum i2c_speed { I2C_STANDARD, I2C_FAST };
enum i2c_result { I2C_OK, I2C_REFUSED, I2C_ARBITRATION_LOST, I2C_BUS_ERROR };

enum { BOARD_LM75 = 0x48, BOARD_EEPROM = 0x50 };

void i2c_init(enum i2c_speed speed);

/* Writes, then reads after a repeated start. Either size may be 0; with both 0 it only probes. */
enum i2c_result i2c_transfer(uint8_t address, const void *out, size_t out_size, void *in,
                             size_t in_size);

/* For 24-series parts of 4 KiB and more. A write returns when the part has stored it. */
enum i2c_result eeprom_read(uint8_t address, uint16_t offset, void *data, size_t size);
enum i2c_result eeprom_write(uint8_t address, uint16_t offset, const void *data, size_t size);

enum i2c_result lm75_read(uint8_t address, int *half_degrees);

#endif
