/* What the console would do for a few keys, if a grab did not keep them from it. */
#ifndef FBS_INPUT_CONSOLE_H
#define FBS_INPUT_CONSOLE_H

#include <stdbool.h>

/* Asks through virtual terminal `ours` for a switch to `wanted`. False if that is not allowed. */
bool fbs_console_switch(int ours, int wanted);

/* If this process is in the foreground of that terminal, sends its group SIGINT, and says so. */
bool fbs_console_interrupt(int ours);

#endif
