package org.frsim.emulation.snapshot;

import java.io.IOException;

/** A snapshot or recording that cannot be used. The message gives the cause, not the file. */
public final class DamagedFileException extends IOException {
  private static final long serialVersionUID = 1L;

  DamagedFileException(String cause) {
    super(cause);
  }
}
