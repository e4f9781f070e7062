/* Lines by the renderer's midpoint walk, and by the two methods that it replaced. */
#include "algorithms/polygon.h"
#include "algorithms/scan.h"
#include "raster/line.h"

static enum fbs_status scan_midpoint(struct fbs_line_walk walk, bool ties_up,
                                     const struct fbs_plotter *plotter,
                                     const struct fbs_observer *observer)
{
    /* The walk goes straight on at a tie, which is already the larger side if it slopes down. */
    int bias = ties_up && walk.side > 0;

    walk.slack -= bias;
    FBS_OBSERVE(observer, FBS_STEP_DECISION, "start", NAN, walk.x, walk.y);
    FBS_TRY(fbs_plot_run(plotter, walk.x, walk.y, 1));
    while (walk.left > 1) {
        int64_t decision = -walk.slack;

        fbs_line_walk_step(&walk);
        FBS_OBSERVE(observer, FBS_STEP_DECISION, decision > 0 ? "diagonal" : "straight",
                    (double)(decision - bias), walk.x, walk.y);
        FBS_TRY(fbs_plot_run(plotter, walk.x, walk.y, 1));
    }
    return FBS_OK;
}

/* The walk only says where to start, and which axis is the long one. */
static enum fbs_status scan_by_slope(struct fbs_line_walk walk, bool accumulate,
                                     const struct fbs_plotter *plotter,
                                     const struct fbs_observer *observer)
{
    int first = walk.steep ? walk.y : walk.x, last = first + (int)walk.length;
    double slope = walk.length ? (double)(walk.side * walk.width) / (double)walk.length : 0;
    double across = walk.steep ? walk.x : walk.y, intercept = across - slope * first;

    for (int along = first; along <= last; along++) {
        int nearest = fbs_round(across);
        int x = walk.steep ? nearest : along, y = walk.steep ? along : nearest;

        FBS_OBSERVE(observer, FBS_STEP_ROUNDING, "", walk.steep ? across : along,
                    walk.steep ? along : across, x, y);
        FBS_TRY(fbs_plot_run(plotter, x, y, 1));
        across = accumulate ? across + slope : slope * (along + 1) + intercept;
    }
    return FBS_OK;
}

enum fbs_status fbs_scan_line_observed(enum fbs_line_method method, int x0, int y0, int x1, int y1,
                                       const struct fbs_plotter *plotter,
                                       const struct fbs_observer *observer)
{
    FBS_TRY(fbs_check_coordinates((double[]){x0, y0, x1, y1}, 4, FBS_MAX_COORDINATE, "line"));

    struct fbs_line_walk walk = fbs_line_walk_start((struct fbs_edge){x0, y0, x1, y1});

    switch (method) {
    case FBS_LINE_MIDPOINT:
    case FBS_LINE_MIDPOINT_TIES_UP:
        return scan_midpoint(walk, method == FBS_LINE_MIDPOINT_TIES_UP, plotter, observer);
    case FBS_LINE_DDA:
    case FBS_LINE_SLOPE:
        return scan_by_slope(walk, method == FBS_LINE_DDA, plotter, observer);
    }
    return fbs_fail(FBS_ERROR_ARGUMENT, "there is no line method %d", method);
}

enum fbs_status fbs_scan_line(enum fbs_line_method method, int x0, int y0, int x1, int y1,
                              const struct fbs_plotter *plotter)
{
    return fbs_scan_line_observed(method, x0, y0, x1, y1, plotter, NULL);
}
