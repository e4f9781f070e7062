#include "canvas/shader.h"

#include "base/hash.h"
#include "base/memory.h"
#include "geometry/bounds.h"

/* Stops closer than this are a sudden change. */
#define SHORTEST_STEP 1e-9

/*
 * A gradient of no length is all its last colour, as in SVG: this sends every point past the end.
 */
static const struct fbs_matrix past_the_end = {0, 0, 0, 0, 2, 0};

static void destroy(void *object)
{
    struct fbs_shader *shader = object;

    fbs_image_release(shader->image);
    free(shader);
}

static enum fbs_status check_stops(const struct fbs_stop *stops, size_t count)
{
    if (count == 0)
        return fbs_fail(FBS_ERROR_ARGUMENT, "a gradient needs a stop");
    if (count > FBS_MAX_GRADIENT_STOPS)
        return fbs_fail(FBS_ERROR_LIMIT, "a gradient is over the limit of %d stops",
                        FBS_MAX_GRADIENT_STOPS);
    for (size_t i = 0; i < count; i++)
        if (!(stops[i].offset >= (i ? stops[i - 1].offset : 0) && stops[i].offset <= 1))
            return fbs_fail(FBS_ERROR_ARGUMENT, "a gradient's offsets must rise from 0 to 1");
    return FBS_OK;
}

enum fbs_status fbs_shader_create_gradient(const struct fbs_gradient_geometry *geometry,
                                           const struct fbs_stop *stops, size_t count,
                                           struct fbs_shader **shader)
{
    *shader = NULL;
    FBS_TRY(check_stops(stops, count));

    size_t size = (count - 1) * sizeof(struct fbs_ramp_step);
    struct fbs_shader *gradient = fbs_allocate(1, sizeof *gradient + size);

    if (!gradient)
        return FBS_ERROR_MEMORY;
    gradient->geometry = *geometry;
    gradient->first = stops[0].color;
    gradient->step_count = count - 1;
    /* A focal circle that is not inside the unit one leaves all outside a cone unpainted. */
    gradient->opaque = fbs_length(geometry->focus) + geometry->focal_radius < 0.999;
    for (size_t i = 0; i < count; i++)
        gradient->opaque &= stops[i].color >> 24 == 255;
    for (size_t i = 0; i + 1 < count; i++) {
        struct fbs_ramp_step *step = &gradient->steps[i];

        step->offset = (float)stops[i].offset;
        step->steepness =
            (float)(1 / fbs_fmax(stops[i + 1].offset - stops[i].offset, SHORTEST_STEP));
        for (int c = 0; c < 4; c++)
            step->change[c] =
                (float)(stops[i + 1].color >> 8 * c & 255) - (float)(stops[i].color >> 8 * c & 255);
    }

    const double numbers[] = {geometry->radial, geometry->spread, geometry->focus.x,
                              geometry->focus.y, geometry->focal_radius};
    uint64_t hash = FBS_HASH(FBS_HASH(gradient->first, numbers), geometry->to_unit);

    gradient->object = (struct fbs_object){1, fbs_hash_bytes(hash, gradient->steps, size), destroy};
    *shader = gradient;
    return FBS_OK;
}

static enum fbs_status check_range(struct fbs_point a, struct fbs_point b)
{
    if (fbs_point_is_within(a, FBS_MAX_COORDINATE) && fbs_point_is_within(b, FBS_MAX_COORDINATE))
        return FBS_OK;
    return fbs_fail(FBS_ERROR_RANGE, "the gradient has a value that is past 1e9 or not finite");
}

enum fbs_status fbs_shader_create_linear(struct fbs_point from, struct fbs_point to,
                                         const struct fbs_stop *stops, size_t count,
                                         struct fbs_shader **shader)
{
    struct fbs_point along = fbs_subtract(to, from);
    double squared = fbs_dot(along, along);
    struct fbs_matrix to_unit = past_the_end;

    *shader = NULL;
    FBS_TRY(check_range(from, to));
    if (squared > 0)
        to_unit = (struct fbs_matrix){
            .a = along.x / squared, .c = along.y / squared, .e = -fbs_dot(from, along) / squared};
    return fbs_shader_create_gradient(&(struct fbs_gradient_geometry){.to_unit = to_unit}, stops,
                                      count, shader);
}

enum fbs_status fbs_shader_create_radial(struct fbs_point center, double radius,
                                         const struct fbs_stop *stops, size_t count,
                                         struct fbs_shader **shader)
{
    struct fbs_matrix to_unit = past_the_end;

    *shader = NULL;
    FBS_TRY(check_range(center, (struct fbs_point){radius, radius}));
    if (radius < 0)
        return fbs_fail(FBS_ERROR_ARGUMENT, "a gradient's radius cannot be negative");
    if (radius > 0)
        to_unit = (struct fbs_matrix){1 / radius,        0, 0, 1 / radius, -center.x / radius,
                                      -center.y / radius};
    return fbs_shader_create_gradient(
        &(struct fbs_gradient_geometry){.to_unit = to_unit, .radial = true}, stops, count, shader);
}

enum fbs_status fbs_shader_create_pattern(struct fbs_image *image, bool smooth,
                                          struct fbs_shader **shader)
{
    *shader = fbs_allocate(1, sizeof **shader);
    if (!*shader)
        return FBS_ERROR_MEMORY;
    fbs_object_retain(&image->object);
    (*shader)->object = (struct fbs_object){1, fbs_hash_word(image->object.hash, smooth), destroy};
    (*shader)->image = image;
    (*shader)->smooth = smooth;
    return FBS_OK;
}

enum fbs_status fbs_shader_create_placed_pattern(struct fbs_image *image, bool smooth,
                                                 const struct fbs_matrix *from_image,
                                                 struct fbs_shader **shader)
{
    FBS_TRY(fbs_shader_create_pattern(image, smooth, shader));
    (*shader)->placed = true;
    (*shader)->from_image = *from_image;
    (*shader)->object.hash = FBS_HASH((*shader)->object.hash, *from_image);
    return FBS_OK;
}

void fbs_shader_release(struct fbs_shader *shader)
{
    if (shader)
        fbs_object_release(&shader->object);
}
