/* The line that is typed at a prompt, and the keys that edit it. It touches no device. */
#ifndef FBS_DAEMON_PROMPT_LINE_H
#define FBS_DAEMON_PROMPT_LINE_H

#include <stdbool.h>

#include "daemon/prompt/secret.h"

#define FBS_CONTROL(letter) ((letter)&0x1f)
#define FBS_ESCAPE '\033'

/* Zeroed, it is empty. All of `text` after `size` is kept zero. */
struct fbs_typed_line {
    size_t size;
    bool is_full; /* a character did not fit, and nothing has been erased since */
    char text[FBS_MAX_ANSWER + 1];
};

enum fbs_line_result {
    FBS_LINE_OPEN,
    FBS_LINE_ENTERED,
    FBS_LINE_CANCELLED,
};

/* Takes one byte of UTF-8, or a control character. Only a byte that edits changes the line. */
enum fbs_line_result fbs_line_type(struct fbs_typed_line *line, char byte);

size_t fbs_line_count_characters(const struct fbs_typed_line *line);

void fbs_line_wipe(struct fbs_typed_line *line);

/* Where a terminal's input stands among the escape sequences of arrows and function keys. */
enum fbs_escape_state {
    FBS_OUTSIDE_SEQUENCE,
    FBS_AFTER_ESCAPE,
    FBS_AFTER_BRACKET,
    FBS_IN_SEQUENCE,
};

/*
 * Whether `byte` is a key's own, and no part of a sequence. A virtual terminal delivers each
 * sequence whole, so there ESC is the Esc key unless `next` is '['. A serial line may pause
 * anywhere, and has no Esc key.
 */
bool fbs_is_plain_key(enum fbs_escape_state *state, char byte, char next, bool is_virtual);

#endif
