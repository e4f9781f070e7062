/* A text prompt with no daemon, for a client whose splash has died. */
#ifndef FBS_DAEMON_PROMPT_CONSOLE_H
#define FBS_DAEMON_PROMPT_CONSOLE_H

#include <stdbool.h>

#include "daemon/prompt/secret.h"

/*
 * Undoes what a killed splash has done to the terminal in front and the serial consoles, asks on
 * them, and waits. False if the user cancels, or there is no terminal to ask on.
 */
bool fbs_ask_on_consoles(const char *prompt, bool echo, char answer[FBS_MAX_ANSWER + 1]);

#endif
