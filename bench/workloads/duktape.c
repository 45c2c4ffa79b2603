/* The Duktape JavaScript engine on a mixed script: its compiler, a huge executor, regular expressions, JSON and soft float. */
#include <stdio.h>
#include <time.h>

#include "duktape.h"

static const char script[] =
    "var seed = 7, hash = 0;\n"
    "function random(n) { seed = seed * 75 % 65537; return seed % n; }\n"
    "function mix(text) { for (var i = 0; i < text.length; i += 7) hash = (hash * 31 + text.charCodeAt(i)) % 1000003; }\n"
    "function Node(key) { this.key = key; this.left = this.right = null; }\n"
    "Node.prototype.add = function (key) {\n"
    "  var side = key < this.key ? 'left' : 'right';\n"
    "  if (this[side]) this[side].add(key); else this[side] = new Node(key);\n"
    "};\n"
    "for (var round = 0; round < 10; round++) {\n"
    "  var tree = new Node('m'), words = [], counts = {};\n"
    "  for (var i = 0; i < 600; i++) words.push(random(20000).toString(36));\n"
    "  words.forEach(function (word) { tree.add(word); counts[word[0]] = (counts[word[0]] || 0) + 1; });\n"
    "  mix(JSON.stringify(JSON.parse(JSON.stringify([tree, counts]))));\n"
    "  mix(words.join(' ').replace(/\\b([a-f])(\\w+)/g, function (all, head, tail) { return tail + head.toUpperCase(); }));\n"
    "  mix(words.sort().filter(function (word) { return /\\d$/.test(word); }).map(encodeURIComponent).join());\n"
    "  for (i = 0; i < 150; i++) {\n"
    "    var compiled = new Function('x', 'if (x % 5 == 0) throw new RangeError(x); return x * ' + random(99) + ' >> 1;');\n"
    "    try { mix(String(compiled(i))); } catch (error) { mix(error.name); }\n"
    "  }\n"
    "}\n"
    "'duktape ' + hash;\n";

/* Duktape seeds its random numbers from the clock; a fixed one makes every run the same. */
time_t time(time_t *unused) { return 0; }

int main(void) {
  duk_context *context = duk_create_heap_default();
  int failed = duk_peval_string(context, script);
  puts(duk_safe_to_string(context, -1));
  return failed;
}
