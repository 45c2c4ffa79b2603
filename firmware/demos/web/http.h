/* An HTTP server that answers one GET, HEAD or POST on each connection. */
#ifndef WEB_HTTP_H
#define WEB_HTTP_H

#include <stddef.h>
#include <stdint.h>

enum { HTTP_PORT = 80, HTTP_GENERATED_SIZE = 400 };

/*
 * A body is a fixed text, then whatever generate writes. Either may be null.
 * A resource with an action takes only POST, and does it first. The others take GET and HEAD.
 */
struct http_resource {
  const char *path, *type;
  const char *fixed, *fixed_end;
  size_t (*generate)(char *buffer, size_t size);
  void (*action)(void);
};

extern uint32_t http_requests;

/* The list ends with a null path. */
void http_serve(const struct http_resource *resources);

#endif
