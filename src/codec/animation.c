#include "codec/animation.h"

#include <string.h>

#include "base/budget.h"
#include "base/color.h"
#include "base/memory.h"
#include "base/signature.h"
#include "codec/apng.h"
#include "codec/gif.h"
#include "codec/webp.h"

#define MAX_FILE_MIB 64
#define MAX_PICTURE_PIXELS (16 * 1024 * 1024)

/* Of all the frames together. It bounds the work of reaching the last. */
#define MAX_FRAME_MEGAPIXELS 4096

/* A later time has no exact count of microseconds. */
#define MAX_MICROSECONDS 9e15

struct fbs_animation {
    uint8_t *bytes; /* of the file */
    size_t size;
    struct fbs_frame_list list;
    struct fbs_decoding header; /* has the size, the turn and the colour transform */
    struct fbs_image *picture;  /* as stored */
    struct fbs_image *beneath;  /* what the latest frame covers, if that is to be restored */
    size_t drawn;               /* the picture is that of the frame before this one; 0 if none */
};

static enum fbs_status list_frames(struct fbs_animation *animation, FILE *stream)
{
    struct fbs_identity found;

    FBS_TRY(fbs_identify(stream, &found));
    if (found.content == FBS_CONTENT_GIF)
        return fbs_gif_list_frames(stream, &animation->header, &animation->list);
    if (found.content == FBS_CONTENT_WEBP)
        return fbs_webp_list_frames(stream, &animation->header, &animation->list);
    if (found.content == FBS_CONTENT_PNG)
        return fbs_apng_list_frames(stream, &animation->header, &animation->list);
    return FBS_OK;
}

static enum fbs_status check_limits(const struct fbs_animation *animation, int64_t file_size)
{
    int64_t pixels = 0;

    FBS_TRY(fbs_check_image_size(animation->header.width, animation->header.height,
                                 MAX_PICTURE_PIXELS));
    if (file_size > MAX_FILE_MIB << 20)
        return fbs_fail(FBS_ERROR_LIMIT, "the animation is over the limit of %d MiB", MAX_FILE_MIB);
    for (size_t i = 0; i < animation->list.count; i++) {
        struct fbs_box box = animation->list.frames[i].box;

        if (!fbs_box_is_empty(box))
            FBS_TRY(fbs_check_image_size(box.x1 - box.x0, box.y1 - box.y0, MAX_PICTURE_PIXELS));
        pixels += fbs_box_area(box);
    }
    if (pixels > (int64_t)MAX_FRAME_MEGAPIXELS << 20)
        return fbs_fail(FBS_ERROR_LIMIT,
                        "the animation's frames are over the limit of %d megapixels",
                        MAX_FRAME_MEGAPIXELS);
    return FBS_OK;
}

static enum fbs_status keep_file(struct fbs_animation *animation, FILE *stream)
{
    struct fbs_input input;

    FBS_TRY(fbs_input_init(&input, stream, "animation"));
    FBS_TRY(check_limits(animation, input.size));
    animation->bytes = fbs_budget_allocate((size_t)input.size);
    if (!animation->bytes)
        return FBS_ERROR_MEMORY;
    animation->size = (size_t)input.size;
    return fbs_input_read(&input, animation->bytes, animation->size);
}

enum fbs_status fbs_animation_read(FILE *stream, struct fbs_cancel_check *cancel,
                                   struct fbs_animation **read)
{
    struct fbs_animation *animation = fbs_allocate(1, sizeof *animation);

    *read = NULL;
    if (!animation)
        return FBS_ERROR_MEMORY;
    animation->header.cancel = cancel;

    enum fbs_status status = list_frames(animation, stream);

    animation->header.cancel = NULL;
    if (status == FBS_OK && animation->list.count > 1)
        status = keep_file(animation, stream);
    if (status == FBS_OK && animation->list.count > 1)
        *read = animation;
    else
        fbs_animation_destroy(animation);
    return status;
}

void fbs_animation_destroy(struct fbs_animation *animation)
{
    if (!animation)
        return;
    fbs_budget_free(animation->bytes, animation->size);
    free(animation->list.frames);
    fbs_decoding_finish(&animation->header, FBS_OK);
    fbs_image_release(animation->picture);
    fbs_image_release(animation->beneath);
    free(animation);
}

size_t fbs_animation_bytes(const struct fbs_animation *animation)
{
    return animation->size + animation->list.capacity * sizeof(struct fbs_frame) +
           3 * sizeof(fbs_color) * animation->header.width * animation->header.height;
}

size_t fbs_animation_frame_at(const struct fbs_animation *animation, double seconds, double *until)
{
    const struct fbs_frame_list *list = &animation->list;
    size_t low = 0, high = list->count - 1, last = high;
    /* Rounded, since a time such as 0.3 is a hair less in binary. */
    int64_t time = seconds > 0 ? (int64_t)fbs_fmin(seconds * 1e6 + 0.5, MAX_MICROSECONDS) : 0;
    int64_t length = list->frames[last].end, play = time / length;

    *until = INFINITY;
    if (list->plays > 0 && play >= list->plays)
        return last;
    while (low < high) {
        size_t middle = (low + high) / 2;

        if (list->frames[middle].end <= time % length)
            low = middle + 1;
        else
            high = middle;
    }
    if (low < last || play + 1 != list->plays)
        *until = (double)(play * length + list->frames[low].end) / 1e6;
    return low;
}

static fbs_color *pixel_at(struct fbs_image *image, int x, int y)
{
    return image->pixels + (size_t)y * image->width + x;
}

