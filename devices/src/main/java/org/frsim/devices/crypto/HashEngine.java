package org.frsim.devices.crypto;

import java.nio.ByteBuffer;
import java.util.Arrays;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.state.StateVisitor;

/** MD5, SHA-1 and their HMACs (RFC 2104), over a key and a message of any length. */
final class HashEngine {
  private static final int FIFO_BYTES = 2048;
  private static final int MD5_CYCLES_PER_BLOCK = 88;
  private static final int SHA1_CYCLES_PER_BLOCK = 112;
  private static final int INNER_PAD = 0x36;
  private static final int OUTER_PAD = 0x5C;

  /** How the bytes that firmware writes are interpreted. */
  private enum InputKind {
    NOTHING,
    KEY,
    MESSAGE,
    KEYED_MESSAGE
  }

  private final EngineCommon common;
  private final Field sha1Wanted;
  private final Field hmacWanted;
  private final RunningHash hash = new RunningHash(this::chargeBlock);
  private final byte[] key = new byte[RunningHash.BLOCK_BYTES];
  private final byte[] digest = new byte[20];
  private InputKind inputKind = InputKind.NOTHING;

  HashEngine(EngineCommon common) {
    this.common = common;
    sha1Wanted = common.control.flag("SHA1", 0).describedAs("SHA-1 instead of MD5");
    hmacWanted = common.control.flag("HMAC", 1).describedAs("Compute an HMAC");
    common.control.trigger("START", 15, this::start).describedAs("Begin a message");
    common.control.trigger("KEYEND", 14, this::endKey).describedAs("End the HMAC key");
    common.control.trigger("FINISH", 13, this::finish).describedAs("End the message");
    common
        .word("LEVEL", 0x08, "FIFO level, in bytes")
        .readOnly()
        .resetTo(FIFO_BYTES)
        .field("ROOM", 0, 16)
        .describedAs("Room for input")
        .reads(this::room);
    common.word("DIN", 0x10, "Data in: 1, 2 or 4 bytes").writeOnly().onWrite(this::accept);
    common.allowAnyWidth(0x10, 4);
    int offset = 0;
    for (Register word : common.words("DIGEST", 0x20, digest.length / 4, "Digest")) {
      int at = offset;
      word.readOnly()
          .reads(() -> hasDigest() ? ByteBuffer.wrap(digest).getInt(at) : 0)
          .afterRead(this::checkDigestRead);
      offset += 4;
    }
    common.device.state(this::visitState);
    common.device.onReset(level -> forget());
  }

  private void forget() {
    inputKind = InputKind.NOTHING;
    hash.begin(sha1Wanted.isSet());
    Arrays.fill(key, (byte) 0);
    Arrays.fill(digest, (byte) 0);
  }

  private void start() {
    forget();
    common.restart();
    inputKind = hmacWanted.isSet() ? InputKind.KEY : InputKind.MESSAGE;
  }

  private int cyclesPerBlock() {
    return hash.isSha1() ? SHA1_CYCLES_PER_BLOCK : MD5_CYCLES_PER_BLOCK;
  }

  private void chargeBlock() {
    common.work(cyclesPerBlock());
  }

  private int room() {
    int queued = RunningHash.BLOCK_BYTES * common.backlog(cyclesPerBlock(), FIFO_BYTES);
    return Math.max(0, FIFO_BYTES - queued - hash.waiting());
  }

  private void accept(int previous, int written, int lanes) {
    if (inputKind == InputKind.NOTHING || room() < Integer.bitCount(lanes) / 8) {
      common.misuse(
          "HASH_DIN written "
              + (inputKind == InputKind.NOTHING ? "before START" : "with the FIFO full"));
      return;
    }
    for (int shift = 24; shift >= 0; shift -= 8) {
      if (((lanes >>> shift) & 1) != 0) {
        // HMAC uses a short key itself and a long key's hash. The length is not known yet, so keep
        // both.
        if (inputKind == InputKind.KEY && Long.compareUnsigned(hash.length(), key.length) < 0) {
          key[(int) hash.length()] = (byte) (written >>> shift);
        }
        hash.add(written >>> shift);
      }
    }
  }

  private void endKey() {
    if (inputKind != InputKind.KEY) {
      common.misuse("HASH_CR.KEYEND written with no key being taken");
      return;
    }
    if (hash.length() > key.length) {
      System.arraycopy(Arrays.copyOf(hash.finish(), key.length), 0, key, 0, key.length);
    }
    beginWithKey(INNER_PAD);
    inputKind = InputKind.KEYED_MESSAGE;
  }

  private void beginWithKey(int pad) {
    hash.begin(hash.isSha1());
    for (byte value : key) {
      hash.add(value ^ pad);
    }
  }

  private void finish() {
    if (inputKind == InputKind.NOTHING || inputKind == InputKind.KEY) {
      common.misuse(
          "HASH_CR.FINISH written before " + (inputKind == InputKind.KEY ? "KEYEND" : "START"));
      return;
    }
    byte[] result = hash.finish();
    if (inputKind == InputKind.KEYED_MESSAGE) {
      beginWithKey(OUTER_PAD);
      hash.add(result);
      result = hash.finish();
    }
    System.arraycopy(result, 0, digest, 0, result.length);
    inputKind = InputKind.NOTHING;
  }

  private boolean hasDigest() {
    return inputKind == InputKind.NOTHING && !common.isBusy();
  }

  private void checkDigestRead() {
    if (!hasDigest()) {
      common.misuse("HASH_DIGEST read before the hash is finished");
    }
  }

  private void visitState(StateVisitor state) {
    hash.visitState(state);
    state.array("key", key);
    state.array("digest", digest);
    inputKind = state.choice("taking", inputKind);
  }
}
