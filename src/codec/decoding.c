#include "codec/decoding.h"

#include "base/error.h"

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

enum fbs_status fbs_decoding_add_row(struct fbs_decoding *decoding)
{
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
    return status;
}
