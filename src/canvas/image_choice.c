#include "canvas/image_choice.h"

#include "geometry/matrix.h"

/* An image is halved until the smaller reach is at most this, and the larger within its limit. */
#define USUAL_REACH 4

/* A half of more pixels than this, 50 MiB of them, is better prefiltered than held. */
#define LARGE_HALF_PIXELS 13000000

/* How far a photo that covers the screen can zoom in before the fast filter takes another copy. */
#define ZOOM_ROOM (4.0 / 3)

static struct fbs_point find_reach(const struct fbs_matrix *m)
{
    return (struct fbs_point){fbs_length((struct fbs_point){m->a, m->c}) / 2,
                              fbs_length((struct fbs_point){m->b, m->d}) / 2};
}

/* A box one image pixel wide interpolates linearly, and a wider one averages by area. */
struct fbs_point fbs_filter_reach(const struct fbs_matrix *to_paint)
{
    struct fbs_point reach = find_reach(to_paint);

    return (struct fbs_point){fbs_clamp(reach.x, 0.5, FBS_MAX_FILTER_REACH),
                              fbs_clamp(reach.y, 0.5, FBS_MAX_FILTER_REACH)};
}

static struct fbs_image_spec start_whole(const struct fbs_image_view *view)
{
    return (struct fbs_image_spec){view->width, view->height, .exact = true,
                                   .to_paint = fbs_matrix_invert(&view->to_device)};
}

/* Step by step, since one product would round differently. */
static void reduce_towards(struct fbs_image_spec *spec, int goal_width, int goal_height)
{
    int width = fbs_reduce_side(spec->width, goal_width),
        height = fbs_reduce_side(spec->height, goal_height);
    struct fbs_matrix shrink = {.a = (double)width / spec->width,
                                .d = (double)height / spec->height};

    spec->to_paint = fbs_matrix_chain(&spec->to_paint, &shrink);
    spec->width = width;
    spec->height = height;
}

struct fbs_matrix fbs_map_to_copy(const struct fbs_image_view *view, int width, int height)
{
    struct fbs_image_spec spec = start_whole(view);

    while (spec.width > width || spec.height > height)
        reduce_towards(&spec, width, height);
    return spec.to_paint;
}

struct fbs_image_spec fbs_choose_half(const struct fbs_image_view *view)
{
    struct fbs_image_spec spec = start_whole(view);

    while (view->filter != FBS_FILTER_OFF && (spec.width > 1 || spec.height > 1)) {
        struct fbs_point reach = find_reach(&spec.to_paint);

        if (!(fbs_fmin(reach.x, reach.y) > USUAL_REACH ||
              fbs_fmax(reach.x, reach.y) > FBS_MAX_FILTER_REACH))
            break;
        reduce_towards(&spec, 1, 1);
    }
    return spec;
}

/* The least of the lengths `anchor` times a power of two that is at least `drawn`. */
static int round_up_side(int side, double anchor, double drawn)
{
    double length = anchor;

    while (length < drawn && length < side)
        length *= 2;
    while (length / 2 >= drawn && length > 1)
        length /= 2;
    return fbs_ceil(fbs_clamp(length, 1, side));
}

static double find_cover_scale(int width, int height, struct fbs_box screen)
{
    return fbs_fmax((double)screen.x1 / width, (double)screen.y1 / height);
}

/*
 * Sizes go up by twos from one that suits the screen, not down from the image's own. So the usual
 * slow zoom of a photo stays within one copy, whatever camera took it.
 */
static struct fbs_image_spec choose_by_scale(int width, int height, struct fbs_point scale,
                                             struct fbs_box screen)
{
    double anchor = find_cover_scale(width, height, screen) * ZOOM_ROOM;
    struct fbs_image_spec spec = {.width = round_up_side(width, width * anchor, width * scale.x),
                                  .height =
                                      round_up_side(height, height * anchor, height * scale.y)};

    while (fbs_spec_pixels(&spec) > FBS_MAX_IMAGE_PIXELS) {
        spec.width = fbs_reduce_side(spec.width, 1);
        spec.height = fbs_reduce_side(spec.height, 1);
    }
    spec.exact = spec.width == width && spec.height == height;
    return spec;
}

struct fbs_image_spec fbs_spec_for_screen(int width, int height, struct fbs_box screen)
{
    double scale = find_cover_scale(width, height, screen);

    return choose_by_scale(width, height, (struct fbs_point){scale, scale}, screen);
}

/* The pixels of the screen that an upright image may touch, and one more on each side. */
static struct fbs_box find_box(const struct fbs_image_view *view, struct fbs_box screen)
{
    struct fbs_point a = {view->to_device.e, view->to_device.f},
                     b = fbs_map_point(&view->to_device,
                                       (struct fbs_point){view->width, view->height});

    return (struct fbs_box){fbs_floor(fbs_clamp(fbs_fmin(a.x, b.x) - 1, 0, screen.x1)),
                            fbs_floor(fbs_clamp(fbs_fmin(a.y, b.y) - 1, 0, screen.y1)),
                            fbs_ceil(fbs_clamp(fbs_fmax(a.x, b.x) + 1, 0, screen.x1)),
                            fbs_ceil(fbs_clamp(fbs_fmax(a.y, b.y) + 1, 0, screen.y1))};
}

struct fbs_image_spec fbs_choose_copy(const struct fbs_image_view *view, struct fbs_box screen,
                                      struct fbs_box target)
{
    const struct fbs_matrix *m = &view->to_device;

    if (view->filter == FBS_FILTER_FAST ||
        (int64_t)view->width * view->height > FBS_MAX_IMAGE_PIXELS)
        return choose_by_scale(view->width, view->height,
                               (struct fbs_point){fbs_length((struct fbs_point){m->a, m->b}),
                                                  fbs_length((struct fbs_point){m->c, m->d})},
                               screen);

    struct fbs_image_spec spec = fbs_choose_half(view);

    if (fbs_spec_pixels(&spec) > LARGE_HALF_PIXELS && view->filter == FBS_FILTER_ON && m->b == 0 &&
        m->c == 0 && !fbs_matrix_keeps_pixels(m)) {
        spec.box = find_box(view, target);
        spec.reach = fbs_filter_reach(&spec.to_paint);
    }
    return spec;
}
