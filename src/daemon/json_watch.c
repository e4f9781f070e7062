#include "daemon/json_watch.h"

#include <stdlib.h>

#include "scene/json_text.h"

static void on_change(void *context)
{
    struct fbs_json_watch *json = context;
    struct fbs_player *player = json->player;
    struct fbs_text text;

    if (!fbs_state_takes_requests(*json->state))
        return;
    fbs_watch_only(&json->watch, json->path);

    enum fbs_status status = fbs_json_load(json->path, true, &text);

    if (status == FBS_OK)
        status = fbs_player_update(
            player, &(struct fbs_update){.json = text.bytes, .json_name = json->path}, NULL);
    snprintf(player->json_error, sizeof player->json_error, "%s",
             status == FBS_OK ? "" : fbs_error_message());
    if (status != FBS_OK && status != FBS_ERROR_INTERRUPTED)
        fbs_warn("keeping the last values: %s", player->json_error);
    free(text.bytes);
}

enum fbs_status fbs_json_watch_open(struct fbs_json_watch *json, struct fbs_poller *poller)
{
    FBS_TRY(fbs_watch_open(&json->watch, poller, on_change, json));
    fbs_watch_only(&json->watch, json->path);
    return FBS_OK;
}
