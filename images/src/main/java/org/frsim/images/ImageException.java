package org.frsim.images;

/** An image cannot be used. The message names the file, the place in it and the cause. */
public final class ImageException extends RuntimeException {
  private static final long serialVersionUID = 1;

  /** The place is a file's name, or what {@link Segment#origin} gives. */
  public ImageException(String place, String cause) {
    super(place + ": " + cause);
  }
}
