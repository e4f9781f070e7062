/* Plymouth's protocol over socket pairs, against a display in memory; and the bar's estimates. */
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "daemon/plymouth/firmware_logo.h"
#include "daemon/plymouth/server.h"
#include "support/check.h"

#define SCENE                                                                                      \
    "var progress 0\nvar message \"\"\nvar status \"\"\nvar mode \"\"\nvar prompt \"\"\n"          \
    "var typed 0\nline 0 0 30 9 width=2 dash=(message == \"fail\" ? 1e-9 : 1)\n"

/* String literals, which may hold NULs. */
#define SEND(fd, bytes) send_bytes(fd, bytes, sizeof(bytes) - 1)
#define EXPECT(fd, bytes) expect_bytes(fd, bytes, sizeof(bytes) - 1)
#define ACK "\006"
#define NAK "\025"
#define NO_ANSWER "\005"

static struct {
    struct fbs_poller poller;
    struct fbs_vt vt;
    struct fbs_player player;
    struct fbs_prompts prompts;
    struct fbs_server control;
    struct fbs_boot boot;
    struct fbs_plymouth_server server;
    enum fbs_state state;
    int client;
} splash;

static char folder[] = "/tmp/fbscene-XXXXXX", path[64];

static int connect_as(bool trusted)
{
    int ends[2];

    assert_int_equal(socketpair(AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK, 0, ends), 0);
    fbs_plymouth_server_add(&splash.server, ends[0], trusted);
    return ends[1];
}

/* As the daemon does, but with no pause between the values that the scene is offered. */
static void run_round(void)
{
    assert_ok(fbs_poller_dispatch(&splash.poller, 0));
    splash.boot.changed = true;
    fbs_boot_sync(&splash.boot);
    fbs_prompts_sync(&splash.prompts);
    fbs_player_paint_or_warn(&splash.player);
}

static void send_bytes(int fd, const char *bytes, size_t size)
{
    assert_int_equal(write(fd, bytes, size), size);
    run_round();
}

static void expect_bytes(int fd, const char *bytes, size_t size)
{
    char reply[256];
    ssize_t count = read(fd, reply, sizeof reply);

    assert_int_equal(count < 0 ? 0 : count, size);
    assert_memory_equal(reply, bytes, size);
}

/* Written out here, so that the daemon's own encoder is not what tests its parser. */
static void tell(char command, const char *text, const char *reply)
{
    char bytes[300];
    int size = snprintf(bytes, sizeof bytes, "%c\002%c%s", command, (int)strlen(text) + 1, text);

    send_bytes(splash.client, bytes, (size_t)size + 1);
    expect_bytes(splash.client, reply, strlen(reply));
}

static void type(const char *keys)
{
    fbs_prompts_type(&splash.prompts, keys);
    run_round();
}

static void expect_var(const char *name, const char *wanted)
{
    char *value;

    assert_ok(fbs_scene_get(splash.player.scene, name, &value));
    assert_string_equal(value, wanted);
    free(value);
}

static int start(void **state)
{
    (void)state;
    memset(&splash, 0, sizeof splash);
    splash.state = FBS_STATE_RUNNING;
    splash.player = (struct fbs_player){
        .seat = {.options = {"memory", .width = 64, .height = 48}, .vt = &splash.vt}};
    splash.prompts = (struct fbs_prompts){&splash.poller, .player = &splash.player};
    splash.control.state = &splash.state;
    splash.boot = (struct fbs_boot){&splash.player, &splash.prompts, &splash.state,
                                    .control = &splash.control};
    splash.server = (struct fbs_plymouth_server){&splash.poller, .boot = &splash.boot};
    assert_ok(fbs_scene_parse(SCENE, strlen(SCENE), NULL, &splash.player.scene));
    assert_ok(fbs_seat_open(&splash.player.seat, &splash.poller, 0));
    fbs_boot_open(&splash.boot, &(struct fbs_boot_options){0}, 0, &splash.poller);
    fbs_plymouth_server_open(&splash.server);
    splash.client = connect_as(true);
    run_round();
    return 0;
}

