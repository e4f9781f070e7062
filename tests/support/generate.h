/* Random figures, in and around a picture of FIELD_WIDTH by FIELD_HEIGHT pixels. */
#ifndef TESTS_SUPPORT_GENERATE_H
#define TESTS_SUPPORT_GENERATE_H

#include "support/figure.h"

#define FIELD_WIDTH 67
#define FIELD_HEIGHT 45

/* Whole pixels, halves, quarters or 256ths. */
int random_grid(void);

struct fbs_point random_point(int grid);

/* A point about `distance` away from the field, in any direction. */
struct fbs_point random_far_point(double distance, int grid);

/* The point opposite `point`, so that the line between the two crosses the field. */
struct fbs_point random_point_opposite(struct fbs_point point, int grid);

/* Unpainted, and with either fill rule. */
struct figure random_shape(enum fbs_shape_kind kind);
struct figure random_closed_shape(void);
struct figure random_any_shape(void);

/* A circle or an upright ellipse, whose outline crosses the field however large it is. */
struct figure random_oval(enum fbs_shape_kind kind, double rx, double ry);

/* Shifts, scales, mirrors, turns or shears, about the middle of the field. */
struct fbs_matrix random_matrix(void);

/* Gives a width, a cap, a join and a miter limit. */
void randomize_pen(struct figure *figure);
void randomize_dashes(struct figure *figure);

/* Any shape, pen and transform, smooth or crisp, filled or stroked white. */
struct figure random_white_figure(void);

#endif
