/* Sutherland and Hodgman's polygon clipper. */
#ifndef FBS_GEOMETRY_POLYGON_CLIP_H
#define FBS_GEOMETRY_POLYGON_CLIP_H

#include "geometry/point_list.h"

/*
 * Cuts `polygon`, in place, to a convex window whose corners run clockwise on screen. Pieces stay
 * joined by edges along the window's border, which enclose nothing. `spare` is working space.
 */
enum fbs_status fbs_clip_to_convex(struct fbs_point_list *polygon, const struct fbs_point *window,
                                   size_t corners, struct fbs_point_list *spare);

/* One stage of that, for one edge of the window. The polygon must not be empty. */
enum fbs_status fbs_clip_to_edge(struct fbs_point_list *polygon, struct fbs_point from,
                                 struct fbs_point to, struct fbs_point_list *spare);

#endif
