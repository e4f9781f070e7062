/* The definition of a path, and the builder that makes one. */
#ifndef FBS_GEOMETRY_PATH_H
#define FBS_GEOMETRY_PATH_H

#include <fbscene/shape.h>

#include "base/object.h"
#include "geometry/bounds.h"
#include "geometry/ellipse.h"
#include "geometry/point_list.h"

/* Every contour starts with a move. The points of each verb are: */
enum fbs_path_verb {
    FBS_PATH_MOVE,  /* to */
    FBS_PATH_LINE,  /* to */
    FBS_PATH_CUBIC, /* two controls, to */
    FBS_PATH_ARC,   /* center, x_axis, y_axis, (start, sweep), to */
    FBS_PATH_CLOSE, /* none */
};

static inline size_t fbs_verb_points(enum fbs_path_verb verb)
{
    return verb == FBS_PATH_ARC ? 5 : verb == FBS_PATH_CUBIC ? 3 : verb != FBS_PATH_CLOSE;
}

struct fbs_path {
    struct fbs_object object;
    struct fbs_bounds bounds; /* may be loose round curves */
    uint8_t *verbs;
    struct fbs_point *points;
    size_t verb_count, point_count;
};

static inline size_t fbs_path_bytes(const struct fbs_path *path)
{
    return path->verb_count + path->point_count * sizeof *path->points;
}

/* A zeroed builder is ready. It remembers its first failure, which fbs_path_finish() reports. */
struct fbs_path_builder {
    uint8_t *verbs;
    size_t verb_count, verb_capacity;
    struct fbs_point_list points;
    struct fbs_bounds bounds;
    struct fbs_point start, current;
    enum fbs_status status;
};

void fbs_path_move(struct fbs_path_builder *builder, struct fbs_point to);
void fbs_path_line(struct fbs_path_builder *builder, struct fbs_point to);
void fbs_path_quadratic(struct fbs_path_builder *builder, struct fbs_point control,
                        struct fbs_point to);
void fbs_path_cubic(struct fbs_path_builder *builder, struct fbs_point first,
                    struct fbs_point second, struct fbs_point to);
/* SVG's arc command. */
void fbs_path_arc(struct fbs_path_builder *builder, struct fbs_point radii, double angle,
                  bool large, bool clockwise, struct fbs_point to);
void fbs_path_close(struct fbs_path_builder *builder);

/* Either one leaves the builder with nothing to free. */
enum fbs_status fbs_path_finish(struct fbs_path_builder *builder, struct fbs_path **path);
void fbs_path_abandon(struct fbs_path_builder *builder);

/* fbs_path_parse(), which also gives the byte offset of an error. */
enum fbs_status fbs_path_parse_at(const char *data, size_t *error_offset, struct fbs_path **path);

/* fbs_path_parse() of the commands before the first error, if any. Errors: RANGE, LIMIT, MEMORY. */
enum fbs_status fbs_path_parse_prefix(const char *data, bool *whole, struct fbs_path **path);

/* Adds the leftmost, topmost, ... points of the ellipse, where the arc passes them. */
struct fbs_bounds fbs_include_arc_tips(struct fbs_bounds bounds,
                                       const struct fbs_elliptic_arc *arc);

#endif
