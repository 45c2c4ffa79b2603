#ifndef COMMANDS_H
#define COMMANDS_H

#define LONGEST_LINE 4096

/* Runs a command line, modifying it. The reply is valid until the next call; null means quit. */
const char *answer(char *line);

#endif
