#include "geometry/polygon_clip.h"

#include "geometry/vector.h"

static enum fbs_status clip_to_side(const struct fbs_point_list *in, struct fbs_point origin,
                                    struct fbs_point along, struct fbs_point_list *out)
{
    struct fbs_point previous = in->at[in->count - 1];
    double previous_depth = fbs_cross(along, fbs_subtract(previous, origin));

    out->count = 0;
    for (size_t i = 0; i < in->count; i++) {
        struct fbs_point point = in->at[i];
        double depth = fbs_cross(along, fbs_subtract(point, origin));

        /* Measured from the inner end, so that polygons which share an edge share its cut. */
        if (depth > 0 && previous_depth < 0)
            FBS_TRY(fbs_point_list_add(out,
                                       fbs_mix(point, previous, depth / (depth - previous_depth))));
        else if (depth < 0 && previous_depth > 0)
            FBS_TRY(fbs_point_list_add(
                out, fbs_mix(previous, point, previous_depth / (previous_depth - depth))));
        if (depth >= 0)
            FBS_TRY(fbs_point_list_add(out, point));
        previous = point;
        previous_depth = depth;
    }
    return FBS_OK;
}

enum fbs_status fbs_clip_to_edge(struct fbs_point_list *polygon, struct fbs_point from,
                                 struct fbs_point to, struct fbs_point_list *spare)
{
    struct fbs_point_list unclipped = *polygon;

    FBS_TRY(clip_to_side(polygon, from, fbs_subtract(to, from), spare));
    *polygon = *spare;
    *spare = unclipped;
    return FBS_OK;
}

enum fbs_status fbs_clip_to_convex(struct fbs_point_list *polygon, const struct fbs_point *window,
                                   size_t corners, struct fbs_point_list *spare)
{
    for (size_t i = 0; i < corners && polygon->count > 0; i++)
        FBS_TRY(fbs_clip_to_edge(polygon, window[i], window[(i + 1) % corners], spare));
    return FBS_OK;
}
