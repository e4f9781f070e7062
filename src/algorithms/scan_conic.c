/* Circles from one octant, and ellipses from one quadrant. */
#include "algorithms/polygon.h"
#include "algorithms/scan.h"
#include "raster/ellipse_walk.h"

struct scan {
    const struct fbs_plotter *plotter;
    const struct fbs_observer *observer;
    bool transposed; /* an ellipse's walk has x and y exchanged */
};

/* A pixel on an axis is its own mirror image. */
static enum fbs_status plot_four(const struct scan *scan, int x, int y)
{
    FBS_TRY(fbs_plot_run(scan->plotter, x, y, 1));
    if (x != 0)
        FBS_TRY(fbs_plot_run(scan->plotter, -x, y, 1));
    if (y != 0)
        FBS_TRY(fbs_plot_run(scan->plotter, x, -y, 1));
    return x != 0 && y != 0 ? fbs_plot_run(scan->plotter, -x, -y, 1) : FBS_OK;
}

/* So is one on the diagonal, and one past it has been plotted as the image of another. */
static enum fbs_status plot_eight(const struct scan *scan, int x, int y)
{
    if (x <= y)
        FBS_TRY(plot_four(scan, x, y));
    return x < y ? plot_four(scan, y, x) : FBS_OK;
}

static enum fbs_status start_circle(const struct scan *scan, int radius)
{
    FBS_OBSERVE(scan->observer, FBS_STEP_DECISION, "start", NAN, 0, radius);
    return plot_eight(scan, 0, radius);
}

static enum fbs_status plot_decided(const struct scan *scan, int64_t decision, int x, int y)
{
    FBS_OBSERVE(scan->observer, FBS_STEP_DECISION,
                x > y          ? "past the octant"
                : decision < 0 ? "straight"
                               : "diagonal",
                (double)decision, x, y);
    return plot_eight(scan, x, y);
}

static enum fbs_status midpoint_circle(const struct scan *scan, int radius)
{
    FBS_TRY(start_circle(scan, radius));
    for (struct fbs_circle_walk walk = fbs_circle_walk_start(radius); walk.x < walk.y;) {
        int64_t decision = walk.decision;

        fbs_circle_walk_step(&walk);
        FBS_TRY(plot_decided(scan, decision, walk.x, walk.y));
    }
    return FBS_OK;
}

static enum fbs_status bresenham_circle(const struct scan *scan, int radius)
{
    int64_t decision = 3 - 2 * (int64_t)radius;

    FBS_TRY(start_circle(scan, radius));
    for (int x = 0, y = radius; x < y; x++) {
        int64_t change = decision < 0 ? 4 * (int64_t)x + 6 : 4 * (int64_t)(x - y) + 10;

        y -= decision >= 0;
        FBS_TRY(plot_decided(scan, decision, x + 1, y));
        decision += change;
    }
    return FBS_OK;
}

static enum fbs_status direct_circle(const struct scan *scan, int radius)
{
    for (int x = 0; x <= radius; x++) {
        double height = sqrt((double)(radius - x) * (radius + x));
        int y = fbs_round(height);

        if (x > y)
            break;
        FBS_OBSERVE(scan->observer, FBS_STEP_ROUNDING, "", x, height, x, y);
        FBS_TRY(plot_eight(scan, x, y));
    }
    return FBS_OK;
}

/* Steps of at most one pixel along the arc leave no gap, but may land on a pixel twice. */
static enum fbs_status polar_circle(const struct scan *scan, int radius)
{
    int steps = fbs_max(fbs_ceil(45 * FBS_RADIANS_PER_DEGREE * radius), 1);
    int last_x = -1, last_y = -1;

    for (int i = 0; i <= steps; i++) {
        struct fbs_point point = fbs_scale(fbs_direction(90 - 45.0 * i / steps), radius);
        int x = fbs_round(point.x), y = fbs_round(point.y);
        bool repeated = x == last_x && y == last_y;

        FBS_OBSERVE(scan->observer, FBS_STEP_ROUNDING, repeated ? "plotted already" : "", point.x,
                    point.y, x, y);
        if (!repeated)
            FBS_TRY(plot_eight(scan, x, y));
        last_x = x;
        last_y = y;
    }
    return FBS_OK;
}

