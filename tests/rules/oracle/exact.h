/*
 * The pixels of crisp fills and hairlines, in integer arithmetic with no type wider than 64 bits.
 */
#ifndef TESTS_ORACLE_EXACT_H
#define TESTS_ORACLE_EXACT_H

#include "support/generate.h"

struct mask {
    bool on[FIELD_HEIGHT][FIELD_WIDTH];
};

/* Each of these adds pixels to the mask. */

/* A crisp fill. Coordinates are multiples of 1/256, up to 2e6. */
void mask_fill_polygon(struct mask *mask, const struct fbs_point *corners, int count,
                       enum fbs_rule rule);

/* A crisp hairline, with its rounding. */
void mask_draw_line(struct mask *mask, struct fbs_point from, struct fbs_point to);

/* The same for an ellipse or a circle. If `filled`, also the pixels that the outline encloses. */
void mask_draw_ellipse(struct mask *mask, const struct fbs_ellipse *ellipse, bool filled);

#endif
