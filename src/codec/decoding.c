#include "codec/decoding.h"

#include <string.h>

#include "base/memory.h"

#define NANOSECONDS_PER_PIXEL 8

enum fbs_status fbs_decoding_set_size(struct fbs_decoding *decoding, int64_t width, int64_t height,
                                      struct fbs_orientation turn)
{
    struct fbs_image_spec *spec = &decoding->spec;
    int64_t across = turn.transpose ? height : width, down = turn.transpose ? width : height;
    bool whole = across <= decoding->whole_pixels / down;

    FBS_TRY(fbs_check_image_size(across, down, whole ? FBS_MAX_IMAGE_PIXELS : FBS_MAX_FILE_PIXELS));
    decoding->width = (int)across;
    decoding->height = (int)down;
    decoding->turn = turn;
    if (whole)
        *spec = (struct fbs_image_spec){decoding->width, decoding->height, .exact = true};
    if (spec->width > across || spec->height > down)
        return fbs_fail(FBS_ERROR_IO, "its size has changed");
    return FBS_OK;
}

void fbs_decoding_ignore_profile(struct fbs_decoding *decoding, const char *cause)
{
    snprintf(decoding->warning, sizeof decoding->warning,
             "is drawn without its colour profile: %.250s", cause);
}

enum fbs_status fbs_decoding_set_profile(struct fbs_decoding *decoding, const uint8_t *profile,
                                         size_t size, enum fbs_color_model model)
{
    enum fbs_color_model found = fbs_icc_model(profile, size);

    if (fbs_icc_is_srgb(profile, size))
        return FBS_OK;

    /* Grey samples reach the transform as RGB. */
    enum fbs_status status =
        found == model || (found == FBS_MODEL_RGB && model == FBS_MODEL_GRAY)
            ? fbs_color_transform_create(profile, size, &decoding->transform)
            : fbs_fail(FBS_ERROR_SYNTAX, "it is damaged, or for another kind of colour");

    if (status == FBS_OK || status == FBS_ERROR_MEMORY)
        return status;
    fbs_decoding_ignore_profile(decoding, fbs_error_message());
    return FBS_OK;
}

enum fbs_status fbs_decoding_read_profile(struct fbs_decoding *decoding,
                                          const struct fbs_input *input, int64_t offset,
                                          int64_t size)
{
    if (size == 0 || size > (int64_t)FBS_MAX_PROFILE_BYTES || size > input->size - offset) {
        fbs_decoding_ignore_profile(decoding, "it is damaged, or over the limit of 16 MiB");
        return FBS_OK;
    }

    uint8_t *profile = fbs_allocate((size_t)size, 1);
    enum fbs_status status =
        profile ? fbs_input_read_at(input, offset, profile, (size_t)size) : FBS_ERROR_MEMORY;

    if (status == FBS_OK)
        status = fbs_decoding_set_profile(decoding, profile, (size_t)size, FBS_MODEL_RGB);
    free(profile);
    return status;
}

bool fbs_decoding_allows_divisor(const struct fbs_decoding *decoding, int divisor)
{
    return !decoding->spec.exact && decoding->width / divisor >= decoding->spec.width &&
           decoding->height / divisor >= decoding->spec.height;
}

enum fbs_status fbs_decoding_start_rows(struct fbs_decoding *decoding, int width, int height)
{
    decoding->row_width = width;
    return fbs_image_builder_create(width, height, decoding->turn, &decoding->spec,
                                    &decoding->builder);
}

fbs_color *fbs_decoding_row(struct fbs_decoding *decoding)
{
    return fbs_image_builder_row(decoding->builder);
}

fbs_color *fbs_decoding_clear_row(struct fbs_decoding *decoding)
{
    return memset(fbs_decoding_row(decoding), 0, decoding->row_width * sizeof(fbs_color));
}

enum fbs_status fbs_decoding_add_row(struct fbs_decoding *decoding)
{
    if (decoding->transform)
        fbs_color_transform_apply(decoding->transform, fbs_decoding_row(decoding),
                                  decoding->row_width);
    fbs_image_builder_add(decoding->builder);
    return fbs_decoding_note_work(decoding, decoding->row_width);
}

enum fbs_status fbs_decoding_note_work(struct fbs_decoding *decoding, int64_t pixels)
{
    if (decoding->cancel && fbs_cancel_requested(decoding->cancel, pixels * NANOSECONDS_PER_PIXEL))
        return fbs_fail(FBS_ERROR_INTERRUPTED, "decoding was interrupted");
    return FBS_OK;
}

enum fbs_status fbs_decoding_finish(struct fbs_decoding *decoding, enum fbs_status status)
{
    if (status == FBS_OK && decoding->builder)
        decoding->image = fbs_image_builder_take(decoding->builder);
    fbs_image_builder_destroy(decoding->builder);
    decoding->builder = NULL;
    fbs_color_transform_destroy(decoding->transform);
    decoding->transform = NULL;
    return status;
}
