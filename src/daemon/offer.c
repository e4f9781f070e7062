#include "daemon/offer.h"

#include <stdlib.h>
#include <string.h>

#include "base/utf8.h"

static bool takes(const struct fbs_scene *scene, const struct fbs_setting *setting)
{
    return fbs_scene_has_variable(scene, setting->name) &&
           fbs_scene_check_setting(scene, setting) == FBS_OK;
}

bool fbs_scene_takes_text(const struct fbs_scene *scene, const char *name)
{
    return takes(scene, &(struct fbs_setting){name, "any text"});
}

bool fbs_scene_has_value(const struct fbs_scene *scene, const struct fbs_setting *setting)
{
    char *value;

    if (!fbs_scene_has_variable(scene, setting->name) ||
        fbs_scene_get(scene, setting->name, &value) != FBS_OK)
        return false;

    bool same = strcmp(value, setting->value) == 0;

    free(value);
    return same;
}

enum fbs_status fbs_player_offer(struct fbs_player *player, struct fbs_update update)
{
    struct fbs_setting taken[FBS_MAX_OFFERS];
    size_t count = 0;

    for (size_t i = 0; i < update.count; i++)
        if (takes(player->scene, &update.settings[i]) &&
            !fbs_scene_has_value(player->scene, &update.settings[i]))
            taken[count++] = update.settings[i];
    update.settings = taken;
    update.count = count;
    return count > 0 ? fbs_player_update(player, &update, NULL) : FBS_OK;
}

void fbs_copy_printable(char *copy, size_t capacity, const char *text)
{
    const uint8_t *at = (const uint8_t *)text, *end = at + strlen(text);
    size_t size = 0;

    while (at < end) {
        uint32_t code = fbs_next_utf8(&at, end);
        bool is_control = (code < ' ' && code != '\n') || (code >= 0x7f && code < 0xa0);
        char bytes[4];
        size_t count = fbs_put_utf8(bytes, code == FBS_NOT_UTF8 ? '?' : is_control ? ' ' : code);

        if (size + count >= capacity)
            break;
        memcpy(copy + size, bytes, count);
        size += count;
    }
    copy[size] = '\0';
}
