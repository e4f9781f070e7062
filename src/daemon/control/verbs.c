#include "daemon/control/verbs.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>
#include <strings.h>
#include <unistd.h>

#include "base/memory.h"
#include "base/number.h"
#include "daemon/control/screenshot.h"
#include "scene/json_text.h"
#include "scene/key_names.h"
#include "scene/suggest.h"

static enum fbs_status check_setting(const char *operand)
{
    if (operand[0] == '=' || !strchr(operand, '='))
        return fbs_fail(FBS_ERROR_ARGUMENT,
                        "expected NAME=VALUE, not '%.64s'; a value with blanks needs quotes",
                        operand);
    return FBS_OK;
}

/* The operands from `first` on are the update's settings. */
static enum fbs_status run_update(const struct fbs_verb_call *call, size_t first,
                                  struct fbs_update update)
{
    struct fbs_setting *settings = fbs_allocate(call->count, sizeof *settings);

    if (!settings)
        return FBS_ERROR_MEMORY;
    for (size_t i = first; i < call->count; i++) {
        char *equals = strchr(call->operands[i], '=');

        *equals = '\0';
        settings[update.count++] = (struct fbs_setting){call->operands[i], equals + 1};
    }
    update.settings = settings;

    enum fbs_status status = fbs_player_update(call->player, &update, call->wait);

    free(settings);
    return status;
}

static enum fbs_status run_set(const struct fbs_verb_call *call)
{
    return run_update(call, 0, (struct fbs_update){0});
}

static enum fbs_status run_push(const struct fbs_verb_call *call)
{
    return run_update(call, 0, (struct fbs_update){.push = true});
}

/* The first operand must be the upload's size, so that a part that was lost cannot go unnoticed. */
static enum fbs_status check_upload_size(const struct fbs_verb_call *call)
{
    char size[24];

    snprintf(size, sizeof size, "%zu", call->upload->size);
    if (strcmp(call->operands[0], size) != 0)
        return fbs_fail(FBS_ERROR_ARGUMENT, "%s bytes have been uploaded, not '%.64s'", size,
                        call->operands[0]);
    return FBS_OK;
}

static enum fbs_status run_upload(const struct fbs_verb_call *call)
{
    if (strcmp(call->operands[0], "0") == 0)
        call->upload->size = 0;
    FBS_TRY(check_upload_size(call));
    if (call->upload->size + strlen(call->operands[1]) > FBS_MAX_JSON_BYTES)
        return fbs_fail(FBS_ERROR_LIMIT, FBS_LONG_JSON);
    return fbs_buffer_add_text(call->upload, call->operands[1]);
}

static enum fbs_status run_commit(const struct fbs_verb_call *call)
{
    FBS_TRY(check_upload_size(call));
    for (size_t i = 2; i < call->count; i++)
        FBS_TRY(check_setting(call->operands[i]));

    enum fbs_status status =
        run_update(call, 2,
                   (struct fbs_update){.json = call->upload->size ? call->upload->bytes : "",
                                       .json_name = call->operands[1]});

    if (!call->wait->postponed) {
        free(call->upload->bytes);
        *call->upload = (struct fbs_buffer){0};
    }
    return status;
}

/* Bit 0 stands for the scene's statements, and variables share the others. */
static uint64_t target_statements(const struct fbs_verb_call *call)
{
    (void)call;
    return 1;
}

static uint64_t target_variables(const struct fbs_verb_call *call)
{
    uint64_t bits = 0;

    for (size_t i = 0; i < call->count; i++) {
        const char *name = call->operands[i];
        size_t index = fbs_scene_variable_index(call->player->scene, name, strcspn(name, "="));

        /* The variable may be one of a scene that is being loaded. */
        bits |= index == SIZE_MAX ? target_statements(call) : UINT64_C(2) << index % 63;
    }
    return bits;
}

/* Which variables an upload names is known only once it is parsed. */
static uint64_t target_everything(const struct fbs_verb_call *call)
{
    (void)call;
    return UINT64_MAX;
}

static enum fbs_status run_get(const struct fbs_verb_call *call)
{
    char *value;

    FBS_TRY(fbs_scene_get(call->player->scene, call->operands[0], &value));

    enum fbs_status status = fbs_line_add_word(call->results, value);

