/*
 * Areas of the plane, measured from the definition: along many horizontal lines through each pixel,
 * add up the exact lengths that lie inside.
 */
#ifndef TESTS_ORACLE_AREA_H
#define TESTS_ORACLE_AREA_H

#include "support/generate.h"

struct area_edge {
    struct fbs_point top, bottom;
    int winding;
};

/* The image of the unit disc. */
struct area_oval {
    struct fbs_matrix matrix;
    int winding;
};

/* In device pixels. A zeroed area is empty. */
struct area {
    struct area_edge *edges;
    size_t count, capacity;
    struct area_oval ovals[2];
    int oval_count;
    enum fbs_rule rule;
    bool is_union; /* of pieces that all wind the same way */
};

struct coverage {
    double share[FIELD_HEIGHT][FIELD_WIDTH];
};

void area_add_edge(struct area *area, struct fbs_point from, struct fbs_point to);

/* Unites the area with a convex polygon of either orientation. */
void area_add_piece(struct area *area, const struct fbs_point *corners, int count);

void area_finish(struct area *area);

/* Samples on `lines` lines a pixel. Each edge in a pixel errs by at most 1 / (2 * lines). */
void area_measure(const struct area *area, int lines, struct coverage *coverage);

/* Finds whether (x + offset.x, y + offset.y) is inside, for each x of the field. */
void area_sample_row(const struct area *area, int y, struct fbs_point offset,
                     bool inside[FIELD_WIDTH]);

#endif
