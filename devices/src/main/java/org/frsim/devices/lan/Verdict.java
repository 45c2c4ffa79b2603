package org.frsim.devices.lan;

/** What became of one frame that was sent to the board, and why. */
public final class Verdict {
  /** From {@link #record}, when no table entry decided. */
  public static final int NONE = -1;

  /** The check that decided, in the order in which the checks are made. */
  public enum Reason {
    WIRE_FULL("the queue for the wire is full"),
    COLLISION("lost in a collision"),
    NO_LINK("the PHY has no link, or is cut off from the MAC"),
    LOOPBACK("the MAC is in loopback (DLCR4.LBC)"),
    MAC_STOPPED("the MAC is stopped (DLCR6.ENA_DLC) or has no clock"),
    OTHER_ADDRESS("the address mode does not take its destination (DLCR5.AM)"),
    SYMBOL_ERROR("the PHY reported an error (DLCR1.RX_ERR)"),
    TOO_SHORT("too short (DLCR1.RX_SRT_PKT)"),
    TOO_LONG("too long (DLCR1.RX_LNG_PKT)"),
    ALIGNMENT_ERROR("not a whole number of bytes (DLCR1.ALG_ERR)"),
    CRC_ERROR("wrong CRC (DLCR1.CRC_ERR)"),
    TYPE_ENTRY("EtherType entry"),
    NO_TYPE_ENTRY("no EtherType entry matches (FL_CONTROL.P_TYPE)"),
    PPPOE_DISCOVERY("PPPoE discovery (FL_CONTROL.DISCOVERY)"),
    PPPOE_IPV4("IPv4 in a PPPoE session (FL_CONTROL.IPV4_DROP and IPV4_PASS)"),
    PPPOE_IPV6("IPv6 in a PPPoE session (FL_CONTROL.IPV6_DROP and IPV6_PASS)"),
    PPPOE_OTHER("not IP, in a PPPoE session (FL_CONTROL.IP_IO)"),
    UNIDENTIFIED("a header is cut short or malformed (FL_CONTROL.UDF)"),
    FRAGMENT("a fragment (FL_CONTROL.FRAGMENT)"),
    RECORD("record"),
    NO_RECORD("no record matches (FL_CONTROL.L3L4_TABLE)"),
    OVERFLOW("passed by the filter, but the receive buffer is full (DLCR1.OVRFLO)");

    private final String words;

    Reason(String words) {
      this.words = words;
    }

    String words() {
      return words;
    }
  }

  private final Decision decision;
  private final byte[] frame;
  private final boolean loopedBack;

  private Verdict(byte[] message) {
    decision = Decision.decode(message);
    frame = Decision.frameOf(message);
    loopedBack = Decision.isLoopedBack(message);
  }

  /** Reads a message from {@link Lan#VERDICT_PORT}. */
  public static Verdict decode(byte[] message) {
    return new Verdict(message);
  }

  /** False for the board's own frame in loopback, which a capture of the cable must leave out. */
  public boolean cameByCable() {
    return !loopedBack;
  }

  /** Whether the frame is now in the receive buffer. */
  public boolean passed() {
    return decision.passed();
  }

  public Reason reason() {
    return decision.reason();
  }

  /** The number of the L3/L4 record or EtherType entry that decided, or {@link #NONE}. */
  public int record() {
    return decision.number();
  }

  /** Such as {@code record 1 matches on IP version, protocol; record 0 differs in protocol}. */
  public String explanation() {
    return decision.explanation();
  }

  public byte[] frame() {
    return frame.clone();
  }

  /** Such as {@code TCP 10.0.2.2:49152 > 10.0.2.15:80}. It holds no text from the frame. */
  public String frameSummary() {
    return FrameSummary.of(frame);
  }

  @Override
  public String toString() {
    return (passed() ? "pass " : "drop ") + frameSummary() + ": " + explanation();
  }
}
