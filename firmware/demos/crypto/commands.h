#ifndef COMMANDS_H
#define COMMANDS_H

#define LONGEST_LINE 4096

/* Carries out a line, which it changes. The answer lasts until the next call; null means quit. */
const char *answer(char *line);

#endif
