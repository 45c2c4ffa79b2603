package org.frsim.devices.crypto;

import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import java.util.List;
import javax.crypto.Cipher;
import javax.crypto.spec.SecretKeySpec;
import org.frsim.core.device.Field;
import org.frsim.core.device.Register;
import org.frsim.core.state.StateVisitor;
import org.jspecify.annotations.Nullable;

/** DES, 3DES and AES in ECB and CBC. Words go in and come out through one FIFO. */
final class CipherEngine {
  private static final int FIFO_WORDS = 512;

  /** In the order of their codes in CIPHER_CR.ALG. */
  private enum Algorithm {
    DES("DES", 2, 2, 49),
    TRIPLE_DES("DESede", 6, 2, 140),
    AES_128("AES", 4, 4, 56),
    AES_192("AES", 6, 4, 70),
    AES_256("AES", 8, 4, 82);

    final String jdkName;
    final int keyWords;
    final int blockWords;
    final int cyclesPerBlock;

    Algorithm(String jdkName, int keyWords, int blockWords, int cyclesPerBlock) {
      this.jdkName = jdkName;
      this.keyWords = keyWords;
      this.blockWords = blockWords;
      this.cyclesPerBlock = cyclesPerBlock;
    }
  }

  private final EngineCommon common;
  private final Field algorithmCode;
  private final Field cbcWanted;
  private final Field decryptWanted;
  private final List<Register> keyRegisters;
  private final List<Register> vector;
  private final ByteBuffer before = ByteBuffer.allocate(16);
  private final ByteBuffer after = ByteBuffer.allocate(16);
  private @Nullable Cipher keyed;

  // START latches these, so that the registers can be set for the next job meanwhile.
  private boolean started;
  private Algorithm algorithm = Algorithm.DES;
  private boolean chained;
  private boolean decrypting;
  private final int[] key = new int[8];

  /** Holds the results, followed by the input words of an incomplete block. */
  private final int[] fifo = new int[FIFO_WORDS];

  private int head;
  private int results;
  private int partial;

  CipherEngine(EngineCommon common) {
    this.common = common;
    algorithmCode = common.control.field("ALG", 0, 3).describedAs("Algorithm");
    cbcWanted = common.control.flag("CBC", 4).describedAs("CBC mode instead of ECB");
    decryptWanted = common.control.flag("DEC", 5).describedAs("Decrypt");
    common.control.trigger("START", 15, this::start).describedAs("Load the key and begin");
    Register levels =
        common.word("LEVEL", 0x08, "FIFO levels, in words").readOnly().resetTo(FIFO_WORDS);
    levels.field("READY", 16, 16).describedAs("Output that can be read").reads(this::ready);
    levels.field("ROOM", 0, 16).describedAs("Room for input").reads(this::room);
    common
        .word("DIN", 0x10, "Data in")
        .writeOnly()
        .onWrite((previous, written, lanes) -> accept(written));
    common
        .word("DOUT", 0x14, "Data out")
        .readOnly()
        .reads(() -> ready() > 0 ? fifo[head] : 0)
        .afterRead(this::drop);
    keyRegisters = common.words("KEY", 0x20, key.length, "Key");
    keyRegisters.forEach(Register::writeOnly);
    vector = common.words("IV", 0x40, 4, "Chaining value");
    common.device.state(this::visitState);
    common.device.onReset(level -> empty());
    common.device.onRestored(() -> keyed = null);
  }

  private void empty() {
    started = false;
    head = 0;
    results = 0;
    partial = 0;
  }

  private void start() {
    empty();
    common.restart();
    if (algorithmCode.get() >= Algorithm.values().length) {
      common.misuse(algorithmCode.fullName() + " " + algorithmCode.get() + " names no cipher");
      return;
    }
    started = true;
    algorithm = Algorithm.values()[algorithmCode.get()];
    chained = cbcWanted.isSet();
    decrypting = decryptWanted.isSet();
    Arrays.setAll(key, i -> keyRegisters.get(i).get());
    keyed = null;
  }

  private int room() {
    return FIFO_WORDS - results - partial;
  }

  private int ready() {
    return Math.max(
        0, results - algorithm.blockWords * common.backlog(algorithm.cyclesPerBlock, FIFO_WORDS));
  }

  private void accept(int word) {
    if (!started || room() <= 0) {
      common.misuse("CIPHER_DIN written " + (started ? "with the FIFO full" : "before START"));
      return;
    }
    fifo[slot(partial++)] = word;
    if (partial >= algorithm.blockWords) {
      transformBlock();
      results += partial;
      partial = 0;
      common.work(algorithm.cyclesPerBlock);
    }
  }

  private void drop() {
    if (ready() == 0) {
      common.misuse("CIPHER_DOUT read with no word ready");
      return;
    }
    head = (head + 1) % FIFO_WORDS;
    results--;
  }

  private int slot(int wordOfBlock) {
    return (head + results + wordOfBlock) % FIFO_WORDS;
  }

  private void transformBlock() {
    int words = algorithm.blockWords;
    for (int i = 0; i < words; i++) {
      before.putInt(4 * i, fifo[slot(i)] ^ (chained && !decrypting ? vector.get(i).get() : 0));
    }
    try {
      cipher().update(before.array(), 0, 4 * words, after.array());
    } catch (GeneralSecurityException e) {
      throw new IllegalStateException("this JDK lacks " + algorithm.jdkName, e);
    }
    for (int i = 0; i < words; i++) {
      fifo[slot(i)] = after.getInt(4 * i) ^ (chained && decrypting ? vector.get(i).get() : 0);
      if (chained) {
        vector.get(i).set((decrypting ? before : after).getInt(4 * i));
      }
    }
  }

  private Cipher cipher() throws GeneralSecurityException {
    if (keyed == null) {
      ByteBuffer bytes = ByteBuffer.allocate(4 * algorithm.keyWords);
      bytes.asIntBuffer().put(key, 0, algorithm.keyWords);
      Cipher fresh = Cipher.getInstance(algorithm.jdkName + "/ECB/NoPadding");
      fresh.init(
          decrypting ? Cipher.DECRYPT_MODE : Cipher.ENCRYPT_MODE,
          new SecretKeySpec(bytes.array(), algorithm.jdkName));
      keyed = fresh;
    }
    return keyed;
  }

  private void visitState(StateVisitor state) {
    started = state.bool("started", started);
    algorithm = state.choice("algorithm", algorithm);
    chained = state.bool("chained", chained);
    decrypting = state.bool("decrypting", decrypting);
    state.array("key", key);
    state.array("fifo", fifo);
    head = state.i32("head", head, 0, FIFO_WORDS - 1);
    results = state.i32("results", results, 0, FIFO_WORDS);
    partial = state.i32("partial", partial, 0, algorithm.blockWords - 1);
  }
}
