/*
 * Argument checks and polygon tests for the textbook algorithms. `name` goes into error messages.
 */
#ifndef FBS_ALGORITHMS_POLYGON_H
#define FBS_ALGORITHMS_POLYGON_H

#include <fbscene/algorithms.h>

#include "base/error.h"
#include "geometry/vector.h"

enum fbs_status fbs_check_coordinates(const double *values, size_t count, double limit,
                                      const char *name);

/* Three corners or more, each within `limit`. */
enum fbs_status fbs_check_polygon(struct fbs_points polygon, double limit, const char *name);

enum fbs_status fbs_check_convex_window(struct fbs_points window);

/* Positive if it runs clockwise on screen. */
double fbs_polygon_area(struct fbs_points polygon);

/* The corner after corner `i`. */
static inline struct fbs_point fbs_next_corner(struct fbs_points polygon, size_t i)
{
    return polygon.at[i + 1 < polygon.count ? i + 1 : 0];
}

static inline bool fbs_rule_encloses(enum fbs_rule rule, int winding)
{
    return rule == FBS_RULE_EVENODD ? winding % 2 != 0 : winding != 0;
}

#endif
