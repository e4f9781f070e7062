/* Upper and lower case, for Latin, Greek, Cyrillic and Armenian. It is the same in every locale. */
#ifndef FBS_SCENE_LETTER_CASE_H
#define FBS_SCENE_LETTER_CASE_H

#include "base/buffer.h"

/* Adds UTF-8 `text` to `out`, in that case. Errors: MEMORY. */
enum fbs_status fbs_add_in_case(struct fbs_buffer *out, const char *text, bool upper);

#endif
