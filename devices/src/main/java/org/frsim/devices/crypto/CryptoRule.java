package org.frsim.devices.crypto;

import org.frsim.core.rules.Rule;

/**
 * This rule is frsim's, not the chip's. It tells users that their driver does not match frsim's
 * registers.
 */
public enum CryptoRule implements Rule {
  CRYPTO_LAYOUT;

  @Override
  public String summary() {
    return "an access that does not fit frsim's own layout for the crypto engines";
  }
}
