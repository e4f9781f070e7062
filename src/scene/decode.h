/* Turns a scene's bytes into its text, and makes text safe to print. */
#ifndef FBS_SCENE_DECODE_H
#define FBS_SCENE_DECODE_H

#include "base/encoding.h"

/*
 * Turns a scene's bytes into valid UTF-8 with "\n" line ends, no NUL, and plain blanks, quotes and
 * minus signs outside its strings. The caller goes on owning `text`, whatever happens.
 * Errors: SYNTAX for something that is not a scene at all, MEMORY.
 */
enum fbs_status fbs_decode_scene(struct fbs_text *text);

/* Makes blanks, quotes and minus signs plain in place, outside strings. Returns the new length. */
size_t fbs_normalize_punctuation(char *text);

/* Copies as much of `length` bytes as fits, with \xNN for control characters and invalid UTF-8. */
void fbs_escape_text(char *buffer, size_t size, const char *text, size_t length);

#endif