static enum fbs_status check_radius(int radius, int limit)
{
    if (radius < 0)
        return fbs_fail(FBS_ERROR_ARGUMENT, "the radius %d is negative", radius);
    return fbs_check_coordinates((double[]){radius}, 1, limit, "radius");
}

enum fbs_status fbs_scan_circle_observed(enum fbs_circle_method method, int radius,
                                         const struct fbs_plotter *plotter,
                                         const struct fbs_observer *observer)
{
    const struct scan scan = {plotter, observer, false};

    FBS_TRY(check_radius(radius, (int)FBS_MAX_COORDINATE));
    switch (method) {
    case FBS_CIRCLE_MIDPOINT:
        return midpoint_circle(&scan, radius);
    case FBS_CIRCLE_BRESENHAM:
        return bresenham_circle(&scan, radius);
    case FBS_CIRCLE_DIRECT:
        return direct_circle(&scan, radius);
    case FBS_CIRCLE_POLAR:
        return polar_circle(&scan, radius);
    }
    return fbs_fail(FBS_ERROR_ARGUMENT, "there is no circle method %d", method);
}

enum fbs_status fbs_scan_circle(enum fbs_circle_method method, int radius,
                                const struct fbs_plotter *plotter)
{
    return fbs_scan_circle_observed(method, radius, plotter, NULL);
}

/* Plots where a step from `before` has led. The walk keeps four times the texts' variable. */
static enum fbs_status plot_step(const struct scan *scan, enum fbs_step_kind region,
                                 const struct fbs_ellipse_walk *before,
                                 const struct fbs_ellipse_walk *walk)
{
    int x = scan->transposed ? walk->y : walk->x, y = scan->transposed ? walk->x : walk->y;

    if (region == FBS_STEP_TIP)
        FBS_OBSERVE(scan->observer, region, "", x, y);
    else if (!before)
        FBS_OBSERVE(scan->observer, region, "start", NAN, x, y);
    else
        FBS_OBSERVE(scan->observer, region,
                    before->x != walk->x && before->y != walk->y ? "diagonal" : "straight",
                    (double)before->decision / 4, x, y);
    return plot_four(scan, x, y);
}

static enum fbs_status midpoint_ellipse(const struct scan *scan, int a, int b)
{
    struct fbs_ellipse_walk walk = fbs_ellipse_walk_start(a, b), before;

    FBS_TRY(plot_step(scan, FBS_STEP_REGION_1, NULL, &walk));
    while (fbs_ellipse_walk_in_region1(&walk)) {
        before = walk;
        fbs_ellipse_walk_step_right(&walk);
        FBS_TRY(plot_step(scan, FBS_STEP_REGION_1, &before, &walk));
    }
    fbs_ellipse_walk_enter_region2(&walk);
    while (walk.y > 0) {
        before = walk;
        fbs_ellipse_walk_step_down(&walk);
        FBS_TRY(plot_step(scan, FBS_STEP_REGION_2, &before, &walk));
    }
    while (walk.x < a) {
        walk.x++;
        FBS_TRY(plot_step(scan, FBS_STEP_TIP, NULL, &walk));
    }
    return FBS_OK;
}

enum fbs_status fbs_scan_ellipse_observed(enum fbs_ellipse_method method, int rx, int ry,
                                          const struct fbs_plotter *plotter,
                                          const struct fbs_observer *observer)
{
    bool as_rendered = method == FBS_ELLIPSE_FROM_SHORT_AXIS;
    const struct scan scan = {plotter, observer,
                              as_rendered ? ry > rx : method == FBS_ELLIPSE_FROM_X_AXIS};

    FBS_TRY(check_radius(rx, FBS_ELLIPSE_WALK_GREATEST_RADIUS));
    FBS_TRY(check_radius(ry, FBS_ELLIPSE_WALK_GREATEST_RADIUS));
    if ((unsigned)method > FBS_ELLIPSE_FROM_Y_AXIS)
        return fbs_fail(FBS_ERROR_ARGUMENT, "there is no ellipse method %d", method);
    if (as_rendered && rx == ry)
        return midpoint_circle(&scan, rx);
    return midpoint_ellipse(&scan, scan.transposed ? ry : rx, scan.transposed ? rx : ry);
}

enum fbs_status fbs_scan_ellipse(enum fbs_ellipse_method method, int rx, int ry,
                                 const struct fbs_plotter *plotter)
{
    return fbs_scan_ellipse_observed(method, rx, ry, plotter, NULL);
}
