package org.frsim.devices.crypto;

import java.util.function.Function;
import org.frsim.devices.BlockType;

/** The three engines, as types of block. They can share one interrupt. */
public final class CryptoEngines {
  public static final BlockType CIPHER = type("cipher", 0x10000, CipherEngine::new);
  public static final BlockType HASH = type("hash", 0x20000, HashEngine::new);
  public static final BlockType DIFFIE_HELLMAN = type("dh", 0x10000, ModExpEngine::new);

  private CryptoEngines() {}

  private static BlockType type(String name, int span, Function<EngineCommon, Object> engine) {
    return BlockType.single(
        name, span, (backplane, block) -> engine.apply(new EngineCommon(backplane, block)));
  }
}
