/* A text prompt with no daemon, for a client whose splash has gone. */
#ifndef FBS_DAEMON_PROMPT_CONSOLE_H
#define FBS_DAEMON_PROMPT_CONSOLE_H

#include <stdbool.h>

#include "daemon/prompt/secret.h"

/*
 * Asks on the terminal in front and on each serial console, and waits. False if the user cancels,
 * or there is no terminal to ask on. `after_crash` undoes what a killed splash has done to them.
 */
bool fbs_ask_on_consoles(const char *prompt, bool echo, bool after_crash,
                         char answer[FBS_MAX_ANSWER + 1]);

#endif
