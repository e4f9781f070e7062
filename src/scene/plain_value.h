/* Numbers and colours as they come from outside a scene: as text that is never evaluated. */
#ifndef FBS_SCENE_PLAIN_VALUE_H
#define FBS_SCENE_PLAIN_VALUE_H

#include "base/error.h"
#include "scene/value.h"

/*
 * Blanks round the value are ignored. Errors: MEMORY; ARGUMENT, with no message, since only the
 * caller knows what the value was for.
 */
enum fbs_status fbs_read_plain_value(const char *text, enum fbs_type type, double *value);

#endif
