#include "i2c.h"

#include <stdbool.h>

#include "bytes.h"
#include "system.h"
#include "words.h"

/* SCL is the bus clock over 2m + 2, or over 1.5m + 2 in fast mode (MB91403 manual 5.5.2.6). */
#define STANDARD_M ((BUS_HZ / 100000 - 2 + 1) / 2)
#define FAST_M ((2 * (BUS_HZ / 400000 + 1 - 2) + 2) / 3)
#define FOR_20_TO_40_MHZ 2

/* Every part with two address bytes has pages of at least this size. */
#define EEPROM_PAGE 32

/* At 400 kHz, over twice the 10 ms that the slowest parts need for a write. */
#define EEPROM_POLLS 1000

void i2c_init(enum i2c_speed speed) {
  unsigned select = (speed == I2C_FAST ? FAST_M : STANDARD_M) - 1;
  CCR = 0;
  FSR = FOR_20_TO_40_MHZ;
  CSR = select >> 5;
  CCR = CCR_EN | (speed == I2C_FAST ? CCR_HSM : 0) | CCR_CS(select);
  BCR = 0;
}

/* Moves one byte. With BB at 0, a lost arbitration never sets INT (manual 5.5.2.2). */
static enum i2c_result step(uint8_t control) {
  BCR = BCR_MSS | control;
  while (!(BCR & (BCR_INT | BCR_BER)) && (BSR & (BSR_AL | BSR_BB)) != BSR_AL) {
  }
  if (BCR & BCR_BER) {
    return I2C_BUS_ERROR;
  }
  return BSR & BSR_AL ? I2C_ARBITRATION_LOST : I2C_OK;
}

static enum i2c_result send(uint8_t byte, uint8_t control) {
  DAR = byte;
  enum i2c_result result = step(control);
  return result == I2C_OK && BSR & BSR_LRB ? I2C_REFUSED : result;
}

enum i2c_result i2c_transfer(uint8_t address, const void *out, size_t out_size, void *in,
                             size_t in_size) {
  while (BSR & BSR_BB) {
  }
  bool writes = out_size > 0 || in_size == 0;
  enum i2c_result result = writes ? send(address << 1, 0) : I2C_OK;
  for (size_t i = 0; result == I2C_OK && i < out_size; i++) {
    result = send(((const uint8_t *)out)[i], 0);
  }
  if (result == I2C_OK && in_size > 0) {
    result = send(address << 1 | 1, writes ? BCR_SCC : 0);
  }
  for (size_t i = 0; result == I2C_OK && i < in_size; i++) {
    result = step(i + 1 < in_size ? BCR_ACK : 0);
    ((uint8_t *)in)[i] = DAR;
  }
  /* This makes the stop condition, or clears AL or BER. A bus error has also cleared EN. */
  BCR = 0;
  CCR |= CCR_EN;
  while (result <= I2C_REFUSED && BSR & BSR_BB) {
  }
  return result;
}

enum i2c_result eeprom_read(uint8_t address, uint16_t offset, void *data, size_t size) {
  return i2c_transfer(address, &offset, sizeof offset, data, size);
}

enum i2c_result eeprom_write(uint8_t address, uint16_t offset, const void *data, size_t size) {
  enum i2c_result result = I2C_OK;
  for (size_t done = 0, count; result == I2C_OK && done < size; done += count, offset += count) {
    uint8_t message[sizeof offset + EEPROM_PAGE] = {offset >> 8, offset};
    count = least(size - done, EEPROM_PAGE - offset % EEPROM_PAGE);
    memcpy(message + sizeof offset, (const uint8_t *)data + done, count);
    result = i2c_transfer(address, message, sizeof offset + count, NULL, 0);
    if (result == I2C_OK) {
      int polls = EEPROM_POLLS;
      do {
        result = i2c_transfer(address, NULL, 0, NULL, 0);
      } while (result == I2C_REFUSED && --polls > 0);
    }
  }
  return result;
}

enum i2c_result lm75_read(uint8_t address, int *half_degrees) {
  const uint8_t temperature_register = 0;
  int16_t value = 0;
  enum i2c_result result = i2c_transfer(address, &temperature_register, 1, &value, sizeof value);
  *half_degrees = value >> 7;
  return result;
}
