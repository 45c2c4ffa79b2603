/* SQLite on an in-memory shop: its parser, planner, B-trees, sorter and a huge byte-code loop all take a share. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sqlite3.h"

enum { ROUNDS = 12, ORDERS = 1500 };

static const char schema[] =
    "CREATE TABLE customer(id INTEGER PRIMARY KEY, name TEXT UNIQUE, region INT, spent INT DEFAULT 0);"
    "CREATE TABLE orders(id INTEGER PRIMARY KEY, customer INT REFERENCES customer, item TEXT, price INT CHECK(price > 0));"
    "CREATE INDEX by_customer ON orders(customer, price);"
    "CREATE INDEX by_item ON orders(item);"
    "CREATE TRIGGER charge AFTER INSERT ON orders BEGIN"
    "  UPDATE customer SET spent = spent + new.price WHERE id = new.customer; END;"
    "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < 500)"
    "  INSERT INTO customer(name, region) SELECT printf('customer %04x', i * 7919 % 65521), i % 13 FROM n;";

static const char reports[] =
    "SELECT region, count(*), sum(price), max(item) FROM orders JOIN customer c ON c.id = customer GROUP BY 1 ORDER BY 1;"
    "SELECT name, rank() OVER (PARTITION BY region ORDER BY spent DESC, id) FROM customer ORDER BY id;"
    "SELECT count(DISTINCT substr(item, 1, 7)) FROM orders WHERE item LIKE '%a%' OR item GLOB '*[0-3]';"
    "SELECT id FROM customer c WHERE spent > 3 * (SELECT max(price) FROM orders WHERE customer = c.id) ORDER BY 1;"
    "SELECT json_extract(json_object('n', name, 's', json_array(spent, region)), '$.s[0]') FROM customer ORDER BY id;"
    "SELECT item FROM orders WHERE price < 300 EXCEPT SELECT item FROM orders WHERE customer % 3 = 0 ORDER BY 1;"
    "UPDATE orders SET item = upper(replace(item, 'item', 'part')) WHERE id % 7 = 0;"
    "SAVEPOINT trial; DELETE FROM orders WHERE price % 4 = 0; ROLLBACK TO trial; RELEASE trial;"
    "DELETE FROM orders WHERE id IN (SELECT id FROM orders ORDER BY price, id LIMIT 900);"
    "PRAGMA integrity_check;";

static sqlite3 *db;
static unsigned hash;

static int no_randomness(sqlite3_vfs *vfs, int size, char *bytes) {
  memset(bytes, 0, size);
  return size;
}

/* The database never leaves memory, so the file system needs nothing else. */
int sqlite3_os_init(void) {
  static sqlite3_vfs vfs = {.iVersion = 1, .mxPathname = 64, .zName = "none", .xRandomness = no_randomness};
  return sqlite3_vfs_register(&vfs, 1);
}

int sqlite3_os_end(void) { return SQLITE_OK; }

static int hash_row(void *unused, int count, char **values, char **names) {
  for (int i = 0; i < count; i++) {
    for (const char *c = values[i]; c && *c; c++) hash = hash * 31 + *c;
  }
  return 0;
}

static void execute(const char *sql) {
  if (sqlite3_exec(db, sql, hash_row, NULL, NULL) != SQLITE_OK) {
    puts(sqlite3_errmsg(db));
    exit(1);
  }
}

int main(void) {
  unsigned state = 7;
  if (sqlite3_open(":memory:", &db) != SQLITE_OK) return 1;
  execute(schema);
  for (int round = 0; round < ROUNDS; round++) {
    execute("BEGIN");
    for (int i = 0; i < ORDERS; i++) {
      char sql[128];
      state = state * 1103515245 + 12345;
      sqlite3_snprintf(sizeof sql, sql, "INSERT INTO orders(customer, item, price) VALUES(%u, 'item %x', %u)",
                       1 + (state >> 8) % 500, state >> 20, 1 + (state >> 12) % 999);
      execute(sql);
    }
    execute("COMMIT");
    execute(reports);
  }
  printf("sqlite %08x\n", hash);
  return 0;
}
