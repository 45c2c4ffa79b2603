package org.frsim.app.dashboard;

import com.google.gson.Gson;
import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.frsim.debug.DebugException;
import org.frsim.images.ImageException;
import org.frsim.support.Daemon;
import org.frsim.support.Text;
import org.frsim.support.UsageException;

/**
 * Serves the page from the jar, and its calls under {@code /api/}, to callers that the guard
 * admits.
 */
final class WebServer implements AutoCloseable {
  private static final int THREADS = 16;
  private static final String TIMEOUT_SECONDS = "30";
  private static final Pattern ASSET = Pattern.compile("/([a-z]+\\.(js|css|svg))");
  private static final Map<String, String> TYPES =
      Map.of("js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

  /** The terminal's files, in the WebJar that app/pom.xml names. */
  private static final String XTERM = "/META-INF/resources/webjars/xterm/4.9.0/";

  private static final Map<String, String> LIBRARY_FILES =
      Map.of("xterm.js", XTERM + "lib/xterm.js", "xterm.css", XTERM + "css/xterm.css");

  /** xterm.js writes style sheets of its own. Scripts and all else come only from this server. */
  private static final String CONTENT_POLICY =
      "default-src 'self'; style-src 'self' 'unsafe-inline'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

  /** Returns a {@link Download}, or anything else to be sent as JSON. */
  interface Query {
    Object answer(Request request) throws IOException, InterruptedException;
  }

  interface Command {
    void execute(Request request) throws IOException;
  }

  record Download(String name, ByteBuffer content) {}

  private final Map<String, Query> routes = new HashMap<>();
  private final ExecutorService threads =
      Executors.newFixedThreadPool(THREADS, Daemon.threads("dashboard"));
  private final HttpServer server;
  private final RequestGuard guard = new RequestGuard();

  WebServer(int port) throws IOException {
    // The JDK's server takes its settings only this way.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    System.setProperty("sun.net.httpserver.maxReqTime", TIMEOUT_SECONDS);
    System.setProperty("sun.net.httpserver.maxRspTime", TIMEOUT_SECONDS);
    System.setProperty("jdk.httpserver.maxConnections", "256");
    server =
        HttpServer.create(
            new InetSocketAddress(InetAddress.getByAddress(new byte[] {127, 0, 0, 1}), port), 0);
    server.setExecutor(threads);
    server.createContext("/", this::handle);
  }

  void get(String name, Query query) {
    routes.put("GET /api/" + name, query);
  }

  void postWithAnswer(String name, Query query) {
    routes.put("POST /api/" + name, query);
  }

  void post(String name, Command command) {
    postWithAnswer(
        name,
        request -> {
          command.execute(request);
          return Map.of();
        });
  }

  void start() {
    server.start();
  }

  String url() {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/?token=" + guard.token();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }

  private void handle(HttpExchange exchange) throws IOException {
    try (exchange) {
      try {
        serve(exchange, new Request(exchange));
      } catch (RequestGuard.Refusal e) {
        sendText(exchange, 403, e);
      } catch (UsageException | DebugException | ImageException e) {
        sendText(exchange, 400, e);
      } catch (InterruptedException closing) {
        Thread.currentThread().interrupt();
      }
    }
  }

  private void serve(HttpExchange exchange, Request request)
      throws IOException, InterruptedException, RequestGuard.Refusal {
    RequestGuard.checkSender(exchange.getRequestHeaders());
    String path = String.valueOf(exchange.getRequestURI().getRawPath());
    Matcher asset = ASSET.matcher(path);
    if (asset.matches()) {
      sendResource(exchange, asset.group(1), Objects.requireNonNull(TYPES.get(asset.group(2))));
      return;
    }
    guard.checkToken(request.text("token"));
    Query query = routes.get(exchange.getRequestMethod() + " " + path);
    if (query == null) {
      sendResource(exchange, path.equals("/") ? "index.html" : "missing", "text/html");
      return;
    }
    Object answer = query.answer(request);
    if (answer instanceof Download download) {
      exchange
          .getResponseHeaders()
          .set("Content-Disposition", "attachment; filename=" + download.name);
      send(exchange, 200, "application/octet-stream", download.content);
    } else {
      send(
          exchange,
          200,
          "application/json",
          StandardCharsets.UTF_8.encode(Json.GSON.toJson(answer)));
    }
  }

  private static void sendResource(HttpExchange exchange, String name, String type)
      throws IOException {
    try (InputStream in =
        WebServer.class.getResourceAsStream(LIBRARY_FILES.getOrDefault(name, name))) {
      if (in == null) {
        sendText(exchange, 404, new IOException("There is no such page."));
      } else {
        send(exchange, 200, type + "; charset=utf-8", ByteBuffer.wrap(in.readAllBytes()));
      }
    }
  }

  private static void sendText(HttpExchange exchange, int status, Exception cause)
      throws IOException {
    send(
        exchange,
        status,
        "text/plain; charset=utf-8",
        StandardCharsets.UTF_8.encode(Text.cause(cause)));
  }

  private static void send(HttpExchange exchange, int status, String type, ByteBuffer body)
      throws IOException {
    Headers headers = exchange.getResponseHeaders();
    headers.set("Content-Type", type);
    headers.set("Content-Security-Policy", CONTENT_POLICY);
    headers.set("X-Content-Type-Options", "nosniff");
    headers.set("Referrer-Policy", "no-referrer");
    headers.set("Cache-Control", "no-store");
    boolean headOnly = exchange.getRequestMethod().equals("HEAD");
    exchange.sendResponseHeaders(status, headOnly ? -1 : body.remaining());
    if (!headOnly) {
      Channels.newChannel(exchange.getResponseBody()).write(body);
    }
  }

  /** Loaded at the first call, so that a demo whose dashboard nobody opens starts sooner. */
  private static final class Json {
    static final Gson GSON = new Gson();

    private Json() {}
  }
}