/* Neither colour is premultiplied. */
static fbs_color blend(fbs_color over, fbs_color under)
{
    uint32_t alpha = over >> 24;

    if (alpha == 0 || alpha == 255)
        return alpha ? over : under;

    uint32_t top = alpha * 255, bottom = (under >> 24) * (255 - alpha), sum = top + bottom;
    fbs_color color = (sum + 127) / 255 << 24;

    for (int shift = 0; shift < 24; shift += 8)
        color |= ((over >> shift & 255) * top + (under >> shift & 255) * bottom + sum / 2) / sum
                 << shift;
    return color;
}

/* Copies a box between images of one size or, if `from` is NULL, clears it. */
static void copy_box(struct fbs_image *to, struct fbs_image *from, struct fbs_box box)
{
    int right = fbs_min(box.x1, to->width), bottom = fbs_min(box.y1, to->height);

    for (int y = box.y0; y < bottom && box.x0 < right; y++) {
        size_t size = (size_t)(right - box.x0) * sizeof(fbs_color);

        if (from)
            memcpy(pixel_at(to, box.x0, y), pixel_at(from, box.x0, y), size);
        else
            memset(pixel_at(to, box.x0, y), 0, size);
    }
}

static void paint(struct fbs_image *picture, const struct fbs_frame *frame, struct fbs_image *image)
{
    struct fbs_box box = frame->box;
    int width = fbs_min(image->width, picture->width - box.x0),
        height = fbs_min(image->height, picture->height - box.y0);

    for (int y = 0; y < height && width > 0; y++) {
        const fbs_color *from = pixel_at(image, 0, y);
        fbs_color *to = pixel_at(picture, box.x0, box.y0 + y);

        for (int x = 0; x < width; x++)
            to[x] = frame->blends ? blend(from[x], to[x]) : from[x];
    }
}

static enum fbs_status decode_frame(const struct fbs_animation *animation,
                                    const struct fbs_frame *frame, struct fbs_decoding *decoding)
{
    FILE *stream = fmemopen(animation->bytes, animation->size, "rb");

    if (!stream)
        return fbs_out_of_memory();

    enum fbs_status status =
        fbs_decoding_finish(decoding, animation->list.read(stream, frame, decoding));

    fclose(stream);
    return status;
}

/* Draws a frame over the one before it, or else on a clear picture. A failure changes nothing. */
static enum fbs_status draw_frame(struct fbs_animation *animation, size_t index,
                                  struct fbs_cancel_check *cancel)
{
    const struct fbs_frame *frame = &animation->list.frames[index];
    struct fbs_decoding decoding = {.whole_pixels = INT64_MAX, .cancel = cancel};
    struct fbs_box whole = fbs_decoding_stored_box(&animation->header);

    if (!animation->picture)
        FBS_TRY(fbs_image_allocate(whole.x1, whole.y1, &animation->picture));
    if (!animation->beneath && frame->disposal == FBS_DISPOSE_RESTORE)
        FBS_TRY(fbs_image_allocate(whole.x1, whole.y1, &animation->beneath));
    if (!fbs_box_is_empty(frame->box))
        FBS_TRY(decode_frame(animation, frame, &decoding));
    if (index == 0 || animation->drawn != index)
        copy_box(animation->picture, NULL, whole);
    else if (frame[-1].disposal != FBS_DISPOSE_KEEP)
        copy_box(animation->picture,
                 frame[-1].disposal == FBS_DISPOSE_RESTORE ? animation->beneath : NULL,
                 frame[-1].box);
    if (frame->disposal == FBS_DISPOSE_RESTORE)
        copy_box(animation->beneath, animation->picture, frame->box);
    if (decoding.image)
        paint(animation->picture, frame, decoding.image);
    fbs_image_release(decoding.image);
    animation->drawn = index + 1;
    return FBS_OK;
}

/* Whether nothing that came before the frame can show in it, or after it. */
static bool is_key_frame(const struct fbs_animation *animation, size_t index)
{
    const struct fbs_frame *frame = &animation->list.frames[index];
    struct fbs_box whole = fbs_decoding_stored_box(&animation->header);

    return index == 0 ||
           (frame[-1].disposal == FBS_DISPOSE_CLEAR && fbs_box_contains(frame[-1].box, whole)) ||
           (!frame->blends && frame->disposal != FBS_DISPOSE_RESTORE &&
            fbs_box_contains(frame->box, whole));
}

static enum fbs_status make_image(const struct fbs_animation *animation, struct fbs_image **image)
{
    const struct fbs_decoding *header = &animation->header;
    struct fbs_image *picture = animation->picture;
    struct fbs_image_builder *builder;
    enum fbs_status status = fbs_image_builder_create(
        picture->width, picture->height, header->turn,
        &(struct fbs_image_spec){header->width, header->height, .exact = true}, &builder);

    for (int y = 0; status == FBS_OK && y < picture->height; y++) {
        fbs_color *row = fbs_image_builder_row(builder);

        memcpy(row, pixel_at(picture, 0, y), picture->width * sizeof *row);
        if (header->transform)
            fbs_color_transform_apply(header->transform, row, picture->width);
        fbs_image_builder_add(builder);
    }
    *image = status == FBS_OK ? fbs_image_builder_take(builder) : NULL;
    fbs_image_builder_destroy(builder);
    return status;
}

enum fbs_status fbs_animation_render(struct fbs_animation *animation, size_t frame,
                                     struct fbs_cancel_check *cancel, struct fbs_image **image)
{
    size_t next = frame;

    while (!is_key_frame(animation, next))
        next--;
    if (animation->drawn > next && animation->drawn <= frame + 1)
        next = animation->drawn;
    for (; next <= frame; next++)
        FBS_TRY(draw_frame(animation, next, cancel));
    return make_image(animation, image);
}
