/* The shape that a statement's numbers stand for. */
#ifndef FBS_SCENE_EVAL_SHAPE_H
#define FBS_SCENE_EVAL_SHAPE_H

#include <string.h>

#include "scene/program.h"

/* Inline, because evaluating a plain shape must cost next to nothing. */
static inline void fbs_shape_of(const struct fbs_program *program,
                                const struct fbs_instruction *statement, struct fbs_shape *shape)
{
    shape->kind = statement->kind;
    if (shape->kind == FBS_POLYLINE || shape->kind == FBS_POLYGON)
        shape->points = (struct fbs_points){(const void *)statement->numbers, statement->count / 2};
    else if (shape->kind == FBS_PATH)
        shape->path = program->paths[(size_t)statement->numbers[0]];
    else /* The numbers are in the order of the fields, and an arc has the most. */
        memcpy(&shape->arc, statement->numbers, sizeof shape->arc);
}

#endif
