#include "lan.h"
#include "mb91403.h"

enum { PORT_LOWER = 8, PORT_UPPER, FILTERING1, FILTERING2, TYPE_ENTRY };

/* FILTERING1 (MB91403 manual 3.4.2.2.1). Most of its bits turn a comparison off by being 1. */
#define ANY_IPV4_PACKET 0x0003FF37
#define ANY_ICMP_TYPE (1 << 2)
#define ANY_DESTINATION_PORT (1 << 17)
#define DESTINATION_RANGE (1 << 19)
#define PROTOCOL_SHIFT 20
#define DROP_SHIFT 8

#define ENTRY_VALID 1
#define ENTRY_TYPE_SHIFT 4
#define ENTRY_DROP_SHIFT 24

static void write_item(int id, int item, uint32_t value) {
  FL_DATA = value;
  FL_CMD = FL_CMD_ID(id) | FL_CMD_ITEM(item) | (item == TYPE_ENTRY ? FL_CMD_TABLE : 0) | FL_CMD_CMD;
  while (FL_STATUS & FL_STATUS_STATUS) {
  }
}

void lan_filter_ports(int record, enum lan_action action, enum lan_protocol protocol,
                      uint16_t first, uint16_t last) {
  uint32_t tests = protocol == LAN_ICMP
                       ? ANY_IPV4_PACKET & ~ANY_ICMP_TYPE
                       : (ANY_IPV4_PACKET & ~ANY_DESTINATION_PORT) | DESTINATION_RANGE;
  write_item(record, PORT_LOWER, (uint32_t)first << 16);
  write_item(record, PORT_UPPER, (uint32_t)last << 16);
  write_item(record, FILTERING1, tests | protocol << PROTOCOL_SHIFT);
  write_item(record, FILTERING2, action << DROP_SHIFT);
}

void lan_filter_type(int entry, enum lan_action action, uint16_t type) {
  write_item(entry, TYPE_ENTRY, action << ENTRY_DROP_SHIFT | type << ENTRY_TYPE_SHIFT | ENTRY_VALID);
}

void lan_filter_drop_others(void) {
  FL_CONTROL = FL_CONTROL_UDF | FL_CONTROL_L3L4_TABLE | FL_CONTROL_P_TYPE | FL_CONTROL_DISCOVERY |
               FL_CONTROL_IP_IO;
}
