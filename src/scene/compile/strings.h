/* Compiles the expressions that make strings, and finds strings that only seem to insert. */
#ifndef FBS_SCENE_COMPILE_STRINGS_H
#define FBS_SCENE_COMPILE_STRINGS_H

#include "scene/compile/parser.h"
#include "scene/strings.h"

/* Each replaces the first of the arguments, of which there is room for two, with the result. */
enum fbs_status fbs_emit_join(struct fbs_parser *parser, struct fbs_value *arguments);
enum fbs_status fbs_emit_str(struct fbs_parser *parser, struct fbs_value *arguments, int count);
enum fbs_status fbs_emit_date(struct fbs_parser *parser, struct fbs_value *arguments, int count);
enum fbs_status fbs_emit_of_string(struct fbs_parser *parser, enum fbs_string_function function,
                                   struct fbs_value *arguments);

/* Remembers a literal that has just been read, if it is a string that holds a `{name}`. */
void fbs_note_braces(struct fbs_parser *parser, const struct fbs_value *literal);

/* Warns of those that have not become templates since, and forgets them. */
void fbs_warn_of_braces(struct fbs_parser *parser);

/* Replaces what fbs_compile_template() gave with the template's text, as a string. */
enum fbs_status fbs_emit_expansion(struct fbs_parser *parser, struct fbs_value *value);

#endif
