package org.frsim.images;

/** The kinds of image file. */
public enum Format {
  ELF("ELF"),
  SOFTUNE_ABS("Softune .abs"),
  S_RECORD("Motorola S-record"),
  INTEL_HEX("Intel HEX"),
  RAW("raw bytes");

  private final String title;

  Format(String title) {
    this.title = title;
  }

  public String title() {
    return title;
  }
}
