/* The direction of text, by Unicode's bidirectional algorithm. */
#ifndef FBS_TEXT_BIDI_H
#define FBS_TEXT_BIDI_H

#include "base/error.h"

/*
 * Gives the embedding level of a paragraph and of each character; an odd one runs right to left.
 * Errors: LIMIT, MEMORY; UNSUPPORTED without FriBidi, which leaves the levels alone.
 */
enum fbs_status fbs_bidi_levels(const uint32_t *text, size_t count, int8_t *levels, int8_t *base);

#endif
