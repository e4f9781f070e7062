/*
 * A terminal that a prompt is typed at: a virtual one, a serial console or standard input. While it
 * is open it delivers each key at once and echoes none. Reading it gives the console's keymap.
 */
#ifndef FBS_DAEMON_PROMPT_TERMINAL_H
#define FBS_DAEMON_PROMPT_TERMINAL_H

#include <termios.h>

#include "daemon/prompt/line.h"
#include "display/vt.h"

#define FBS_MAX_SERIAL_CONSOLES 3

struct fbs_terminal_path {
    char text[32];
};

/* Zeroed, it is closed. */
struct fbs_terminal {
    bool is_open;
    int fd;
    int number;              /* of a virtual terminal; otherwise 0 */
    struct termios found;    /* its settings when it was opened, */
    struct termios original; /* and before the seat took it */
    enum fbs_escape_state escape;
    bool shows_prompt; /* as text, followed by */
    size_t echoed;     /* so many characters */
};

/* The number of the virtual terminal in front, or 0. */
int fbs_terminal_in_front(void);

/* Stores the kernel's consoles but for the virtual one, and returns their count. */
int fbs_find_serial_consoles(struct fbs_terminal_path paths[FBS_MAX_SERIAL_CONSOLES]);

/*
 * Takes over `fd`, which may be -1, and drops the keys that were typed before. It stays closed if
 * that is no terminal, or one that has this process in the background. `vt` is the seat's.
 */
void fbs_terminal_open(struct fbs_terminal *terminal, int fd, int number, struct fbs_vt *vt);

/* Sets the mode again if another program, or the seat, has changed it. */
void fbs_terminal_keep_mode(struct fbs_terminal *terminal, struct fbs_vt *vt);

void fbs_terminal_close(struct fbs_terminal *terminal, struct fbs_vt *vt);

/* For one that a killed program has left: shows its text, and has it echo lines once closed. */
void fbs_terminal_recover(struct fbs_terminal *terminal);

bool fbs_terminal_has_caps_lock(const struct fbs_terminal *terminal);

/* Writes what fits without waiting. */
void fbs_terminal_write(const struct fbs_terminal *terminal, const char *text);

/* Writes the prompt unless it stands there, and then the line: as it is if `echo`, or as stars. */
void fbs_terminal_show_prompt(struct fbs_terminal *terminal, const char *prompt,
                              const struct fbs_typed_line *line, bool echo);

/* Moves on from a prompt that stands there, to a new line. */
void fbs_terminal_end_prompt(struct fbs_terminal *terminal);

#endif
