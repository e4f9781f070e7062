/* Presses, moves and releases, as devices give them, on a player that has no display. */
#include <string.h>

#include "base/buffer.h"
#include "daemon/interaction.h"
#include "support/check.h"

/* Buttons of 20 pixels, named 0 to 19. The first shrinks when pressed. Each has a lamp above it. */
#define SCENE                                                                                      \
    "var taps 0\nrepeat i 20 {\nlet inset (i == 0 and pressed(\"0\") ? 5 : 0)\n"                   \
    "rect (20*i + inset) 20 (20 - 2*inset) 20 fill=navy tap=\"{i}\"\n"                             \
    "if pressed(\"{i}\") {\npoint i 0 aa=off\n}\non tap \"{i}\" set taps (taps + 1)\n}\n"

static struct fbs_poller poller;
static struct fbs_player player;
static enum fbs_state daemon_state;
static struct fbs_interaction interaction;
static struct fbs_buffer heard;

static void hear(void *context, enum fbs_trigger_kind kind, const char *line)
{
    (void)context, (void)kind;
    assert_ok(fbs_buffer_add_text(&heard, line));
}

static void start(const char *text)
{
    player = (struct fbs_player){0};
    daemon_state = FBS_STATE_RUNNING;
    interaction = (struct fbs_interaction){&player, &daemon_state, .announce = hear};
    assert_ok(fbs_scene_parse(text, strlen(text), "test", &player.scene));
    fbs_interaction_open(&interaction, &poller);
}

static void stop(void)
{
    fbs_interaction_close(&interaction);
    fbs_scene_destroy(player.scene);
    fbs_player_finish(&player);
    free(heard.bytes);
    heard = (struct fbs_buffer){0};
}

static void give(enum fbs_input_kind kind, unsigned contact, double x, double y)
{
    fbs_interaction_handle(&interaction, &(struct fbs_input_event){kind, contact, x, y, ""});
}

static void assert_heard(const char *lines)
{
    assert_string_equal(heard.size ? heard.bytes : "", lines);
    heard.size = 0;
}

/* After a round of the event loop: a bit for each lamp that is lit. */
static unsigned find_lamps(void)
{
    static uint32_t pixels[20];
    struct fbs_canvas *canvas;
    struct fbs_surface *surface;
    unsigned lamps = 0;

    assert_ok(fbs_poller_dispatch(&poller, 0));
    assert_true(interaction.source.deadline == FBS_NEVER);
    assert_ok(fbs_canvas_create(20, 1, &canvas));
    assert_ok(fbs_surface_wrap(pixels, sizeof pixels, 20, 1, FBS_FORMAT_XRGB8888, &surface));
    assert_ok(fbs_scene_draw(player.scene, canvas));
    assert_ok(fbs_canvas_render(canvas, surface));
    fbs_surface_destroy(surface);
    fbs_canvas_destroy(canvas);
    for (unsigned i = 0; i < 20; i++)
        lamps |= (pixels[i] & 1) << i;
    return lamps;
}

TEST(a_tap_starts_and_ends_on_one_target)
{
    start(SCENE);
    give(FBS_INPUT_MOVE, 1, 30, 30);
    assert_int_equal(find_lamps(), 0);
    give(FBS_INPUT_PRESS, 1, 30, 30);
    assert_int_equal(find_lamps(), 2);
    assert_int_equal(player.revision, 1);
    give(FBS_INPUT_MOVE, 1, 31, 31);
    assert_int_equal(find_lamps(), 2);
    assert_int_equal(player.revision, 1);
    give(FBS_INPUT_MOVE, 1, 50, 30);
    assert_int_equal(find_lamps(), 0);
    give(FBS_INPUT_MOVE, 1, 39, 30);
    assert_int_equal(find_lamps(), 2);
    assert_heard("");
    give(FBS_INPUT_RELEASE, 1, 21.5, 39.12345);
    assert_int_equal(find_lamps(), 0);
    assert_heard("tap 1 21.5 39.123\n");

    static const double strokes[][4] = {
        {30, 30, 50, 30}, {30, 30, 30, 50}, {30, 50, 30, 30}, {5, 30, -0.5, 30}, {5, 30, NAN, 30}};

    for (size_t i = 0; i < FBS_COUNT(strokes); i++) {
        give(FBS_INPUT_PRESS, 1, strokes[i][0], strokes[i][1]);
        give(FBS_INPUT_RELEASE, 1, strokes[i][2], strokes[i][3]);
        give(FBS_INPUT_RELEASE, 1, 30, 30);
    }
    assert_heard("");
    stop();
}

