/* Who may use each verb, and that every long step of a request can be cancelled. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "daemon/control/verbs.h"
#include "support/check.h"

#define SCENE "var n 0\nrepeat i (n) {\nlet a (sin(i))\n}\n"

static struct fbs_player player;
static bool quitting;

static enum fbs_status request(const char *line, enum fbs_access access, bool run)
{
    char text[256];
    struct fbs_tokens words = {0};
    struct fbs_buffer results = {0};
    const struct fbs_verb *verb;

    snprintf(text, sizeof text, "%s", line);
    assert_ok(fbs_request_split(&words, text));

    enum fbs_status status = fbs_request_check(words.at, words.count, access, &verb);

    if (status == FBS_OK && run)
        status = verb->run(&(struct fbs_verb_call){&player, NULL, words.at + 1, words.count - 1,
                                                   &results, .wait = &(struct fbs_wait){0}});
    free(results.bytes);
    free(words.at);
    return status;
}

/* As docs/control.md has it. A new verb fails this test until it is given a row. */
TEST(each_verb_has_its_permission)
{
    static const struct {
        const char *line;
        bool for_group;
    } rows[] = {
        {"set n=1", true},         {"get n", true},      {"load a", false},    {"reload", false},
        {"draw point 1 1", false}, {"clear", false},     {"screenshot", true}, {"status", true},
        {"release", false},        {"acquire", false},   {"quit", false},      {"push n=1", true},
        {"upload 0 {}", true},     {"commit 2 a", true}, {"events", true},     {"tap 1 1", true},
        {"key a", false},          {"blank on", false},  {"ask a", false},
    };

    for (size_t i = 0; i < FBS_COUNT(rows); i++) {
        assert_ok(request(rows[i].line, FBS_ACCESS_OWNER, false));
        assert_int_equal(request(rows[i].line, FBS_ACCESS_GROUP, false) == FBS_OK,
                         rows[i].for_group);
        assert_true(rows[i].for_group || strstr(fbs_error_message(), "permission denied"));
    }
    assert_null(fbs_verbs[FBS_COUNT(rows)].name);
}

static bool should_stop(void *context)
{
    (void)context;
    return quitting;
}

/* While the daemon quits the request must be cut short, and leave a scene that can be drawn. */
static void check_cancelled(const char *line)
{
    quitting = true;
    if (request(line, FBS_ACCESS_OWNER, true) != FBS_ERROR_INTERRUPTED)
        fail_msg("`%s` is not interrupted", line);
    quitting = false;
    assert_ok(fbs_player_paint(&player));
}

static int start_player(void **state)
{
    (void)state;
    player =
        (struct fbs_player){.seat.options = {.backend = "memory", .width = 2400, .height = 1800},
                            .options = {1, .cancel = {.should_stop = should_stop}}};
    assert_ok(fbs_scene_parse(SCENE, strlen(SCENE), "test", &player.scene));
    assert_ok(fbs_seat_find_devices(&player.seat));
    assert_ok(fbs_player_dry_run(&player));
    return 0;
}

static int finish_player(void **state)
{
    (void)state;
    fbs_player_finish(&player);
    fbs_seat_close_devices(&player.seat);
    fbs_scene_destroy(player.scene);
    return 0;
}

/* The file ends in a mistake, so a request that reads all of it fails in another way. */
TEST(reading_is_cancelled)
{
    char path[] = "/tmp/fbscene-XXXXXX", line[64];
    FILE *file = fdopen(mkstemp(path), "w");

    assert_non_null(file);
    for (int i = 0; i < 50000; i++)
        fputs("style fill=red\n", file);
    fputs("a mistake\n", file);
    assert_int_equal(fclose(file), 0);
    snprintf(line, sizeof line, "draw include \"%s\"", path);
    check_cancelled(line);
    snprintf(line, sizeof line, "load %s", path);
    check_cancelled(line);
    player.path = fbs_duplicate(path);
    check_cancelled("reload");
    unlink(path);
}

TEST(evaluating_is_cancelled)
{
    check_cancelled("set n=1e6");
    check_cancelled("draw \"repeat k 1e6 {\\nlet b (sin(k))\\n}\"");
}

TEST(checking_is_cancelled)
{
    check_cancelled("draw \"repeat k 200 {\\nellipse 999 1e6 999500 999000 width=2 dash=1e4\\n}\"");
}

TEST(a_screenshot_is_cancelled)
{
    /* The screen's own memory only needs encoding. */
    check_cancelled("screenshot");
    check_cancelled("screenshot raw");
    /* Without the screen, the scene is drawn again. */
    assert_ok(request("set n=1e6", FBS_ACCESS_OWNER, true));
    fbs_device_suspend(player.seat.devices[0]);
    check_cancelled("screenshot");
    assert_null(strstr(fbs_error_message(), "screenshot"));
}

int main(void)
{
#define WITH_PLAYER(test) cmocka_unit_test_setup_teardown(test, start_player, finish_player)
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_verb_has_its_permission), WITH_PLAYER(reading_is_cancelled),
        WITH_PLAYER(evaluating_is_cancelled),           WITH_PLAYER(checking_is_cancelled),
        WITH_PLAYER(a_screenshot_is_cancelled),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
