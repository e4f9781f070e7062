#include "cli/ctl_json.h"

#include <string.h>

#include "base/memory.h"
#include "cli/report.h"
#include "daemon/watch.h"
#include "scene/json_text.h"

/* Quoting makes four bytes of one at most. */
#define PART_SIZE (FBS_MAX_REQUEST / 4 - 16)

struct follower {
    struct fbs_connection *connection;
    const struct fbs_json_request *request;
    struct fbs_watch watch;
    bool daemon_gone;
};

static enum fbs_status ask(struct fbs_connection *connection, const char *const *words,
                           size_t count)
{
    FBS_TRY(fbs_connection_queue(connection, words, count));
    return fbs_connection_read_reply(connection);
}

static enum fbs_status upload(struct fbs_connection *connection, const struct fbs_text *text)
{
    for (size_t sent = 0; sent < text->size; sent += PART_SIZE) {
        char offset[24], part[PART_SIZE + 1];

        snprintf(offset, sizeof offset, "%zu", sent);
        snprintf(part, sizeof part, "%.*s", PART_SIZE, text->bytes + sent);
        FBS_TRY(ask(connection, (const char *[]){"upload", offset, part}, 3));
    }
    return FBS_OK;
}

static enum fbs_status commit(struct fbs_connection *connection,
                              const struct fbs_json_request *request, size_t size)
{
    const char **words = fbs_allocate(3 + request->count, sizeof *words);
    char digits[24];

    if (!words)
        return FBS_ERROR_MEMORY;
    snprintf(digits, sizeof digits, "%zu", size);
    words[0] = "commit";
    words[1] = digits;
    words[2] = fbs_json_file_name(request->path);
    for (size_t i = 0; i < request->count; i++)
        words[3 + i] = request->settings[i];

    enum fbs_status status = ask(connection, words, 3 + request->count);

    free(words);
    return status;
}

enum fbs_status fbs_ctl_set_json(struct fbs_connection *connection,
                                 const struct fbs_json_request *request)
{
    struct fbs_text text;
    enum fbs_status status = fbs_json_load(request->path, false, &text);

    if (status == FBS_OK)
        status = upload(connection, &text);
    if (status == FBS_OK)
        status = commit(connection, request, text.size);
    free(text.bytes);
    return status;
}

static void on_change(void *context)
{
    struct follower *follower = context;

    fbs_watch_only(&follower->watch, follower->request->path);
    fbs_cli_finish(fbs_ctl_set_json(follower->connection, follower->request));
}

/* The daemon sends nothing unasked, except as it hangs up. */
static void on_hang_up(void *context)
{
    struct follower *follower = context;

    follower->daemon_gone = true;
}

enum fbs_status fbs_ctl_follow_json(struct fbs_connection *connection,
                                    const struct fbs_json_request *request)
{
    struct follower follower = {.connection = connection, .request = request};
    struct fbs_event_source daemon = {
        .on_ready = on_hang_up, .context = &follower, .fd = fileno(connection->replies)};
    struct fbs_poller poller = {0};
    enum fbs_status status = FBS_OK;

    FBS_TRY(fbs_watch_open(&follower.watch, &poller, on_change, &follower));
    fbs_poller_add(&poller, &daemon);
    on_change(&follower);
    while (status == FBS_OK && !follower.daemon_gone && !connection->broken)
        status = fbs_poller_dispatch(&poller, FBS_NEVER);
    fbs_poller_remove(&daemon);
    fbs_watch_close(&follower.watch);
    return status != FBS_OK
               ? status
               : fbs_fail(FBS_ERROR_IO, "the daemon is gone, so %s is not followed", request->path);
}
