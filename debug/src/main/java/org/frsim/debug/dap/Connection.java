package org.frsim.debug.dap;

import com.google.gson.JsonElement;
import com.google.gson.JsonNull;
import com.google.gson.JsonObject;
import com.google.gson.JsonParser;
import com.google.gson.stream.JsonReader;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.util.ArrayDeque;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.eclipse.lsp4j.debug.services.IDebugProtocolClient;
import org.eclipse.lsp4j.debug.services.IDebugProtocolServer;
import org.eclipse.lsp4j.jsonrpc.Endpoint;
import org.eclipse.lsp4j.jsonrpc.ResponseErrorException;
import org.eclipse.lsp4j.jsonrpc.debug.DebugRemoteEndpoint;
import org.eclipse.lsp4j.jsonrpc.debug.json.DebugMessageJsonHandler;
import org.eclipse.lsp4j.jsonrpc.debug.messages.DebugRequestMessage;
import org.eclipse.lsp4j.jsonrpc.json.JsonRpcMethod;
import org.eclipse.lsp4j.jsonrpc.messages.Message;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseError;
import org.eclipse.lsp4j.jsonrpc.messages.ResponseErrorCode;
import org.eclipse.lsp4j.jsonrpc.services.ServiceEndpoints;
import org.frsim.debug.DebugException;
import org.jspecify.annotations.Nullable;

/** Turns requests into calls of the {@link Adapter}, and its results and events into messages. */
final class Connection {
  /** Errors are not told apart by number, but the protocol requires one. */
  private static final int ERROR_ID = 1;

  /** Held so that it stays switched off: the client gets each error, without a stack trace. */
  private final Logger libraryLog = Logger.getLogger("org.eclipse.lsp4j");

  private final OutputStream out;
  private final Map<String, JsonRpcMethod> methods =
      ServiceEndpoints.getSupportedMethods(IDebugProtocolServer.class);
  private final DebugMessageJsonHandler json = new DebugMessageJsonHandler(methods);
  private final DebugRemoteEndpoint remote;
  private final IDebugProtocolClient client;
  private final Queue<Runnable> afterResponse = new ArrayDeque<>();
  private @Nullable Endpoint adapter;
  private int lastSequenceNumber;

  Connection(OutputStream out) {
    this.out = out;
    libraryLog.setLevel(Level.OFF);
    Endpoint requests =
        new Endpoint() {
          @Override
          public CompletableFuture<?> request(String method, Object arguments) {
            return Objects.requireNonNull(adapter).request(method, arguments);
          }

          @Override
          public void notify(String method, Object arguments) {
            // Clients send no events.
          }
        };
    remote = new DebugRemoteEndpoint(this::send, requests, Connection::errorOf);
    json.setMethodProvider(remote);
    client = ServiceEndpoints.toServiceObject(remote, IDebugProtocolClient.class);
  }

  void answerWith(IDebugProtocolServer server) {
    adapter = ServiceEndpoints.toEndpoint(server);
  }

  /** Sends events. Any thread may use it. */
  IDebugProtocolClient client() {
    return client;
  }

  /** Runs an action once the request that is being answered has its response. */
  void afterResponse(Runnable action) {
    afterResponse.add(action);
  }

  /** Answers a request. False if the text is not one. */
  boolean receive(String text) {
    DebugRequestMessage request = new DebugRequestMessage();
    try {
      JsonReader bounded = new JsonReader(new StringReader(text));
      bounded.setNestingLimit(MessageReader.MAX_NESTING);
      JsonObject fields = JsonParser.parseReader(bounded).getAsJsonObject();
      request.setId(fields.get("seq").getAsInt());
      request.setMethod(fields.get("command").getAsString());
      request.setParams(argumentsOf(request.getMethod(), fields.get("arguments")));
    } catch (RuntimeException e) {
      if (request.getMethod() == null) {
        return false;
      }
      // No request takes a string, so this one is answered as malformed.
      request.setParams(text);
    }
    remote.consume(request);
    for (Runnable action = afterResponse.poll(); action != null; action = afterResponse.poll()) {
      action.run();
    }
    return true;
  }

  private @Nullable Object argumentsOf(String command, @Nullable JsonElement arguments) {
    JsonRpcMethod method = methods.get(command);
    if (method == null || method.getParameterTypes().length == 0) {
      return null;
    }
    JsonObject given =
        arguments == null || arguments.isJsonNull()
            ? new JsonObject()
            : arguments.getAsJsonObject();
    if (command.equals("restart")) {
      return new RestartRequest(
          json.getGson().fromJson(given.get("arguments"), RestartRequest.CONFIGURATION));
    }
    return json.getGson().fromJson(given, method.getParameterTypes()[0]);
  }

  private synchronized void send(Message message) {
    JsonObject fields = JsonParser.parseString(json.serialize(message)).getAsJsonObject();
    // Numbered here, as two threads send.
    fields.addProperty("seq", ++lastSequenceNumber);
    JsonElement body = fields.get("body");
    if (body instanceof JsonNull) {
      fields.remove("body");
    } else if (body instanceof JsonObject info
        && info.has("description")
        && fields.has("command")
        && fields.get("command").getAsString().equals("dataBreakpointInfo")
        && !info.has("dataId")) {
      // The protocol requires this null, and the library leaves all nulls out.
      info.add("dataId", JsonNull.INSTANCE);
    }
    String text = fields.toString();
    int length = text.getBytes(StandardCharsets.UTF_8).length;
    try {
      out.write(("Content-Length: " + length + "\r\n\r\n" + text).getBytes(StandardCharsets.UTF_8));
      out.flush();
    } catch (IOException e) {
      // The reading thread finds the connection closed, and ends the session.
    }
  }

  private static ResponseError errorOf(Throwable failure) {
    Throwable cause = failure;
    while (cause.getCause() != null && !(cause instanceof DebugException)) {
      cause = cause.getCause();
    }
    String text =
        cause instanceof DebugException
            ? String.valueOf(cause.getMessage())
            : cause instanceof UnsupportedOperationException
                    || cause instanceof ResponseErrorException
                ? "The request is not supported."
                : "The request's arguments are missing or malformed.";
    Map<String, Object> body = Map.of("error", Map.of("id", ERROR_ID, "format", text));
    return new ResponseError(ResponseErrorCode.InvalidRequest, text, body);
  }
}
