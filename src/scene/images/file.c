#include "scene/images/file.h"

#include <string.h>

#include "base/memory.h"

/* A copy outlives its last use by so long, so that a pulsing zoom does not decode on each beat. */
#define SPARE_SECONDS 10

static void destroy(void *object)
{
    struct fbs_image_file *file = object;

    for (size_t i = 0; i < file->count; i++)
        fbs_image_release(file->copies[i].copy.image);
    fbs_image_file_release(file->previous);
    fbs_svg_destroy(file->svg);
    fbs_image_file_release(file->frame);
    fbs_animation_destroy(file->animation);
    free(file->copies);
    free(file->error);
    free(file);
}

struct fbs_image_file *fbs_image_file_create(const char *path)
{
    size_t size = strlen(path) + 1;
    struct fbs_image_file *file = fbs_allocate(1, sizeof *file + size);

    if (!file)
        return NULL;
    file->object = (struct fbs_object){.references = 1, .destroy = destroy};
    memcpy(file->path, path, size);
    return file;
}

void fbs_image_file_release(struct fbs_image_file *file)
{
    if (file)
        fbs_object_release(&file->object);
}

bool fbs_image_file_has_changed(const struct fbs_image_file *file)
{
    struct stat node;
    struct fbs_file_stamp stamp = {0};

    if (stat(file->path, &node) == 0)
        stamp = fbs_stamp_of(&node);
    return file->doubtful || !fbs_stamps_match(&stamp, &file->stamp) ||
           stamp.changed != file->stamp.changed;
}

void fbs_image_file_fail(struct fbs_image_file *file, enum fbs_status status)
{
    free(file->error);
    file->error = fbs_duplicate(fbs_error_message());
    file->status = file->error ? status : FBS_ERROR_MEMORY;
}

const char *fbs_image_file_error(const struct fbs_image_file *file)
{
    return file->error ? file->error : "out of memory";
}

enum fbs_status fbs_image_file_check(const struct fbs_image_file *file)
{
    return file->status == FBS_OK ? FBS_OK
                                  : fbs_fail(file->status, "%s", fbs_image_file_error(file));
}

enum fbs_status fbs_image_file_add(struct fbs_image_file *file, struct fbs_image_copy copy,
                                   double now)
{
    if (FBS_RESERVE(file->copies, file->capacity, file->count + 1) != FBS_OK) {
        fbs_image_release(copy.image);
        return FBS_ERROR_MEMORY;
    }
    file->copies[file->count++] = (struct fbs_kept_copy){copy, now};
    file->prefiltered += fbs_spec_is_prefiltered(&copy.spec);
    return FBS_OK;
}

static void lend(struct fbs_kept_copy *kept, double needed_at, struct fbs_image_copy *copy)
{
    kept->needed_at = fbs_fmax(kept->needed_at, needed_at);
    *copy = kept->copy;
}

/* The smallest copy that gives the very pixels that decoding for `spec` would; or NULL. */
static const struct fbs_image *find_origin(const struct fbs_image_file *file,
                                           const struct fbs_image_spec *spec)
{
    const struct fbs_image_copy *origin = NULL;

    if (!spec->exact && !fbs_image_file_is_large(file))
        return file->count > 0 ? file->copies[0].copy.image : NULL;
    for (size_t i = 0; i < file->count; i++) {
        const struct fbs_image_copy *copy = &file->copies[i].copy;

        if (fbs_spec_halves_to(&copy->spec, spec) &&
            (!origin || fbs_spec_halves_to(&origin->spec, &copy->spec)))
            origin = copy;
    }
    return origin ? origin->image : NULL;
}

enum fbs_status fbs_image_file_find(struct fbs_image_file *file, const struct fbs_image_spec *spec,
                                    double needed_at, struct fbs_image_copy *copy)
{
    for (size_t i = 0; i < file->count; i++) {
        if (fbs_specs_are_equal(&file->copies[i].copy.spec, spec)) {
            lend(&file->copies[i], needed_at, copy);
            return FBS_OK;
        }
    }

    const struct fbs_image *origin = find_origin(file, spec);
    struct fbs_image_copy made = {.spec = *spec};

    if (!origin)
        return FBS_OK;
    FBS_TRY(fbs_image_reduce(origin, spec->width, spec->height, &made.image));
    FBS_TRY(fbs_image_file_add(file, made, needed_at));
    *copy = made;
    return FBS_OK;
}

void fbs_image_file_find_any(struct fbs_image_file *file, double needed_at,
                             struct fbs_image_copy *copy)
{
    struct fbs_kept_copy *best = NULL;

    for (size_t i = 0; i < file->count; i++) {
        const struct fbs_image_spec *spec = &file->copies[i].copy.spec;

        if (!fbs_spec_is_prefiltered(spec) &&
            (!best || fbs_spec_pixels(spec) > fbs_spec_pixels(&best->copy.spec)))
            best = &file->copies[i];
    }
    if (best)
        lend(best, needed_at, copy);
}

static enum fbs_status render_frame(const struct fbs_image_file *file, size_t index,
                                    struct fbs_cancel_check *cancel, struct fbs_image_file *frame)
{
    struct fbs_image_copy copy = {.spec = {file->width, file->height, .exact = true}};
    enum fbs_status status = fbs_animation_render(file->animation, index, cancel, &copy.image);

    if (status != FBS_OK)
        return fbs_fail(status, "cannot play %s: %s", file->path, fbs_error_message());
    frame->width = file->width;
    frame->height = file->height;
    return fbs_image_file_add(frame, copy, 0);
}

enum fbs_status fbs_image_file_seek(struct fbs_image_file *file, double seconds,
                                    struct fbs_cancel_check *cancel, double *until)
{
    size_t index = fbs_animation_frame_at(file->animation, seconds, until);

    if (file->frame && file->frame_index == index)
        return FBS_OK;
    fbs_image_file_release(file->frame);
    file->frame = fbs_image_file_create(file->path);
    file->frame_index = index;

    enum fbs_status status =
        file->frame ? render_frame(file, index, cancel, file->frame) : FBS_ERROR_MEMORY;

    if (status != FBS_OK) {
        fbs_image_file_release(file->frame);
        file->frame = NULL;
    }
    return status;
}

void fbs_image_file_trim(struct fbs_image_file *file)
{
    size_t first = !fbs_image_file_is_large(file);
    double latest = 0;

    for (size_t i = 0; i < file->count; i++)
        latest = fbs_fmax(latest, file->copies[i].needed_at);
    /* What cannot be decoded again is kept. */
    for (size_t i = file->count; file->status == FBS_OK && i-- > first;) {
        if (file->copies[i].needed_at + SPARE_SECONDS < latest) {
            fbs_image_release(file->copies[i].copy.image);
            file->copies[i] = file->copies[--file->count];
        }
    }
}

size_t fbs_image_file_bytes(const struct fbs_image_file *file)
{
    size_t bytes = (file->svg ? fbs_svg_bytes(file->svg) : 0) +
                   (file->animation ? fbs_animation_bytes(file->animation) : 0);

    for (size_t i = 0; i < file->count && (i == 0 || fbs_image_file_is_large(file)); i++)
        bytes += (size_t)fbs_spec_pixels(&file->copies[i].copy.spec) * sizeof(fbs_color);
    return bytes;
}
