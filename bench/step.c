/* Usage: step SCENE. Times the daemon's player on a 1920x1080 display in memory, on one thread. */
#include <stdlib.h>

#include "base/clock.h"
#include "daemon/player.h"

#define STEPS 100

static int compare_times(const void *a, const void *b)
{
    return (*(const int64_t *)a > *(const int64_t *)b) -
           (*(const int64_t *)a < *(const int64_t *)b);
}

/* Takes `progress` up to 100, and prints the median time from a new value to its frame. */
static enum fbs_status time_steps(struct fbs_player *player, const char *name, bool whole)
{
    int64_t times[STEPS];

    for (int i = 0; i < STEPS; i++) {
        char value[16];
        int64_t start = fbs_now();

        /* As in a boot, no value comes twice. */
        snprintf(value, sizeof value, "%g", i + (whole ? 0.5 : 1));
        FBS_TRY(fbs_player_set(player, &(struct fbs_setting){"progress", value}, 1, NULL));
        if (fbs_player_motion(player) == FBS_MOTION_TIME)
            fbs_player_invalidate(player); /* as the frame timer would */
        if (whole)
            fbs_output_damage_all(player->seat.outputs[0]);
        FBS_TRY(fbs_player_paint(player));
        times[i] = fbs_now() - start;
    }
    qsort(times, STEPS, sizeof *times, compare_times);

    int64_t median = times[STEPS / 2];

    printf("%s=%.4f\n", name, (double)median / FBS_MILLISECOND);
    return FBS_OK;
}

static enum fbs_status measure(struct fbs_player *player, const char *path)
{
    struct fbs_display_options options = {.backend = "memory", .width = 1920, .height = 1080};

    FBS_TRY(fbs_scene_load(path, &player->scene));
    player->seat.options = options;
    FBS_TRY(fbs_seat_find_devices(&player->seat));
    FBS_TRY(time_steps(player, "full_ms", true));
    return time_steps(player, "step_ms", false);
}

int main(int count, char **words)
{
    struct fbs_player player = {.options.threads = 1};
    enum fbs_status status =
        count == 2 ? measure(&player, words[1]) : fbs_fail(FBS_ERROR_ARGUMENT, "usage: step SCENE");

    if (status != FBS_OK)
        fprintf(stderr, "%s\n", fbs_error_message());
    fbs_player_finish(&player);
    fbs_seat_close_devices(&player.seat);
    fbs_scene_destroy(player.scene);
    return status == FBS_OK ? EXIT_SUCCESS : EXIT_FAILURE;
}