TEST(a_button_that_shrinks_keeps_its_finger)
{
    start(SCENE);
    give(FBS_INPUT_PRESS, 0, 1, 30);
    give(FBS_INPUT_MOVE, 0, 2, 30);
    assert_int_equal(find_lamps(), 1);
    give(FBS_INPUT_RELEASE, 0, 2, 30);
    assert_heard("tap 0 2 30\n");
    stop();
}

TEST(contacts_are_followed_each_by_itself)
{
    char *taps;

    start(SCENE);
    give(FBS_INPUT_PRESS, 7, 30, 30);
    give(FBS_INPUT_PRESS, 8, 35, 30);
    give(FBS_INPUT_PRESS, 9, 50, 30);
    assert_int_equal(find_lamps(), 6);
    give(FBS_INPUT_RELEASE, 7, 30, 30);
    assert_int_equal(find_lamps(), 6);
    give(FBS_INPUT_RELEASE, 9, 50, 30);
    give(FBS_INPUT_RELEASE, 8, 35, 30);
    assert_heard("tap 1 30 30\ntap 2 50 30\ntap 1 35 30\n");

    for (unsigned i = 0; i < 20; i++)
        give(FBS_INPUT_PRESS, i, 20 * i + 9, 30);
    assert_int_equal(find_lamps(), 0xffff);
    for (unsigned i = 0; i < 20; i++)
        give(FBS_INPUT_RELEASE, i, 20 * i + 9, 30);
    assert_ok(fbs_scene_get(player.scene, "taps", &taps));
    assert_string_equal(taps, "19");
    free(taps);
    give(FBS_INPUT_PRESS, 0, 30, 30); /* it is still down at the end */
    stop();
}

TEST(a_contact_that_is_lost_is_no_tap)
{
    start(SCENE);
    for (int cause = 0; cause < 4; cause++) {
        give(FBS_INPUT_PRESS, 1, 30, 30);
        assert_int_equal(find_lamps(), 2);
        if (cause == 0)
            give(FBS_INPUT_CANCEL, 1, 30, 30);
        else if (cause == 1)
            give(FBS_INPUT_PRESS, 1, 30, 90);
        else if (cause == 2)
            player.scene_count++;
        else
            player.seat.away = true;
        assert_int_equal(find_lamps(), 0);
        player.seat.away = false;
        give(FBS_INPUT_RELEASE, 1, 30, 30);
        assert_heard("");
    }
    stop();
}

TEST(keys_are_ignored_while_the_screen_is_anothers)
{
    const struct fbs_input_event key = {FBS_INPUT_KEY, .key = "Left"};

    start(SCENE);
    fbs_interaction_handle(&interaction, &key);
    player.seat.released = true;
    fbs_interaction_handle(&interaction, &key);
    assert_heard("key Left\n");
    assert_int_equal(player.revision, 0);
    stop();
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_tap_starts_and_ends_on_one_target),
        cmocka_unit_test(a_button_that_shrinks_keeps_its_finger),
        cmocka_unit_test(contacts_are_followed_each_by_itself),
        cmocka_unit_test(a_contact_that_is_lost_is_no_tap),
        cmocka_unit_test(keys_are_ignored_while_the_screen_is_anothers),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