    free(value);
    return status == FBS_OK ? fbs_buffer_add_text(call->results, "\n") : status;
}

FBS_PRINTF(2) static enum fbs_status add_field(struct fbs_buffer *reply, const char *format, ...)
{
    char field[FBS_MESSAGE_SIZE];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(field, sizeof field, format, arguments);
    va_end(arguments);
    return fbs_line_add_word(reply, field);
}

static const char *name_state(const struct fbs_seat *seat)
{
    if (seat->released)
        return "released";
    if (seat->away)
        return "away";
    return fbs_seat_is_ready(seat) ? "showing" : "waiting";
}

static enum fbs_status describe_device(const struct fbs_device *device, struct fbs_buffer *reply)
{
    FBS_TRY(add_field(reply, "backend=%s", device->backend->name));
    if (device->fd >= 0)
        FBS_TRY(add_field(reply, "device=%s", device->path));
    for (int i = 0; i < device->output_count; i++) {
        const struct fbs_output *output = device->outputs[i];
        struct fbs_box size = fbs_surface_upright_box(&output->surface);
        const char *format = fbs_layout_name(&output->surface.layout);

        FBS_TRY(add_field(reply, "output=%s %dx%d %s", output->name, size.x1, size.y1,
                          format ? format : "unnamed"));
    }
    return FBS_OK;
}

static enum fbs_status run_status(const struct fbs_verb_call *call)
{
    const struct fbs_player *player = call->player;
    struct fbs_buffer *reply = call->results;

    FBS_TRY(add_field(reply, "state=%s", name_state(&player->seat)));
    if (player->seat.options.blank)
        FBS_TRY(add_field(reply, "blank=on"));
    FBS_TRY(add_field(reply, "pid=%d", (int)getpid()));
    if (player->path)
        FBS_TRY(add_field(reply, "scene=%s", player->path));
    for (int i = 0; i < player->seat.device_count; i++)
        FBS_TRY(describe_device(player->seat.devices[i], reply));
    if (call->readers > 0)
        FBS_TRY(add_field(reply, "readers=%d", call->readers));
    FBS_TRY(add_field(reply, "frames=%" PRIu64, player->frame_count));

    const char *error = player->draw_status != FBS_OK ? player->draw_error : player->reload_error;

    if (!*error)
        error = player->json_error;
    if (!*error)
        error = fbs_scene_image_error(player->scene);
    if (error)
        FBS_TRY(add_field(reply, "error=%.*s", (int)strcspn(error, "\n"), error));
    return fbs_buffer_add_text(reply, "\n");
}

static enum fbs_status find_output(const struct fbs_seat *seat, const char *name, int *index)
{
    for (*index = 0; *index < seat->output_count; ++*index)
        if (strcasecmp(name, seat->outputs[*index]->name) == 0)
            return FBS_OK;
    return fbs_fail(FBS_ERROR_ARGUMENT, "there is no output '%.64s'; `status` lists them", name);
}

/* Compressing is left to the client, so that it does not hold up frames. */
static enum fbs_status run_screenshot(const struct fbs_verb_call *call)
{
    struct fbs_cancel_check cancel = call->player->options.cancel;
    struct fbs_surface picture;
    bool raw = false;
    int index = 0;

    for (size_t i = 0; i < call->count; i++) {
        const char *operand = call->operands[i];

        if (strcmp(operand, "raw") == 0)
            raw = true;
        else if (strncmp(operand, "output=", 7) == 0)
            FBS_TRY(find_output(&call->player->seat, operand + 7, &index));
        else
            return fbs_fail(FBS_ERROR_ARGUMENT, "the daemon writes no file: it answers `screenshot "
                                                "[raw] [output=NAME]` with the picture");
    }
    FBS_TRY(fbs_player_capture(call->player, index, &picture));

    enum fbs_status status = fbs_screenshot_encode(&picture, raw, &cancel, call->results);

    free(picture.allocation);
    return status;
}

static enum fbs_status run_load(const struct fbs_verb_call *call)
{
    return fbs_player_load(call->player, call->operands[0], call->wait);
}

static enum fbs_status run_reload(const struct fbs_verb_call *call)
{
    return fbs_player_reload(call->player, call->wait);
}

