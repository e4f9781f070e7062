/*
 * One pass over an image file: what is asked of it, and what came of it. A format's reader calls
 * the functions here, and so never holds the whole image. Any thread may run a decoding.
 */
#ifndef FBS_CODEC_DECODING_H
#define FBS_CODEC_DECODING_H

#include "base/cancel.h"
#include "codec/color_transform.h"
#include "codec/input.h"
#include "pixel/image_builder.h"

/* The most that a file may have if a reduced copy is asked for. */
#define FBS_MAX_FILE_PIXELS (256 * 1024 * 1024)

#define FBS_MAX_PROFILE_BYTES (16 * 1024 * 1024)

/* Set what is asked, and zero the rest. */
struct fbs_decoding {
    int64_t whole_pixels;       /* an image of at most so many is decoded whole */
    struct fbs_image_spec spec; /* the copy of a larger one; if zeroed, only its size is read */
    struct fbs_cancel_check *cancel; /* may be NULL */

    int width, height;       /* of the image, upright */
    struct fbs_image *image; /* the copy, which the caller releases */
    bool may_be_animated;
    char warning[320]; /* if not empty, it follows the file's name */

    struct fbs_orientation turn;
    struct fbs_color_transform *transform; /* NULL if the rows are in sRGB */
    struct fbs_image_builder *builder;
    int row_width;
};

/*
 * Takes the size as stored. `spec` then says what to make, and the reader is done if its width is
 * 0. Errors: LIMIT; IO if the spec cannot be one of this image.
 */
enum fbs_status fbs_decoding_set_size(struct fbs_decoding *decoding, int64_t width, int64_t height,
                                      struct fbs_orientation turn);

static inline struct fbs_box fbs_decoding_stored_box(const struct fbs_decoding *decoding)
{
    return decoding->turn.transpose ? (struct fbs_box){0, 0, decoding->height, decoding->width}
                                    : (struct fbs_box){0, 0, decoding->width, decoding->height};
}

/*
 * Has the rows converted from an ICC profile. `model` is that of the file's samples. A profile that
 * cannot be used gives only a warning. Errors: MEMORY.
 */
enum fbs_status fbs_decoding_set_profile(struct fbs_decoding *decoding, const uint8_t *profile,
                                         size_t size, enum fbs_color_model model);

/* The same for RGB, from a part of a file. Errors: IO, MEMORY. */
enum fbs_status fbs_decoding_read_profile(struct fbs_decoding *decoding,
                                          const struct fbs_input *input, int64_t offset,
                                          int64_t size);

/* Gives the warning for a profile that cannot be used. */
void fbs_decoding_ignore_profile(struct fbs_decoding *decoding, const char *cause);

/* Whether rows may come at the size divided by `divisor`, from a reader that can shrink cheaply. */
bool fbs_decoding_allows_divisor(const struct fbs_decoding *decoding, int divisor);

/* Takes the size of the rows that will come. Errors: LIMIT, MEMORY. */
enum fbs_status fbs_decoding_start_rows(struct fbs_decoding *decoding, int width, int height);

/* Where the next row goes. Fill it in, and then add it. Errors: INTERRUPTED. */
fbs_color *fbs_decoding_row(struct fbs_decoding *decoding);
enum fbs_status fbs_decoding_add_row(struct fbs_decoding *decoding);

/* As fbs_decoding_row(), but it makes the row transparent first. */
fbs_color *fbs_decoding_clear_row(struct fbs_decoding *decoding);

/* For long work that gives no rows yet, on so many pixels. Errors: INTERRUPTED. */
enum fbs_status fbs_decoding_note_work(struct fbs_decoding *decoding, int64_t pixels);

/* For whoever called the reader, with its status, which is returned. */
enum fbs_status fbs_decoding_finish(struct fbs_decoding *decoding, enum fbs_status status);

#endif