static int stop(void **state)
{
    (void)state;
    close(splash.client);
    fbs_prompts_close(&splash.prompts);
    fbs_plymouth_server_close(&splash.server);
    fbs_boot_close(&splash.boot);
    fbs_seat_close(&splash.player.seat);
    fbs_scene_destroy(splash.player.scene);
    fbs_player_finish(&splash.player);
    return 0;
}

TEST(requests_set_variables)
{
    expect_var("mode", "boot");
    SEND(splash.client, "P\0S\0!\0A\0a\0$\0");
    EXPECT(splash.client, ACK ACK ACK ACK ACK ACK);
    tell('U', "ssh.service", ACK);
    expect_var("status", "ssh.service");
    tell('M', "caf\xe9 \033[2J", ACK);
    expect_var("message", "caf?  [2J");
    tell('m', "another", ACK);
    expect_var("message", "caf?  [2J");
    tell('m', "caf\xe9 \033[2J", ACK);
    expect_var("message", "");
    tell('C', "system-upgrade", ACK);
    expect_var("mode", "updates");
    expect_var("progress", "0");
    tell('u', "40", ACK);
    tell('u', "30", ACK);
    expect_var("progress", "40");
    tell('C', "reboot", ACK);
    expect_var("mode", "reboot");
}

TEST(bad_requests_are_refused)
{
    static const char malformed[][4] = {"P\001", "M\002\0", "M\002\001x"};
    int stranger = connect_as(false);

    tell('?', "", NAK);
    tell('u', "101", NAK);
    tell('u', "4x", NAK);
    tell('C', "sideways", NAK);
    tell('R', "", NAK);
    SEND(stranger, "P\0*\0c\0Q\002\001\0");
    EXPECT(stranger, NAK NAK NAK NAK);
    assert_int_equal(splash.state, FBS_STATE_RUNNING);
    close(stranger);
    for (size_t i = 0; i < FBS_COUNT(malformed); i++) {
        int fd = connect_as(true);

        send_bytes(fd, malformed[i], 4);
        EXPECT(fd, NAK);
        assert_int_equal(read(fd, &(char){0}, 1), 0);
        close(fd);
    }
}

TEST(a_request_may_come_in_pieces_or_be_never_answered)
{
    char longest[255] = "";
    int systemd = connect_as(true);

    for (const char *at = "M\002\003hi"; *at; at++)
        send_bytes(splash.client, at, 1);
    EXPECT(splash.client, "");
    SEND(splash.client, "\0");
    EXPECT(splash.client, ACK);
    expect_var("message", "hi");
    tell('M', memset(longest, 'x', 254), ACK);
    expect_var("message", longest);
    assert_int_equal(write(systemd, "U\002\002a\0U\002\002b", 10), 10);
    close(systemd);
    run_round();
    expect_var("status", "b");
}

TEST(strangers_cannot_keep_root_out)
{
    int strangers[FBS_MAX_PLYMOUTH_CLIENTS];

    for (size_t i = 0; i < FBS_COUNT(strangers); i++)
        strangers[i] = connect_as(false);
    assert_int_equal(read(strangers[FBS_COUNT(strangers) - 1], &(char){0}, 1), 0);

    int root = connect_as(true);

    SEND(root, "P\0");
    EXPECT(root, ACK);
    close(root);
    for (size_t i = 0; i < FBS_COUNT(strangers); i++)
        close(strangers[i]);
}

TEST(prompts_take_turns)
{
    int second = connect_as(true), third = connect_as(true);

    tell('*', "One: ", "");
    SEND(second, "*\002\004Two\0");
    SEND(third, "*\0");
    type("sü");
    expect_var("prompt", "One:");
    expect_var("typed", "2");
    type("\n");
    EXPECT(splash.client, "\002\003\0\0\0sü");
    type("half");
    expect_var("prompt", "Two");
    close(second);
    run_round();
    expect_var("prompt", "Password:");
    expect_var("typed", "0");
    type("\003");
    EXPECT(third, "\002\001\0\0\0\003");
    expect_var("prompt", "");
    close(third);
}

