package org.frsim.devices.gpio;

/** A button that drives its pin while pressed. A resistor holds the pin at the other level. */
public record Button(String name, Pin pin, boolean activeHigh) {}
