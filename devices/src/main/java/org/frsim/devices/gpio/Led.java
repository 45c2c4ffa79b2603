package org.frsim.devices.gpio;

/** An LED on a pin. One that is not active high is wired to the supply, and so pulls its pin up. */
public record Led(String name, Pin pin, boolean activeHigh, String colour) {}
