/* Where a line of text may be broken. */
#ifndef FBS_TEXT_BREAKS_H
#define FBS_TEXT_BREAKS_H

#include "base/error.h"

/*
 * Sets for each of a paragraph's characters whether a line may start with it: by Unicode's rules
 * (UAX 14), and in Thai by a dictionary. Errors: MEMORY; UNSUPPORTED if the text needs a library
 * that is missing, in which case simpler rules have set them all.
 */
enum fbs_status fbs_find_breaks(const uint32_t *text, size_t count, bool *breaks);

/* Whether `at`, above 0, may lie within a syllable of Thai or Lao. It errs towards true. */
bool fbs_is_within_syllable(const uint32_t *text, size_t count, size_t at);

#endif
