/* The targets for what reaches the daemon: requests, splash commands and fbsplash's theme. */
#include "daemon/control/verbs.h"
#include "daemon/splash/command.h"
#include "daemon/splash/theme.h"
#include "fuzz/fuzz.h"

static void check_quoting(const char *word)
{
    struct fbs_buffer line = {0};
    struct fbs_tokens words = {0};

    REQUIRE(fbs_line_add_word(&line, word) == FBS_OK && !strchr(line.bytes, '\n'));
    REQUIRE(fbs_line_split(&words, line.bytes) == FBS_OK);
    REQUIRE(words.count == 1 && strcmp(words.at[0], word) == 0);
    free(words.at);
    free(line.bytes);
}

/* A reader must find one line, of two words for a key and four for a tap. */
static void check_event(void *context, enum fbs_trigger_kind kind, const char *line)
{
    struct fbs_tokens words = {0};
    char *text = terminate(line, strlen(line) - 1);

    (void)context;
    REQUIRE(!strchr(text, '\n') && fbs_line_split(&words, text) == FBS_OK);
    REQUIRE(words.count == (kind == FBS_TRIGGER_KEY ? 2 : 4));
    free(words.at);
    free(text);
}

static void serve(struct fbs_player *player, char *line, struct fbs_buffer *upload)
{
    struct fbs_tokens words = {0};
    struct fbs_buffer reply = {0};
    const struct fbs_verb *verb;
    enum fbs_state state = FBS_STATE_RUNNING;
    struct fbs_interaction interaction = {player, &state, .announce = check_event};

    /* `acquire` would look for a real display, and `ask` waits for keys. */
    if (fbs_request_split(&words, line) == FBS_OK && words.count > 0 &&
        fbs_request_check(words.at, words.count, FBS_ACCESS_OWNER, &verb) == FBS_OK &&
        strcmp(verb->name, "acquire") != 0 && strcmp(verb->name, "ask") != 0 &&
        verb->run(&(struct fbs_verb_call){
            player, &state, words.at + 1, words.count - 1, &reply, &(struct fbs_wait){0}, upload,
            .interaction = &interaction, .reads_events = &(bool){false}}) == FBS_OK &&
        reply.size > 0)
        REQUIRE(strchr(reply.bytes, '\n') == reply.bytes + reply.size - 1);
    free(reply.bytes);
    free(words.at);
}

/* Each line is a request to a player that has no display. */
void fuzz_control(const char *bytes, size_t size)
{
    static const char start[] = "var progress 0\nvar message \"\"\nvar ink red\n"
                                "var xs [] keep=3\nplot 0 0 9 9 xs tap=message\n"
                                "on key \"Up\" set progress (1 / progress)\n"
                                "text progress 9 \"{message}\" fill=ink wrap=40 font=builtin\n";
    struct fbs_buffer upload = {0};
    struct fbs_vt vt = {.fd = -1};
    struct fbs_player player = {.scene = parse_confined(start, strlen(start)), .seat.vt = &vt};
    struct fbs_canvas *canvas = create_impatient_canvas(64, 48);
    char *text = terminate(bytes, size);

    player.options = (struct fbs_frame_options){
        1, .cancel = {.should_stop = fbs_canvas_cancel_check(canvas)->should_stop}};
    REQUIRE(player.scene);
    check_quoting(text);
    for (char *rest = text; rest;)
        serve(&player, strsep(&rest, "\n"), &upload);
    free(upload.bytes);
    fbs_scene_draw(player.scene, canvas);
    fbs_canvas_destroy(canvas);
    fbs_scene_destroy(player.scene);
    fbs_player_finish(&player);
    free(text);
}

static void check_command(enum fbs_splash_protocol protocol, const char *bytes, size_t size)
{
    struct fbs_splash_command command = fbs_splash_parse(protocol, bytes, size);

    REQUIRE(command.progress >= -100 && command.progress <= 100);
    if (command.verb == FBS_SPLASH_MESSAGE) {
        REQUIRE(command.message >= bytes && command.message + command.length <= bytes + size);
        REQUIRE(!memchr(command.message, '\0', command.length));
    }
}

void fuzz_splash(const char *bytes, size_t size)
{
    for (size_t at = 0, length; at < size; at += length + 1) {
        length = fbs_splash_measure(bytes + at, size - at);
        REQUIRE(length <= size - at);
        check_command(FBS_PSPLASH, bytes + at, length);
        check_command(FBS_FBSPLASH, bytes + at, length);
    }
}

/* Every theme that is accepted must make a scene that is. */
void fuzz_theme(const char *bytes, size_t size)
{
    struct fbs_splash_theme theme = {0};
    char *text;

    if (fbs_splash_theme_parse(&theme, bytes, size, "theme") != FBS_OK)
        return;
    REQUIRE(fbs_splash_theme_scene(&theme, "tile.ppm", true, &text) == FBS_OK);

    struct fbs_scene *scene = parse_confined(text, strlen(text));

    REQUIRE(scene);
    fbs_scene_destroy(scene);
    free(text);
}
