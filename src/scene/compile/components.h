/*
 * Components: `def`, and the statements that call one. A definition is only remembered as a place
 * in the text. Each call compiles the body again, so it is checked with the types of that call.
 */
#ifndef FBS_SCENE_COMPILE_COMPONENTS_H
#define FBS_SCENE_COMPILE_COMPONENTS_H

#include "scene/compile/parser.h"

/* A call whose body is being read, and what the parser goes back to after it. */
struct fbs_call {
    const struct fbs_call *outer;
    struct fbs_word name;
    uint32_t position;
    uint32_t marker; /* the offset of its FBS_OP_CALL */
    struct fbs_file file;
    const char *resume;
    struct fbs_name_range hidden_names, hidden_components;
};

enum fbs_status fbs_read_def(struct fbs_parser *parser);

/*
 * Reads the call's values and attributes, opens its group, and moves the parser into the body.
 * `component` is from the scope's components. If it succeeds, read the body and end the call.
 */
enum fbs_status fbs_begin_call(struct fbs_parser *parser, const struct fbs_value *component,
                               struct fbs_call *call);
enum fbs_status fbs_end_call(struct fbs_parser *parser, const struct fbs_call *call);

#endif
