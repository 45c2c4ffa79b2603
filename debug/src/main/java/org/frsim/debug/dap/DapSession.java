package org.frsim.debug.dap;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import com.google.gson.stream.JsonReader;
import java.io.OutputStream;
import java.io.StringReader;
import java.util.HashMap;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.eclipse.lsp4j.debug.services.IDebugProtocolClient;
import org.eclipse.lsp4j.debug.services.IDebugProtocolServer;
import org.eclipse.lsp4j.jsonrpc.JsonRpcException;
import org.eclipse.lsp4j.jsonrpc.MessageConsumer;
import org.eclipse.lsp4j.jsonrpc.ResponseErrorException;
import org.eclipse.lsp4j.jsonrpc.debug.DebugRemoteEndpoint;
import org.eclipse.lsp4j.jsonrpc.debug.json.DebugMessageJsonHandler;
import org.eclipse.lsp4j.jsonrpc.debug.messages.DebugRequestMessage;
import org.eclipse.lsp4j.jsonrpc.json.JsonRpcMethod;
import org.eclipse.lsp4j.jsonrpc.json.StreamMessageConsumer;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseError;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;
import org.eclipse.lsp4j.jsonrpc.services.ServiceEndpoints;
import org.frsim.debug.DebugException;
import org.frsim.debug.Debugger;
import org.jspecify.annotations.Nullable;

/** Answers one editor's requests, on the board's thread. */
public final class DapSession implements AutoCloseable {
  /** Held, so that it stays silent: the client is told of each error, without a stack trace. */
  private final Logger libraryLog = Logger.getLogger("org.eclipse.lsp4j");

  private final Map<String, JsonRpcMethod> methods = new HashMap<>();
  private final DebugMessageJsonHandler json;
  private final DebugRemoteEndpoint remote;
  private final Execution execution;

  /** The stream takes the responses and events. */
  public DapSession(Debugger debugger, OutputStream out) {
    libraryLog.setLevel(Level.OFF);
    methods.putAll(ServiceEndpoints.getSupportedMethods(IDebugProtocolServer.class));
    json = new DebugMessageJsonHandler(methods);
    execution = new Execution(debugger);
    remote =
        new DebugRemoteEndpoint(
            whileOpen(new StreamMessageConsumer(out, json)),
            ServiceEndpoints.toEndpoint(new Adapter(debugger, execution)),
            DapSession::errorOf);
    json.setMethodProvider(remote);
    execution.connect(ServiceEndpoints.toServiceObject(remote, IDebugProtocolClient.class));
  }

  /** Takes a message without its header. It may come in the middle of {@link #move}. */
  public void handle(String text) {
    DebugRequestMessage request = new DebugRequestMessage();
    try {
      JsonReader bounded = new JsonReader(new StringReader(text));
      bounded.setNestingLimit(MessageReader.MAX_NESTING);
      var fields = JsonParser.parseReader(bounded).getAsJsonObject();
      request.setId(fields.get("seq").getAsInt());
      request.setMethod(fields.get("command").getAsString());
      request.setParams(argumentsOf(request.getMethod(), fields.get("arguments")));
    } catch (RuntimeException e) {
      if (request.getMethod() == null) {
        execution.say("A message was ignored: it is not a request in JSON.\n");
        return;
      }
      // Arguments that cannot be read are left out, which the request then fails on.
      request.setParams(text);
    }
    remote.consume(request);
    execution.afterResponse();
  }

  /** Carries out the motion that a request has asked for. False if there is none. */
  public boolean move() {
    return execution.move();
  }

  @Override
  public void close() {
    execution.disconnect();
  }

  Execution execution() {
    return execution;
  }

  private static MessageConsumer whileOpen(MessageConsumer sender) {
    return message -> {
      try {
        sender.consume(message);
      } catch (JsonRpcException e) {
        // The listener finds the connection closed, and ends the session.
      }
    };
  }

  private @Nullable Object argumentsOf(String command, @Nullable JsonElement arguments) {
    JsonRpcMethod method = methods.get(command);
    if (method == null || method.getParameterTypes().length == 0) {
      return null;
    }
    JsonElement given =
        arguments == null || arguments.isJsonNull() ? JsonParser.parseString("{}") : arguments;
    return json.getGson().fromJson(given, method.getParameterTypes()[0]);
  }

  private static ResponseError errorOf(Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    String message =
        cause instanceof DebugException
            ? cause.getMessage()
            : cause instanceof UnsupportedOperationException
                    || cause instanceof ResponseErrorException
                ? "The request is not supported."
                : "The request's arguments are missing or malformed.";
    return new ResponseError(ResponseErrorCode.InvalidRequest, message, null);
  }
}
