/* A shape with its style and transform, as one value that can be copied, drawn and printed. */
#ifndef TESTS_SUPPORT_FIGURE_H
#define TESTS_SUPPORT_FIGURE_H

#include "support/picture.h"

#define FIGURE_POINTS 24
#define IDENTITY ((struct fbs_matrix){1, 0, 0, 1, 0, 0})

/* The pointers in `shape` and `style.pen` are unused: what they would name is held here. */
struct figure {
    struct fbs_shape shape;
    struct fbs_style style;
    struct fbs_matrix matrix;
    double opacity;
    struct fbs_point points[FIGURE_POINTS]; /* of a polyline, polygon or path */
    int count;
    char verbs[FIGURE_POINTS]; /* of a path: M, L, Q, C and Z */
    double dashes[4];          /* `style.pen.dash_count` of them */
};

/* An unpainted figure of that kind, with no transform. */
struct figure figure_of(enum fbs_shape_kind kind);

/* From path data of M, L, Q, C and Z, with every command letter written out. */
struct figure figure_of_path(const char *data);

void figure_add_point(struct figure *figure, struct fbs_point point);

/* How many points a path's verb takes. */
int verb_points(char verb);

enum fbs_status figure_draw(const struct figure *figure, struct fbs_canvas *canvas);

/* Clips by the figure's shape, which is taken without its transform. */
void figure_clip(const struct figure *figure, struct fbs_canvas *canvas);

struct picture figure_render(const struct figure *figure, int width, int height,
                             fbs_color background);

/* Prints the figure in the scene language. */
void figure_print(const struct figure *figure);

/* Fails the test, and prints the round's seed and the figure. */
void figure_fail(const struct figure *figure);

struct fbs_point matrix_apply(const struct fbs_matrix *matrix, struct fbs_point point);
struct fbs_matrix matrix_inverse(const struct fbs_matrix *matrix);

#endif
