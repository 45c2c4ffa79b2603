package org.frsim.debug.dap;

import com.google.gson.reflect.TypeToken;
import java.util.Map;
import org.eclipse.lsp4j.debug.RestartArguments;
import org.jspecify.annotations.Nullable;

/** The arguments of {@code restart} with the whole launch configuration, which LSP4J drops. */
final class RestartRequest extends RestartArguments {
  static final TypeToken<Map<String, Object>> CONFIGURATION = new TypeToken<>() {};

  /** Null if the client did not send it again. */
  final @Nullable Map<String, Object> configuration;

  RestartRequest(@Nullable Map<String, Object> configuration) {
    this.configuration = configuration;
  }
}
