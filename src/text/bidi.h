/* The direction of text, by Unicode's bidirectional algorithm. */
#ifndef FBS_TEXT_BIDI_H
#define FBS_TEXT_BIDI_H

#include "base/error.h"

/* The blocks that Unicode keeps for right-to-left scripts, and controls that start such text. */
static inline bool fbs_may_run_backwards(uint32_t code)
{
    return (code >= 0x590 && code < 0x900) || code == 0x200f || code == 0x202b || code == 0x202e ||
           code == 0x2067 || (code >= 0xfb1d && code < 0xfe00) ||
           (code >= 0xfe70 && code < 0xfeff) || (code >= 0x10800 && code < 0x11000) ||
           (code >= 0x1e800 && code < 0x1f000);
}

/*
 * Gives the embedding level of a paragraph and of each character; an odd one runs right to left.
 * Errors: LIMIT, MEMORY; UNSUPPORTED without FriBidi, which leaves the levels alone.
 */
enum fbs_status fbs_bidi_levels(const uint32_t *text, size_t count, int8_t *levels, int8_t *base);

#endif
