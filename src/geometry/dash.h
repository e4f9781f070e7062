/* Dash patterns, and the stage that cuts contours by them. */
#ifndef FBS_GEOMETRY_DASH_H
#define FBS_GEOMETRY_DASH_H

#include "base/quota.h"
#include "geometry/flatten.h"

/* A pattern laid along a line: dash i of each period is from marks[2 i] to marks[2 i + 1]. */
struct fbs_dash_pattern {
    double *marks;          /* reusable storage; free it when done */
    size_t count, capacity; /* of dashes in a period, and of marks */
    double period;
    double phase; /* how far into a period a contour starts */
};

/* The pen's lengths must not be negative, nor all zero. */
enum fbs_status fbs_dash_pattern_set(struct fbs_dash_pattern *pattern, const struct fbs_pen *pen);

/* Whether a point this far along a contour is in a dash, which has its start but not its end. */
bool fbs_dash_pattern_covers(const struct fbs_dash_pattern *pattern, double distance);

/* The length of a node's segment, in the units that `to_pattern` maps the contour to. */
double fbs_dash_measure(const struct fbs_node *node, const struct fbs_matrix *to_pattern);

struct fbs_dasher {
    struct fbs_dash_pattern pattern;
    struct fbs_matrix to_pattern;
    const struct fbs_visibility *view; /* dashes outside it are never made */
    struct fbs_quota_counter *counter;
    bool counting; /* dashes go on the tab, but none is made */
    struct fbs_contour_sink sink;
    struct fbs_cancel_check *cancel;

    struct fbs_contour dash; /* reusable storage; free its nodes when done */
};

/* The contour must have been measured. */
enum fbs_status fbs_dash_contour(struct fbs_dasher *dasher, const struct fbs_contour *contour);

#endif
