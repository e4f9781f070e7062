/* The clippers of <fbscene/algorithms.h>, each with an observer, which may be NULL. */
#ifndef FBS_ALGORITHMS_CLIPPERS_H
#define FBS_ALGORITHMS_CLIPPERS_H

#include <fbscene/algorithms.h>

#include "geometry/observer.h"

/* `axes` is 2 or 3. With 2, each z must be 0. */
enum fbs_status fbs_clip_line_observed(enum fbs_line_clipper method, int axes,
                                       struct fbs_window_3d window, struct fbs_line_3d *line,
                                       bool *visible, const struct fbs_observer *observer);

enum fbs_status fbs_clip_line_convex_observed(struct fbs_points window, struct fbs_line *line,
                                              bool *visible, const struct fbs_observer *observer);

enum fbs_status fbs_clip_polygon_observed(enum fbs_polygon_clipper method, struct fbs_points window,
                                          struct fbs_points polygon,
                                          const struct fbs_collector *collector,
                                          const struct fbs_observer *observer);

/* Both polygons have passed fbs_check_polygon(). */
enum fbs_status fbs_weiler_atherton(struct fbs_points window, struct fbs_points polygon,
                                    const struct fbs_collector *collector,
                                    const struct fbs_observer *observer);

#endif
