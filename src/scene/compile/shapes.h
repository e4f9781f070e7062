/* Compiles the shapes, `triangle` and `flood`, and emits every statement that draws. */
#ifndef FBS_SCENE_COMPILE_SHAPES_H
#define FBS_SCENE_COMPILE_SHAPES_H

#include "scene/compile/arguments.h"

struct fbs_shape_syntax {
    const char *name;
    enum fbs_shape_kind kind;
    unsigned takes;
    struct fbs_signature signature;
};

/* NULL if `word` is no shape. */
const struct fbs_shape_syntax *fbs_find_shape(struct fbs_word word);

void fbs_suggest_shapes(struct fbs_suggestion *suggestion);

/* Reads a shape's values, then its own attributes and those of `takes`. */
enum fbs_status fbs_read_geometry(struct fbs_parser *parser, const struct fbs_shape_syntax *shape,
                                  unsigned takes, struct fbs_defaults *defaults);

/* Adds a statement that draws, from the parser's values. */
enum fbs_status fbs_emit_drawing(struct fbs_parser *parser, enum fbs_op op,
                                 enum fbs_shape_kind kind, struct fbs_defaults *defaults);

enum fbs_status fbs_read_shape(struct fbs_parser *parser, const struct fbs_shape_syntax *shape);
enum fbs_status fbs_read_triangle(struct fbs_parser *parser);
enum fbs_status fbs_read_flood(struct fbs_parser *parser);

#endif
