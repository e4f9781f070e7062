/* The public face of the polygon clippers. */
#include "algorithms/clippers.h"
#include "algorithms/polygon.h"
#include "geometry/polygon_clip.h"

static enum fbs_status observe_stage(const struct fbs_observer *observer, struct fbs_point from,
                                     struct fbs_point to, const struct fbs_point_list *polygon)
{
    size_t points = 2 + polygon->count;
    double *values = fbs_allocate(points, 2 * sizeof *values);

    if (!values)
        return FBS_ERROR_MEMORY;
    for (size_t i = 0; i < points; i++) {
        struct fbs_point point = i == 0 ? from : i == 1 ? to : polygon->at[i - 2];

        values[2 * i] = point.x;
        values[2 * i + 1] = point.y;
    }
    fbs_observe(observer, (struct fbs_step){FBS_STEP_CLIPPED, "", values, 2 * points});
    free(values);
    return FBS_OK;
}

static enum fbs_status cut_by_each_edge(struct fbs_points window, struct fbs_point_list *polygon,
                                        struct fbs_point_list *spare,
                                        const struct fbs_observer *observer)
{
    bool clockwise = fbs_polygon_orientation(window) > 0;

    for (size_t i = 0; i < window.count && polygon->count > 0; i++) {
        struct fbs_point from = window.at[i], to = fbs_next_corner(window, i);

        FBS_TRY(fbs_clip_to_edge(polygon, clockwise ? from : to, clockwise ? to : from, spare));
        if (observer)
            FBS_TRY(observe_stage(observer, from, to, polygon));
    }
    return FBS_OK;
}

static enum fbs_status sutherland_hodgman(struct fbs_points window, struct fbs_points polygon,
                                          const struct fbs_collector *collector,
                                          const struct fbs_observer *observer)
{
    struct fbs_point_list piece = {0}, spare = {0};
    enum fbs_status status = fbs_check_convex_window(window);

    for (size_t i = 0; i < polygon.count && status == FBS_OK; i++)
        status = fbs_point_list_add(&piece, polygon.at[i]);
    if (status == FBS_OK)
        status = cut_by_each_edge(window, &piece, &spare, observer);
    if (status == FBS_OK && piece.count >= 3)
        status = fbs_continue_if(
            collector->collect((struct fbs_points){piece.at, piece.count}, collector->context));
    free(piece.at);
    free(spare.at);
    return status;
}

enum fbs_status fbs_clip_polygon_observed(enum fbs_polygon_clipper method, struct fbs_points window,
                                          struct fbs_points polygon,
                                          const struct fbs_collector *collector,
                                          const struct fbs_observer *observer)
{
    FBS_TRY(fbs_check_polygon(window, FBS_MAX_COORDINATE, "window"));
    FBS_TRY(fbs_check_polygon(polygon, FBS_MAX_COORDINATE, "polygon"));
    if (method == FBS_CLIP_SUTHERLAND_HODGMAN)
        return sutherland_hodgman(window, polygon, collector, observer);
    if (method == FBS_CLIP_WEILER_ATHERTON)
        return fbs_weiler_atherton(window, polygon, collector, observer);
    return fbs_fail(FBS_ERROR_ARGUMENT, "there is no polygon clipper %d", method);
}

enum fbs_status fbs_clip_polygon(enum fbs_polygon_clipper method, struct fbs_points window,
                                 struct fbs_points polygon, const struct fbs_collector *collector)
{
    return fbs_clip_polygon_observed(method, window, polygon, collector, NULL);
}
