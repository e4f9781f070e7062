/* The target for the file of `show --state`. */
#include "daemon/state_file.h"
#include "fuzz/fuzz.h"

static enum fbs_status describe(void *context, const struct fbs_setting *setting)
{
    FBS_TRY(fbs_buffer_add(context, setting->name, strlen(setting->name) + 1));
    return fbs_buffer_add(context, setting->value, strlen(setting->value) + 1);
}

/* Starts from the file, saves it again, and gives the values that were set. */
static struct fbs_buffer live(const char *path)
{
    static const char start[] = "record r s=\"\" c=red\nvar rs [] of=r keep=3\nvar xs []\n"
                                "var n 0\nvar s \"\"\nvar ink red\npoint n 1 stroke=ink\n";
    struct fbs_vt vt = {.fd = -1};
    struct fbs_player player = {
        .scene = parse_confined(start, strlen(start)), .seat.vt = &vt, .options.threads = 1};
    struct fbs_poller poller = {0};
    struct fbs_state_file file;
    struct fbs_buffer values = {0};

    REQUIRE(player.scene && fbs_state_file_open(&file, path, &poller, &player) == FBS_OK);
    REQUIRE(fbs_buffer_add_text(&values, "") == FBS_OK);
    REQUIRE(fbs_scene_each_setting(player.scene, describe, &values) == FBS_OK);
    player.revision++;
    fbs_state_file_close(&file);
    fbs_scene_destroy(player.scene);
    fbs_player_finish(&player);
    return values;
}

/* What is saved is restored. */
void fuzz_state(const char *bytes, size_t size)
{
    const char *path = write_confined(bytes, size);
    struct fbs_buffer saved = live(path), restored = live(path);

    REQUIRE(saved.size == restored.size && memcmp(saved.bytes, restored.bytes, saved.size) == 0);
    free(saved.bytes);
    free(restored.bytes);
}
