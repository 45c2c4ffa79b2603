package org.frsim.debug.dap;

import com.google.gson.JsonElement;
import com.google.gson.JsonParser;
import com.google.gson.stream.JsonReader;
import java.io.IOException;
import java.io.InputStream;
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
import org.frsim.debug.server.Protocol;
import org.jspecify.annotations.Nullable;

/** Serves an editor. A thread reads its requests, and the board's thread answers them in order. */
public final class DapProtocol implements Protocol {
  /** Held, so that it stays silent: the client is told of each error, without a stack trace. */
  private final Logger libraryLog = Logger.getLogger("org.eclipse.lsp4j");

  @Override
  public Parting serve(Debugger debugger, InputStream in, OutputStream out)
      throws InterruptedException {
    libraryLog.setLevel(Level.OFF);
    return new Connection(debugger, in, out).serve();
  }

  private static final class Connection {
    private final Debugger debugger;
    private final MessageReader reader;
    private final Map<String, JsonRpcMethod> methods = new HashMap<>();
    private final DebugMessageJsonHandler json;
    private final DebugRemoteEndpoint remote;
    private final Execution execution;

    Connection(Debugger debugger, InputStream in, OutputStream out) {
      this.debugger = debugger;
      reader = new MessageReader(in);
      methods.putAll(ServiceEndpoints.getSupportedMethods(IDebugProtocolServer.class));
      json = new DebugMessageJsonHandler(methods);
      execution = new Execution(debugger);
      remote =
          new DebugRemoteEndpoint(
              whileOpen(new StreamMessageConsumer(out, json)),
              ServiceEndpoints.toEndpoint(new Adapter(debugger, execution)),
              Connection::errorOf);
      json.setMethodProvider(remote);
    }

    Parting serve() throws InterruptedException {
      Thread listener = new Thread(this::listen, "frsim-dap");
      listener.setDaemon(true);
      execution.connect(ServiceEndpoints.toServiceObject(remote, IDebugProtocolClient.class));
      listener.start();
      return execution.runUntilParting();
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

    private void listen() {
      try {
        for (String message = reader.next(); message != null; message = reader.next()) {
          String text = message;
          onBoardThread(() -> answer(text));
        }
      } catch (IOException e) {
        onBoardThread(() -> execution.say(e.getMessage() + "\n"));
      } finally {
        onBoardThread(() -> execution.part(Parting.DROPPED));
      }
    }

    /** Waiting for each request holds back a client that floods. */
    private void onBoardThread(Runnable task) {
      if (!execution.hasParted()) {
        debugger
            .inbox()
            .submit(
                () -> {
                  if (!execution.hasParted()) {
                    task.run();
                  }
                  return true;
                })
            .exceptionally(failure -> false)
            .join();
      }
    }

    private void answer(String text) {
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
                  ? "The request is not supported."
                  : "The request's arguments are missing or malformed.";
      return new ResponseError(ResponseErrorCode.InvalidRequest, message, null);
    }
  }
}
