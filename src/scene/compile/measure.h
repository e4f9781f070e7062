/* Compiles textwidth() and textheight(), which take the same attributes as `text`. */
#ifndef FBS_SCENE_COMPILE_MEASURE_H
#define FBS_SCENE_COMPILE_MEASURE_H

#include "scene/compile/parser.h"

#define FBS_TEXT_NUMBERS (FBS_TEXT_FIRST_ATTRIBUTE + FBS_TEXT_ATTRIBUTE_COUNT)

/* Sets a value for each of a text's attributes, and loads the default font if that is needed. */
enum fbs_status fbs_get_text_attributes(struct fbs_parser *parser,
                                        const struct fbs_defaults *defaults,
                                        struct fbs_value *values);

/* Replaces a string with its size under the style in force. */
enum fbs_status fbs_emit_measurement(struct fbs_parser *parser, bool is_height,
                                     struct fbs_value *value);

#endif