static enum fbs_status run_draw(const struct fbs_verb_call *call)
{
    if (call->count > 1)
        return fbs_fail(FBS_ERROR_ARGUMENT, "something follows the quoted statement");
    return fbs_player_append(call->player, call->operands[0], call->wait);
}

static enum fbs_status run_clear(const struct fbs_verb_call *call)
{
    fbs_player_clear(call->player);
    return FBS_OK;
}

static enum fbs_status run_release(const struct fbs_verb_call *call)
{
    fbs_seat_release(&call->player->seat);
    return FBS_OK;
}

static enum fbs_status run_acquire(const struct fbs_verb_call *call)
{
    return fbs_player_reclaim(call->player);
}

static enum fbs_status check_switch(const char *operand)
{
    if (strcmp(operand, "on") != 0 && strcmp(operand, "off") != 0)
        return fbs_fail(FBS_ERROR_ARGUMENT, "expected on or off, not '%.64s'", operand);
    return FBS_OK;
}

static enum fbs_status run_blank(const struct fbs_verb_call *call)
{
    fbs_player_set_blank(call->player, strcmp(call->operands[0], "on") == 0);
    return FBS_OK;
}

static enum fbs_status run_events(const struct fbs_verb_call *call)
{
    *call->reads_events = true;
    return FBS_OK;
}

static enum fbs_status check_coordinate(const char *operand)
{
    double number;
    const char *end = fbs_scan_number(operand, &number);

    if (!end || *end)
        return fbs_fail(FBS_ERROR_ARGUMENT, "tap takes X and Y in pixels, not '%.64s'", operand);
    return FBS_OK;
}

static enum fbs_status run_tap(const struct fbs_verb_call *call)
{
    struct fbs_point point;

    fbs_scan_number(call->operands[0], &point.x);
    fbs_scan_number(call->operands[1], &point.y);
    return fbs_interaction_tap(call->interaction, point);
}

static enum fbs_status check_key(const char *operand)
{
    struct fbs_suggestion nearest;
    enum fbs_status status = fbs_check_key_name(operand, &nearest);

    if (status == FBS_ERROR_ARGUMENT && nearest.best.length)
        fbs_set_error("%s; did you mean '%.*s'?", fbs_error_message(), FBS_WORD(nearest.best));
    return status;
}

static enum fbs_status run_key(const struct fbs_verb_call *call)
{
    return fbs_interaction_key(call->interaction, call->operands[0]);
}

static enum fbs_status run_ask(const struct fbs_verb_call *call)
{
    return fbs_prompts_ask(call->interaction->prompts, call->question, call->operands[0]);
}

static enum fbs_status check_keep(const char *operand)
{
    return strcmp(operand, "--keep") == 0 ? FBS_OK
                                          : fbs_fail(FBS_ERROR_ARGUMENT, "quit takes only --keep");
}

static enum fbs_status run_quit(const struct fbs_verb_call *call)
{
    fbs_state_advance(call->state, call->count > 0 ? FBS_EVENT_QUIT_KEEP : FBS_EVENT_QUIT);
    return FBS_OK;
}

