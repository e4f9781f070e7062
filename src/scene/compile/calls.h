/* The functions that a scene may call: their names, the types of their arguments, and their code.
 */
#ifndef FBS_SCENE_COMPILE_CALLS_H
#define FBS_SCENE_COMPILE_CALLS_H

#include "scene/compile/parser.h"
#include "scene/functions.h"

#define FBS_MAX_ARGUMENTS 4

struct fbs_function_syntax {
    const char *name;
    uint8_t min, max; /* arguments; a max of 0 means any number, combined two at a time */
    int function;     /* an fbs_function, or one that calls.c compiles into something else */
};

enum fbs_status fbs_find_function(struct fbs_parser *parser, struct fbs_word name,
                                  const struct fbs_function_syntax **syntax);

/* `arguments` has room for FBS_MAX_ARGUMENTS. The result replaces the first. */
enum fbs_status fbs_emit_call(struct fbs_parser *parser, const struct fbs_function_syntax *syntax,
                              struct fbs_value *arguments, int count);

/* Whether its argument, if that is in quotes, inserts values. */
bool fbs_takes_template(const struct fbs_function_syntax *syntax);

#endif
