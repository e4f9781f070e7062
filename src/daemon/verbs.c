#include "daemon/verbs.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"

static enum fbs_status set(struct fbs_stage *stage, const char *const *words, size_t count)
{
    struct fbs_setting *settings = fbs_allocate(count, sizeof *settings);

    if (!settings)
        return FBS_ERROR_MEMORY;
    for (size_t i = 0; i < count; i++) {
        char *equals = strchr(words[i], '=');

        *equals = '\0';
        settings[i] = (struct fbs_setting){words[i], equals + 1};
    }

    enum fbs_status status = fbs_stage_set(stage, settings, count);

    free(settings);
    return status;
}

static enum fbs_status get(const struct fbs_stage *stage, const char *name,
                           struct fbs_buffer *reply)
{
    char *value;

    FBS_TRY(fbs_scene_get(stage->scene, name, &value));

    enum fbs_status status = fbs_line_add_word(reply, value);

    free(value);
    return status == FBS_OK ? fbs_buffer_add_text(reply, "\n") : status;
}

FBS_PRINTF(2) static enum fbs_status add_fact(struct fbs_buffer *reply, const char *format, ...)
{
    char fact[FBS_MESSAGE_SIZE];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(fact, sizeof fact, format, arguments);
    va_end(arguments);
    return fbs_line_add_word(reply, fact);
}

static const char *name_state(const struct fbs_seat *seat)
{
    if (seat->released)
        return "released";
    if (seat->away)
        return "away";
    return fbs_seat_is_ready(seat) ? "showing" : "waiting";
}

static enum fbs_status describe_display(const struct fbs_display *display, struct fbs_buffer *reply)
{
    FBS_TRY(add_fact(reply, "backend=%s", display->backend->name));
    if (display->fd >= 0)
        FBS_TRY(add_fact(reply, "device=%s", display->path));
    for (int i = 0; i < display->output_count; i++) {
        const struct fbs_output *output = display->outputs[i];
        struct fbs_box size = fbs_surface_upright_box(&output->surface);
        const char *format = fbs_layout_name(&output->surface.layout);

        FBS_TRY(add_fact(reply, "output=%s %dx%d %s", output->name, size.x1, size.y1,
                         format ? format : "unnamed"));
    }
    return FBS_OK;
}

static enum fbs_status describe(const struct fbs_stage *stage, struct fbs_buffer *reply)
{
    FBS_TRY(add_fact(reply, "state=%s", name_state(&stage->seat)));
    FBS_TRY(add_fact(reply, "pid=%d", (int)getpid()));
    if (stage->path)
        FBS_TRY(add_fact(reply, "scene=%s", stage->path));
    if (stage->seat.display)
        FBS_TRY(describe_display(stage->seat.display, reply));
    FBS_TRY(add_fact(reply, "frames=%" PRIu64, stage->frames));

    const char *error = stage->draw_status != FBS_OK ? stage->draw_error : stage->reload_error;

    if (*error)
        FBS_TRY(add_fact(reply, "error=%.*s", (int)strcspn(error, "\n"), error));
    return fbs_buffer_add_text(reply, "\n");
}

static enum fbs_status add_raw(const struct fbs_surface *picture, struct fbs_buffer *reply)
{
    size_t row = fbs_layout_row_bytes(&picture->layout, picture->width);

    FBS_TRY(add_fact(reply, "%zu", row * picture->height));
    FBS_TRY(fbs_buffer_add_text(reply, "\n"));
    for (int y = 0; y < picture->height; y++)
        FBS_TRY(fbs_buffer_add(reply, (const char *)picture->pixels + y * picture->stride, row));
    return FBS_OK;
}

static enum fbs_status add_ppm(const struct fbs_surface *picture, struct fbs_buffer *reply)
{
    char header[32];
    size_t length = (size_t)snprintf(header, sizeof header, "\nP6\n%d %d\n255\n", picture->width,
                                     picture->height);
    size_t size = 3 * (size_t)picture->width * picture->height;

    FBS_TRY(add_fact(reply, "%zu", length - 1 + size));
    FBS_TRY(fbs_buffer_add_text(reply, header));
    FBS_TRY(FBS_RESERVE(reply->bytes, reply->capacity, reply->size + size + 1));

    fbs_color *row = fbs_allocate(picture->width, sizeof *row);

    if (!row)
        return FBS_ERROR_MEMORY;
    for (int y = 0; y < picture->height; y++) {
        fbs_surface_read_row(picture, y, row);
        for (int x = 0; x < picture->width; x++)
            for (int shift = 16; shift >= 0; shift -= 8)
                reply->bytes[reply->size++] = (char)(row[x] >> shift);
    }
    reply->bytes[reply->size] = '\0';
    free(row);
    return FBS_OK;
}

/* Compressing is left to the client, whose time it is to spend. */
static enum fbs_status screenshot(struct fbs_stage *stage, const char *kind,
                                  struct fbs_buffer *reply)
{
    struct fbs_surface picture;
    bool raw = kind && strcmp(kind, "raw") == 0;

    if (kind && !raw)
        return fbs_fail(FBS_ERROR_ARGUMENT, "the daemon writes no file: it answers `screenshot` "
                                            "or `screenshot raw` with the picture");
    FBS_TRY(fbs_stage_capture(stage, &picture));

    enum fbs_status status = raw ? add_raw(&picture, reply) : add_ppm(&picture, reply);

    if (picture.owns_pixels)
        free(picture.pixels);
    return status;
}

enum fbs_status fbs_verb_run(struct fbs_stage *stage, enum fbs_verb verb,
                             const struct fbs_phrase *words, struct fbs_buffer *reply)
{
    const char *operand = words->count > 1 ? words->at[1] : NULL;

    switch (verb) {
    case FBS_VERB_SET:
        return set(stage, words->at + 1, words->count - 1);
    case FBS_VERB_GET:
        return get(stage, operand, reply);
    case FBS_VERB_STATUS:
        return describe(stage, reply);
    case FBS_VERB_SCREENSHOT:
        return screenshot(stage, operand, reply);
    case FBS_VERB_LOAD:
        return fbs_stage_load(stage, operand);
    case FBS_VERB_RELOAD:
        return fbs_stage_reload(stage);
    case FBS_VERB_DRAW:
        if (words->count > 2)
            return fbs_fail(FBS_ERROR_ARGUMENT, "something follows the quoted statement");
        return fbs_stage_append(stage, operand);
    case FBS_VERB_CLEAR:
        fbs_stage_clear(stage);
        break;
    case FBS_VERB_RELEASE:
        fbs_seat_release(&stage->seat);
        break;
    case FBS_VERB_ACQUIRE:
        return fbs_stage_reclaim(stage);
    case FBS_VERB_QUIT:
        stage->ending = operand ? FBS_ENDING_KEEP : FBS_ENDING_RESTORE;
        break;
    }
    return FBS_OK;
}
