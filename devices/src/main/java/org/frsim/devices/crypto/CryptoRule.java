package org.frsim.devices.crypto;

import org.frsim.core.rules.Rule;

/** A rule of frsim's making, not the chip's: it tells users that their driver does not match. */
public enum CryptoRule implements Rule {
  CRYPTO_LAYOUT;

  @Override
  public String summary() {
    return "an access that does not fit frsim's own layout for the crypto engines";
  }
}