TEST(passwords_are_cached_but_not_answers_to_questions)
{
    SEND(splash.client, "c\0");
    EXPECT(splash.client, NO_ANSWER);
    for (const char *at = "*a*bWc*a*\003"; *at; at += 2) {
        tell(at[0], "?", "");
        type((char[]){at[1], '\n', '\0'});
        expect_bytes(splash.client, (char[]){2, 1, 0, 0, 0, at[1]}, 6);
    }
    /* A container, or an emulator of system calls, may have no keyring. */
    if (splash.server.passwords.key < 0)
        skip();
    SEND(splash.client, "c\0");
    EXPECT(splash.client, "\011\004\0\0\0a\0b\0");
}

TEST(a_disk_check_shows_and_can_be_cancelled)
{
    tell('K', "\003", "");
    tell('M', "fsckd-cancel-msg:Ctrl+C cancels", ACK);
    tell('U', "fsckd:1:40.0:1 disk: 40%", ACK);
    expect_var("message", "1 disk: 40%\nCtrl+C cancels");
    expect_var("status", "");

    double before = splash.boot.report.progress.percent;

    tell('U', "fsckd:1:80.0:1 disk: 80%", ACK);
    assert_true(splash.boot.report.progress.percent > before + 5);
    splash.prompts.on_key(splash.prompts.context, "x");
    splash.prompts.on_key(splash.prompts.context, "\003");
    EXPECT(splash.client, "\002\001\0\0\0\003");
    tell('U', "fsckd:0:100.0:", ACK);
    expect_var("message", "");
    tell('K', "yn", "");
    tell('L', "yn", NO_ANSWER ACK);
}

TEST(another_program_may_own_the_bar)
{
    assert_ok(fbs_player_set(&splash.player, &(struct fbs_setting){"progress", "-20"}, 1, NULL));
    tell('U', "a.service", ACK);
    expect_var("progress", "-20");
}

TEST(a_scene_that_fails_gives_way_to_text)
{
    assert_true(fbs_seat_is_ready(&splash.player.seat));
    tell('M', "fail", ACK);
    tell('*', "Disk", "");
    assert_int_equal(splash.player.seat.device_count, 0);
    type("a\n");
    EXPECT(splash.client, "\002\001\0\0\0a");
}

TEST(so_does_one_that_is_too_slow)
{
    assert_false(fbs_boot_is_held_up(&splash.boot));
    splash.boot.work_began -= 10 * FBS_SECOND;
    assert_true(fbs_boot_is_held_up(&splash.boot));
    run_round();
    assert_int_equal(splash.player.seat.device_count, 0);
    assert_false(fbs_boot_is_held_up(&splash.boot));
}

TEST(quit_is_answered_last)
{
    int asker = connect_as(true), waiter = connect_as(false);

    SEND(asker, "*\0");
    tell('Q', "\001", "");
    assert_int_equal(splash.state, FBS_STATE_FINISHING);
    expect_var("progress", "100");
    assert_int_equal(read(waiter, &(char){0}, 1), -1);
    fbs_plymouth_server_close(&splash.server);
    EXPECT(splash.client, ACK);
    EXPECT(asker, NO_ANSWER);
    assert_int_equal(read(waiter, &(char){0}, 1), 0);
    close(asker);
    close(waiter);
}

static const char *in_folder(const char *name)
{
    snprintf(path, sizeof path, "%s/%s", folder, name);
    return path;
}

