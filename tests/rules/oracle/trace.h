/* A figure's contours as closely spaced points with their exact directions, in user units. */
#ifndef TESTS_ORACLE_TRACE_H
#define TESTS_ORACLE_TRACE_H

#include "support/figure.h"

#define CONTOUR_STATIONS 4096

struct station {
    struct fbs_point at, heading; /* the heading has length 1 */
    bool is_corner;               /* it starts a segment, where the last station ended one */
};

/* A contour of no length has one station. */
struct contour {
    struct station stations[CONTOUR_STATIONS];
    int count;
    bool closed;
};

/*
 * Calls `visit` with each contour, in SVG's order and direction. An arc becomes a pie if `filled`.
 */
void trace_figure(const struct figure *figure, bool filled,
                  void (*visit)(const struct contour *contour, void *context), void *context);

#endif
