#include "http.h"

#include "bytes.h"
#include "print.h"
#include "tcp.h"

/* Only the start of a request is kept; the other lines are skipped, however long. */
static struct exchange {
  char request[64];
  uint8_t stored;
  bool at_line_start;
  char head[160];
  char generated[HTTP_GENERATED_SIZE];
} exchanges[TCP_CONNECTIONS];

static const struct http_resource *served;
uint32_t http_requests;

/* Finds the resource for a request target, ignoring any query string. */
static const struct http_resource *find(const char *target, bool post) {
  for (const struct http_resource *resource = served; resource->path; resource++) {
    size_t length = strlen(resource->path);
    if (strncmp(target, resource->path, length) == 0 && strchr(" ?\r\n", target[length])) {
      return post == (resource->action != NULL) ? resource : NULL;
    }
  }
  return NULL;
}

static void respond(int connection) {
  struct exchange *exchange = &exchanges[connection];
  bool get = strncmp(exchange->request, "GET ", 4) == 0;
  bool head = strncmp(exchange->request, "HEAD ", 5) == 0;
  bool post = strncmp(exchange->request, "POST ", 5) == 0;
  const char *target = exchange->request + (get ? 4 : 5);
  const struct http_resource *resource = get || head || post ? find(target, post) : NULL;
  const char *status = resource ? "200 OK" : get || head ? "404 Not Found" : "501 Not Implemented";
  http_requests++;

  struct tcp_piece pieces[TCP_PIECES] = {{exchange->head, 0}, {NULL, 0}, {exchange->generated, 0}};
  if (resource) {
    if (post) {
      resource->action();
    }
    pieces[1] = (struct tcp_piece){resource->fixed, resource->fixed_end - resource->fixed};
    if (resource->generate) {
      pieces[2].length = resource->generate(exchange->generated, sizeof exchange->generated);
    }
  } else {
    pieces[2].length = format(exchange->generated, sizeof exchange->generated, "%s\n", status);
  }
  pieces[0].length = format(exchange->head, sizeof exchange->head,
                            "HTTP/1.1 %s\r\nContent-Type: %s\r\nContent-Length: %u\r\n"
                            "Cache-Control: no-store\r\nConnection: close\r\n\r\n",
                            status, resource ? resource->type : "text/plain",
                            pieces[1].length + pieces[2].length);
  if (head) {
    pieces[1].length = pieces[2].length = 0;
  }
  tcp_reply(connection, pieces);
}

static void opened(int connection) {
  exchanges[connection].stored = 0;
  exchanges[connection].at_line_start = false;
}

static void received(int connection, const uint8_t *data, size_t length) {
  struct exchange *exchange = &exchanges[connection];
  for (const uint8_t *end = data + length; data < end; data++) {
    if (exchange->stored < sizeof exchange->request - 1) {
      exchange->request[exchange->stored++] = *data;
    }
    if (*data == '\n' && exchange->at_line_start) {
      exchange->request[exchange->stored] = '\0';
      respond(connection);
      return;
    }
    if (*data != '\r') {
      exchange->at_line_start = *data == '\n';
    }
  }
}

void http_serve(const struct http_resource *resources) {
  static const struct tcp_service service = {HTTP_PORT, opened, received};
  served = resources;
  tcp_serve(&service);
}
