#include "daemon/state_file.h"

#include <string.h>
#include <sys/stat.h>

#include "base/encoding.h"
#include "base/feature.h"
#include "base/in_file.h"
#include "base/memory.h"
#include "base/out_file.h"
#include "base/system.h"
#include "daemon/control/protocol.h"

#define SAVE_PERIOD (5 * FBS_SECOND)
#define MAX_FILE_BYTES ((size_t)64 * 1024 * 1024)

struct settings {
    struct fbs_setting *list;
    size_t count, capacity;
};

static enum fbs_status refuse_size(void)
{
    return fbs_fail(FBS_ERROR_LIMIT, "the state is over the limit of %zu MiB",
                    MAX_FILE_BYTES >> 20);
}

/* Adds the setting of a line, which it then points into, if the scene would take it. */
static enum fbs_status read_line(struct fbs_scene *scene, char *line, struct fbs_tokens *words,
                                 struct settings *settings)
{
    FBS_TRY(fbs_request_split(words, line));
    if (words->count == 0)
        return FBS_OK;

    char *equals = words->count == 2 ? strchr(words->at[1], '=') : NULL;

    if (!equals || strcmp(words->at[0], "set") != 0)
        return fbs_fail(FBS_ERROR_SYNTAX, "expected set NAME=VALUE");
    *equals = '\0';

    struct fbs_setting setting = {words->at[1], equals + 1};

    FBS_TRY(fbs_scene_check_setting(scene, &setting));
    if (fbs_scene_was_set(scene, setting.name))
        return FBS_OK;
    FBS_TRY(FBS_RESERVE(settings->list, settings->capacity, settings->count + 1));
    settings->list[settings->count++] = setting;
    return FBS_OK;
}

static void read_lines(const struct fbs_state_file *file, struct fbs_text *text,
                       struct settings *settings)
{
    struct fbs_tokens words = {0};
    bool warned = false;

    for (size_t start = 0, number = 1; start < text->size; number++) {
        char *line = text->bytes + start;
        size_t length = strcspn(line, "\n");
        bool whole = line[length] == '\n';
        const char *end = whole ? line + length : memchr(line, '\n', text->size - start);

        start = end ? (size_t)(end + 1 - text->bytes) : text->size;
        line[length] = '\0';

        enum fbs_status status =
            whole ? read_line(file->player->scene, line, &words, settings)
                  : fbs_fail(FBS_ERROR_SYNTAX, "the line has no newline, so it may be cut short");

        if (status != FBS_OK && !warned)
            fbs_warn("%s:%zu: %s; such lines are left out", file->path, number,
                     fbs_error_message());
        warned |= status != FBS_OK;
    }
    free(words.at);
}

/* The values go through the player, so that ones which cannot be drawn do not stop every start. */
static enum fbs_status restore(const struct fbs_state_file *file)
{
    struct fbs_buffer bytes = {0};
    struct settings settings = {0};
    enum fbs_status status = fbs_in_file_read(file->path, MAX_FILE_BYTES, &bytes);
    struct fbs_text text = {bytes.bytes, bytes.size};
    enum fbs_repertoire found;

    if (status == FBS_ERROR_LIMIT)
        refuse_size();
    if (status == FBS_OK && text.size > 0)
        status = fbs_decode_text(&text, &found);
    if (status == FBS_OK)
        read_lines(file, &text, &settings);
    if (settings.count > 0)
        status = fbs_player_update(file->player,
                                   &(struct fbs_update){.settings = settings.list,
                                                        .count = settings.count,
                                                        .starting = true},
                                   NULL);
    free(settings.list);
    free(text.bytes);
    return status;
}

static enum fbs_status add_line(void *context, const struct fbs_setting *setting)
{
    struct fbs_buffer *text = context;

    FBS_TRY(fbs_buffer_add_text(text, "set "));
    FBS_TRY(fbs_buffer_add_text(text, setting->name));

    size_t blank = text->size;

    FBS_TRY(fbs_line_add_word(text, setting->value));
    text->bytes[blank] = '=';
    FBS_TRY(fbs_buffer_add_text(text, "\n"));
    return text->size > MAX_FILE_BYTES ? refuse_size() : FBS_OK;
}

/* A prompt does not outlive the daemon, and the length of a passphrase must not be stored. */
static enum fbs_status add_line_but_prompt(void *context, const struct fbs_setting *setting)
{
    const char *name = setting->name;

    if (strcmp(name, "prompt") == 0 || strcmp(name, "typed") == 0 || strcmp(name, "capslock") == 0)
        return FBS_OK;
    return add_line(context, setting);
}

static enum fbs_status write_file(const char *path, const struct fbs_buffer *text)
{
    struct fbs_out_file output;

    FBS_TRY(fbs_out_file_open(&output, path));

    bool written = text->size == 0 || fwrite(text->bytes, text->size, 1, output.stream) == 1;

    return fbs_out_file_close(&output, written ? FBS_OK : fbs_system_failure());
}

static bool is_same(const struct fbs_buffer *a, const struct fbs_buffer *b)
{
    return a->size == b->size && (a->size == 0 || memcmp(a->bytes, b->bytes, a->size) == 0);
}

/* A failure is tried again at the next change, and at the end. */
static void save(void *context)
{
    struct fbs_state_file *file = context;
    struct fbs_buffer text = {0};
    enum fbs_status status = fbs_scene_each_setting(
        file->player->scene, file->player->has_prompted ? add_line_but_prompt : add_line, &text);

    if (status == FBS_OK && !is_same(&text, &file->content))
        status = write_file(file->path, &text);
    if (status != FBS_OK && !file->failing)
        fbs_warn("the values are not saved: %s", fbs_error_message());
    file->failing = status != FBS_OK;
    file->revision = file->player->revision;
    file->next_save = fbs_now() + SAVE_PERIOD;
    free(file->failing ? text.bytes : file->content.bytes);
    if (!file->failing)
        file->content = text;
}

static void prepare(void *context)
{
    struct fbs_state_file *file = context;

    file->source.deadline = file->revision == file->player->revision ? FBS_NEVER : file->next_save;
}

enum fbs_status fbs_state_file_open(struct fbs_state_file *file, const char *path,
                                    struct fbs_poller *poller, struct fbs_player *player)
{
    FBS_NEEDS(WATCH);

    struct stat about;
    bool exists = stat(path, &about) == 0;

    if (exists && !S_ISREG(about.st_mode))
        return fbs_fail(FBS_ERROR_ARGUMENT, "--state: %s is not a regular file", path);
    *file = (struct fbs_state_file){
        .source = {.prepare = prepare, .on_timer = save, .context = file, .fd = -1},
        .player = player,
        .path = path};
    if (exists && restore(file) != FBS_OK)
        fbs_warn("starting without the values in %s: %s", path, fbs_error_message());
    file->revision = player->revision;
    fbs_poller_add(poller, &file->source);
    return FBS_OK;
}

void fbs_state_file_close(struct fbs_state_file *file)
{
    if (!FBS_WITH_WATCH || !file->player)
        return;
    if (file->failing || file->revision != file->player->revision)
        save(file);
    fbs_poller_remove(&file->source);
    free(file->content.bytes);
    file->player = NULL;
}