/* clang-format off */
const struct fbs_verb fbs_verbs[] = {
    {"set", run_set, FBS_ACCESS_GROUP, FBS_BATCH_MERGE, 1, SIZE_MAX, "NAME=VALUE...",
     "NAME=VALUE...", "Set variables, all or none", check_setting, target_variables},
    {"push", run_push, FBS_ACCESS_GROUP, FBS_BATCH_MERGE, 1, SIZE_MAX, "NAME=VALUE...",
     "NAME=VALUE...", "Add items to the ends of lists, all or none", check_setting, target_variables},
    {"upload", run_upload, FBS_ACCESS_GROUP, FBS_BATCH_NONE, 2, 2, "an OFFSET and a TEXT",
     NULL, NULL, NULL, NULL},
    {"commit", run_commit, FBS_ACCESS_GROUP, FBS_BATCH_NONE, 2, SIZE_MAX, "a SIZE and a NAME",
     NULL, NULL, NULL, target_everything},
    {"get", run_get, FBS_ACCESS_GROUP, FBS_BATCH_NONE, 1, 1, "one NAME",
     "NAME", "Print a variable", NULL, NULL},
    {"load", run_load, FBS_ACCESS_OWNER, FBS_BATCH_NONE, 1, 1, "one FILE",
     "FILE", "Show another scene", NULL, target_statements},
    {"reload", run_reload, FBS_ACCESS_OWNER, FBS_BATCH_NONE, 0, 0, "nothing more",
     "", "Read the scene's files again", NULL, target_statements},
    {"draw", run_draw, FBS_ACCESS_OWNER, FBS_BATCH_FRAME, 1, SIZE_MAX, "a STATEMENT",
     "STATEMENT", "Append to the scene", NULL, target_statements},
    {"clear", run_clear, FBS_ACCESS_OWNER, FBS_BATCH_NONE, 0, 0, "nothing more",
     "", "Drop what was appended", NULL, target_statements},
    {"screenshot", run_screenshot, FBS_ACCESS_GROUP, FBS_BATCH_NONE, 0, 2, "two words at most",
     "FILE [OUTPUT]", "Write a .png, .bmp, .ppm, .pgm, .pbm or .raw", NULL, NULL},
    {"status", run_status, FBS_ACCESS_GROUP, FBS_BATCH_NONE, 0, 0, "nothing more",
     "", "Print what is shown, and where", NULL, NULL},
    {"blank", run_blank, FBS_ACCESS_OWNER, FBS_BATCH_NONE, 1, 1, "on or off",
     "on|off", "Power the screens down, or up", check_switch, NULL},
    {"events", run_events, FBS_ACCESS_GROUP, FBS_BATCH_NONE, 0, 0, "nothing more",
     "", "Print each tap and key, until ended", NULL, NULL},
    {"tap", run_tap, FBS_ACCESS_GROUP, FBS_BATCH_NONE, 2, 2, "X and Y, in pixels",
     "X Y", "Tap that pixel of the output", check_coordinate, NULL},
    {"key", run_key, FBS_ACCESS_OWNER, FBS_BATCH_NONE, 1, 1, "one NAME, such as Left",
     "NAME", "Press a key, by xkb's name for it", check_key, NULL},
    {"ask", run_ask, FBS_ACCESS_OWNER, FBS_BATCH_NONE, 1, 1, "one PROMPT",
     "PROMPT", "Show a passphrase prompt, and print what was typed", NULL, NULL},
    {"release", run_release, FBS_ACCESS_OWNER, FBS_BATCH_NONE, 0, 0, "nothing more",
     "", "Let another program have the display", NULL, NULL},
    {"acquire", run_acquire, FBS_ACCESS_OWNER, FBS_BATCH_NONE, 0, 0, "nothing more",
     "", "Take it back", NULL, NULL},
    {"quit", run_quit, FBS_ACCESS_OWNER, FBS_BATCH_NONE, 0, 1, "only --keep",
     "[--keep]", "End the daemon", check_keep, NULL},
    {0},
};
/* clang-format on */

static enum fbs_status find_verb(const char *name, const struct fbs_verb **found)
{
    struct fbs_suggestion suggestion = {.wrong = {name, strlen(name)}};

    for (*found = fbs_verbs; (*found)->name; ++*found)
        if (strcmp(name, (*found)->name) == 0)
            return FBS_OK;
    for (const struct fbs_verb *verb = fbs_verbs; verb->name; verb++)
        fbs_suggest(&suggestion, verb->name);
    if (suggestion.best.text)
        return fbs_fail(FBS_ERROR_ARGUMENT, "unknown verb '%.64s'; did you mean '%s'?", name,
                        suggestion.best.text);
    return fbs_fail(FBS_ERROR_ARGUMENT, "unknown verb '%.64s'", name);
}

enum fbs_status fbs_request_check(const char *const *words, size_t count, enum fbs_access access,
                                  const struct fbs_verb **verb)
{
    FBS_TRY(find_verb(words[0], verb));
    if (count - 1 < (*verb)->least || count - 1 > (*verb)->most)
        return fbs_fail(FBS_ERROR_ARGUMENT, "%s takes %s", words[0], (*verb)->expected);
    for (size_t i = 1; (*verb)->check && i < count; i++)
        FBS_TRY((*verb)->check(words[i]));
    if (access != FBS_ACCESS_OWNER && (*verb)->access == FBS_ACCESS_OWNER)
        return fbs_fail(FBS_ERROR_ARGUMENT,
                        "permission denied: only root and the daemon's user may %s", words[0]);
    return FBS_OK;
}
