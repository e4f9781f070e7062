/* The scan converters of <fbscene/algorithms.h>, each with an observer, which may be NULL. */
#ifndef FBS_ALGORITHMS_SCAN_H
#define FBS_ALGORITHMS_SCAN_H

#include <fbscene/algorithms.h>

#include "geometry/observer.h"

enum fbs_status fbs_scan_line_observed(enum fbs_line_method method, int x0, int y0, int x1, int y1,
                                       const struct fbs_plotter *plotter,
                                       const struct fbs_observer *observer);

enum fbs_status fbs_scan_circle_observed(enum fbs_circle_method method, int radius,
                                         const struct fbs_plotter *plotter,
                                         const struct fbs_observer *observer);

enum fbs_status fbs_scan_ellipse_observed(enum fbs_ellipse_method method, int rx, int ry,
                                          const struct fbs_plotter *plotter,
                                          const struct fbs_observer *observer);

enum fbs_status fbs_scan_polygon_observed(struct fbs_points polygon, enum fbs_rule rule,
                                          const struct fbs_plotter *plotter,
                                          const struct fbs_observer *observer);

static inline enum fbs_status fbs_plot_run(const struct fbs_plotter *plotter, int x, int y,
                                           int count)
{
    return fbs_continue_if(plotter->plot(x, y, count, plotter->context));
}

#endif