static void put(const char *name, const void *bytes, size_t size)
{
    FILE *file = fopen(in_folder(name), "w");

    assert_true(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
}

/* Ten units at equal steps. Gives the bar at the fifth. */
static double boot_in(double seconds, bool saves)
{
    struct fbs_progress progress = {.duration = 30};
    double half = 0;

    fbs_progress_load(&progress, in_folder("times"));
    for (int tick = 1; tick <= 100; tick++) {
        double before = progress.percent;

        fbs_progress_pass_time(&progress, seconds / 100);
        if (tick % 10 == 0)
            fbs_progress_note_unit(&progress, (char[]){(char)('a' + tick / 10), '\0'});
        assert_true(progress.percent > before && progress.percent < 100);
        half = tick == 50 ? progress.percent : half;
    }
    if (saves)
        assert_ok(fbs_progress_save(&progress, path));
    fbs_progress_finish(&progress);
    return half;
}

TEST(the_bar_learns_from_the_last_boot)
{
    double guessed = boot_in(4, true);

    assert_true(guessed < 15);
    assert_float_equal(boot_in(4, false), 49.5, 1);
    assert_float_equal(boot_in(1, false), 49.5, 1);
    assert_in_range(boot_in(12, false), 50, 70);
    put("times", "12 b\n\xff\n0 \n", 10);
    assert_float_equal(boot_in(4, false), guessed, 1e-3);
    unlink(path);
}

TEST(the_boot_times_have_a_limit)
{
    struct fbs_progress progress = {.duration = 30};
    char unit[255];

    for (int i = 0; i < 300; i++) {
        snprintf(unit, sizeof unit, "%0250d", i);
        fbs_progress_note_unit(&progress, unit);
    }
    assert_in_range(progress.times.size, 65000, 65536);
    fbs_progress_finish(&progress);
}

TEST(the_firmware_logo_keeps_its_place)
{
    static const char *const files[] = {"image", "xoffset", "yoffset"};
    const struct fbs_box own = {0, 0, 1000, 800}, wider = {0, 0, 2000, 1100};
    struct fbs_box place;

    assert_false(fbs_find_firmware_logo(folder, own, false, &place));
    put(files[0], (uint8_t[26]){'B', 'M', [18] = 200, [22] = 100}, 26);
    put(files[1], "400\n", 4);
    put(files[2], "333\n", 4);
    assert_true(fbs_find_firmware_logo(folder, own, false, &place));
    assert_memory_equal(&place, &((struct fbs_box){400, 333, 600, 433}), sizeof place);
    assert_true(fbs_find_firmware_logo(folder, wider, false, &place));
    assert_int_equal(place.x0, 900);
    assert_in_range(place.y0, 381, 382);
    assert_false(fbs_find_firmware_logo(folder, own, true, &place));
    assert_false(fbs_find_firmware_logo(folder, (struct fbs_box){0, 0, 128, 64}, false, &place));
    for (size_t i = 0; i < FBS_COUNT(files); i++)
        unlink(in_folder(files[i]));
}

#define SERVED(test) cmocka_unit_test_setup_teardown(test, start, stop)

int main(void)
{
    const struct CMUnitTest tests[] = {
        SERVED(requests_set_variables),
        SERVED(bad_requests_are_refused),
        SERVED(a_request_may_come_in_pieces_or_be_never_answered),
        SERVED(strangers_cannot_keep_root_out),
        SERVED(prompts_take_turns),
        SERVED(passwords_are_cached_but_not_answers_to_questions),
        SERVED(a_disk_check_shows_and_can_be_cancelled),
        SERVED(another_program_may_own_the_bar),
        SERVED(a_scene_that_fails_gives_way_to_text),
        SERVED(so_does_one_that_is_too_slow),
        SERVED(quit_is_answered_last),
        cmocka_unit_test(the_bar_learns_from_the_last_boot),
        cmocka_unit_test(the_boot_times_have_a_limit),
        cmocka_unit_test(the_firmware_logo_keeps_its_place),
    };

    /* With a display in memory, prompts would use a terminal on standard input. */
    if (!freopen("/dev/null", "r", stdin) || !mkdtemp(folder))
        return 1;

    int failed = cmocka_run_group_tests(tests, NULL, NULL);

    rmdir(folder);
    return failed;
}
