#include "daemon/prompt/prompts.h"

#include <errno.h>
#include <string.h>
#include <unistd.h>

#include "base/device_file.h"
#include "base/feature.h"
#include "base/memory.h"
#include "base/utf8.h"
#include "daemon/offer.h"
#include "daemon/prompt/view.h"
#include "display/memory.h"

/* No event announces Caps Lock, or that another program has turned the echo on. */
#define CHECK_PERIOD (FBS_SECOND / 8)

#define OPEN_PERIOD FBS_SECOND

/* After so long a pause an escape sequence is over, or was the Esc key alone. */
#define LONGEST_SEQUENCE (FBS_SECOND / 2)

/* All that has been typed, in secret memory. */
struct fbs_typing {
    struct fbs_typed_line line;
    char input[4096]; /* the most that a terminal queues, so that no read splits a sequence */
    char key[5];      /* outside a prompt: the bytes so far of one character */
};

#define FOR_EACH_TERMINAL(each, prompts)                                                           \
    for (struct fbs_prompt_terminal * (each) = (prompts)->terminals;                               \
         (each) < (prompts)->terminals + FBS_COUNT((prompts)->terminals); (each)++)

static struct fbs_vt *seat_vt(const struct fbs_prompts *prompts)
{
    return prompts->player->seat.vt;
}

static bool shows_text(const struct fbs_prompts *prompts, const struct fbs_terminal *terminal)
{
    const struct fbs_vt *vt = seat_vt(prompts);

    return terminal->is_open && !(vt->text_off && vt->number == terminal->number);
}

static void show_as_text(struct fbs_prompts *prompts)
{
    FOR_EACH_TERMINAL(each, prompts)
    if (prompts->first && shows_text(prompts, &each->terminal))
        fbs_terminal_show_prompt(&each->terminal, prompts->first->prompt, &prompts->typing->line,
                                 prompts->first->echo);
}

static void unlink_question(struct fbs_question *question)
{
    struct fbs_question **link = &question->prompts->first;

    while (*link != question)
        link = &(*link)->next;
    *link = question->next;
    question->prompts = NULL;
}

static void end_prompt(struct fbs_prompts *prompts)
{
    FOR_EACH_TERMINAL(each, prompts)
    fbs_terminal_end_prompt(&each->terminal);
    if (prompts->typing)
        fbs_line_wipe(&prompts->typing->line);
    prompts->changed = true;
}

void fbs_question_withdraw(struct fbs_question *question)
{
    if (!question->prompts)
        return;
    if (question->prompts->first == question)
        end_prompt(question->prompts);
    unlink_question(question);
}

static void give_answer(struct fbs_prompts *prompts, const char *answer)
{
    struct fbs_question *question = prompts->first;

    unlink_question(question);
    question->on_answer(question->context, answer);
    end_prompt(prompts);
}

static void type_at_prompt(struct fbs_prompts *prompts, char byte)
{
    struct fbs_typed_line *line = &prompts->typing->line;
    enum fbs_line_result result =
        byte == FBS_ESCAPE ? FBS_LINE_CANCELLED : fbs_line_type(line, byte);

    prompts->changed = true;
    show_as_text(prompts);
    if (result == FBS_LINE_CANCELLED)
        fbs_set_error("the prompt was cancelled");
    if (result != FBS_LINE_OPEN)
        give_answer(prompts, result == FBS_LINE_ENTERED ? line->text : NULL);
}

static void type_outside_prompt(struct fbs_prompts *prompts, char byte)
{
    char *key = prompts->typing->key;
    size_t size = ((unsigned char)byte & 0xc0) == 0x80 ? strlen(key) % 4 : 0;
    const uint8_t *at = (const uint8_t *)key;

    key[size++] = byte;
    key[size] = '\0';
    if (fbs_next_utf8(&at, at + size) == FBS_NOT_UTF8)
        return;
    if (byte)
        prompts->on_key(prompts->context, key);
    explicit_bzero(key, sizeof prompts->typing->key);
}

static void type(struct fbs_prompts *prompts, char byte)
{
    if (prompts->on_key && (byte == FBS_ESCAPE || !prompts->first))
        type_outside_prompt(prompts, byte);
    else if (prompts->first)
        type_at_prompt(prompts, byte);
}

void fbs_prompts_type(struct fbs_prompts *prompts, const char *bytes)
{
    for (; *bytes && prompts->first; bytes++)
        type(prompts, *bytes);
}

static void close_terminal(struct fbs_prompt_terminal *each)
{
    if (!each->terminal.is_open)
        return;
    fbs_poller_remove(&each->source);
    fbs_terminal_close(&each->terminal, seat_vt(each->prompts));
}

static void read_keys(void *context)
{
    struct fbs_prompt_terminal *each = context;
    struct fbs_prompts *prompts = each->prompts;
    struct fbs_terminal *terminal = &each->terminal;
    char *input = prompts->typing->input;
    ssize_t count = read(terminal->fd, input, sizeof prompts->typing->input - 1);

    if (count == 0 || (count < 0 && errno != EAGAIN && errno != EINTR)) {
        close_terminal(each);
        prompts->was_hung_up = true;
        prompts->next_open = fbs_now() + OPEN_PERIOD;
    }
    if (fbs_now() - each->read_at > LONGEST_SEQUENCE)
        terminal->escape = FBS_OUTSIDE_SEQUENCE;
    each->read_at = fbs_now();

    /* What follows an answer, such as the LF of a CR LF, was not typed at the next prompt. */
    const struct fbs_question *question = prompts->first;

    for (ssize_t i = 0; i < count && prompts->first == question; i++)
        if (fbs_is_plain_key(&terminal->escape, input[i], input[i + 1], terminal->number != 0))
            type(prompts, input[i]);
    explicit_bzero(input, count > 0 ? (size_t)count : 0);
}

static void open_terminal(struct fbs_prompts *prompts, int index, const char *path, int number)
{
    struct fbs_prompt_terminal *each = &prompts->terminals[index];

    if (each->terminal.is_open)
        return;
    fbs_terminal_open(&each->terminal, fbs_device_file_open(path), number, seat_vt(prompts));
    if (!each->terminal.is_open)
        return;
    each->prompts = prompts;
    each->source =
        (struct fbs_event_source){.on_ready = read_keys, .context = each, .fd = each->terminal.fd};
    fbs_poller_add(prompts->poller, &each->source);
}

/* Whether the display is a real one, so that the machine's consoles belong with it. */
static bool is_on_console(const struct fbs_prompts *prompts)
{
    return !fbs_display_wants_memory(&prompts->player->seat.options);
}

static bool may_use_consoles(const struct fbs_prompts *prompts)
{
    return is_on_console(prompts) &&
           (prompts->uses_consoles || prompts->player->seat.device_count == 0);
}

/* The seat's terminal; without one, the terminal in front or else standard input. */
static void open_screen_terminal(struct fbs_prompts *prompts)
{
    int number = seat_vt(prompts)->number;
    struct fbs_terminal_path path;

    /* The preview reads its terminal itself, and its keys come as events. */
    if (prompts->terminals->terminal.is_open ||
        fbs_display_wants_terminal(&prompts->player->seat.options))
        return;
    if (number == 0 && may_use_consoles(prompts))
        number = fbs_terminal_in_front();
    snprintf(path.text, sizeof path.text, "/dev/tty%d", number);
    /* By its name, since a duplicate would share its blocking mode with the shell. */
    if (number != 0 || ttyname_r(STDIN_FILENO, path.text, sizeof path.text) == 0)
        open_terminal(prompts, 0, path.text, number);
}

static void open_serial_consoles(struct fbs_prompts *prompts)
{
    struct fbs_terminal_path paths[FBS_MAX_SERIAL_CONSOLES];
    int count = may_use_consoles(prompts) ? fbs_find_serial_consoles(paths) : 0;

    for (int i = 0; i < count; i++)
        open_terminal(prompts, 1 + i, paths[i].text, 0);
}

static void print_on(const char *path, const char *line)
{
    struct fbs_terminal terminal = {.fd = fbs_device_file_open(path)};

    if (terminal.fd < 0)
        return;
    fbs_terminal_write(&terminal, line);
    fbs_terminal_write(&terminal, "\r\n");
    close(terminal.fd);
}

void fbs_prompts_print(struct fbs_prompts *prompts, const char *line, bool on_serial)
{
    struct fbs_terminal_path paths[FBS_MAX_SERIAL_CONSOLES];

    if (!is_on_console(prompts))
        return;
    FOR_EACH_TERMINAL(each, prompts)
    if (on_serial || each == prompts->terminals)
        fbs_terminal_end_prompt(&each->terminal);
    if (!seat_vt(prompts)->text_off)
        print_on("/dev/tty0", line);
    for (int i = on_serial ? fbs_find_serial_consoles(paths) : 0; i-- > 0;)
        print_on(paths[i].text, line);
}

static enum fbs_status allocate_typing(struct fbs_prompts *prompts)
{
    if (!prompts->typing)
        prompts->typing = fbs_secret_allocate(sizeof *prompts->typing);
    return prompts->typing ? FBS_OK : FBS_ERROR_MEMORY;
}

enum fbs_status fbs_prompts_ask(struct fbs_prompts *prompts, struct fbs_question *question,
                                const char *prompt)
{
    struct fbs_question **link = &prompts->first;

    FBS_NEEDS(PROMPTS);
    FBS_TRY(allocate_typing(prompts));
    fbs_copy_printable(question->prompt, sizeof question->prompt, prompt);
    for (size_t size = strlen(question->prompt);
         size > 0 && strchr(" \n", question->prompt[--size]);)
        question->prompt[size] = '\0';
    /* To a scene, an empty prompt means that there is none. */
    if (!*question->prompt)
        snprintf(question->prompt, sizeof question->prompt,
                 question->echo ? "Answer:" : "Password:");
    while (*link)
        link = &(*link)->next;
    *link = question;
    question->next = NULL;
    question->prompts = prompts;
    prompts->changed = true;
    prompts->next_open = 0;
    return FBS_OK;
}

static void sync_terminals(struct fbs_prompts *prompts, enum fbs_key_source source)
{
    struct fbs_vt *vt = seat_vt(prompts);
    struct fbs_prompt_terminal *screen = prompts->terminals;
    bool has_moved =
        screen->terminal.is_open && vt->number != 0 && vt->number != screen->terminal.number;

    FOR_EACH_TERMINAL(each, prompts)
    if (each == screen ? source == FBS_NO_KEYS || has_moved : source != FBS_KEYS_OF_CONSOLES)
        close_terminal(each);
    if (source != FBS_NO_KEYS &&
        (source != prompts->opened_for || has_moved || fbs_now() >= prompts->next_open) &&
        allocate_typing(prompts) == FBS_OK) {
        prompts->next_open = fbs_now() + OPEN_PERIOD;
        open_screen_terminal(prompts);
        if (source == FBS_KEYS_OF_CONSOLES)
            open_serial_consoles(prompts);
    }
    prompts->opened_for = source;
    FOR_EACH_TERMINAL(each, prompts)
    fbs_terminal_keep_mode(&each->terminal, vt);
}

static void show_in_picture(struct fbs_prompts *prompts)
{
    const struct fbs_question *question = prompts->first;
    char both[sizeof question->prompt + 1 + FBS_MAX_ANSWER], text[sizeof both];
    struct fbs_prompt_view view = {.prompt = "", .message = ""};

    if (question) {
        const struct fbs_typed_line *line = &prompts->typing->line;

        snprintf(both, sizeof both, "%s%s%s", question->prompt, question->echo ? " " : "",
                 question->echo ? line->text : "");
        fbs_copy_printable(text, sizeof text, both);
        view = (struct fbs_prompt_view){text, prompts->message ? prompts->message : "",
                                        question->echo ? 0 : fbs_line_count_characters(line),
                                        prompts->caps_lock};
    }
    prompts->changed = false;
    prompts->scene_count = prompts->player->scene_count;
    prompts->player->has_prompted = true;
    if (question && prompts->player->seat.options.blank)
        fbs_player_set_blank(prompts->player, false);
    prompts->view_failed =
        !prompts->is_text_only && fbs_prompt_view_show(prompts->player, &view) != FBS_OK;
    prompts->revision = prompts->player->revision;
}

/* The timer only wakes the daemon, which then calls fbs_prompts_sync(). */
static void prepare_timer(void *context)
{
    struct fbs_prompts *prompts = context;

    prompts->timer.deadline = prompts->changed ? 0 : fbs_now() + CHECK_PERIOD;
}

/* A boot splash goes over to text instead. */
static void refuse_hidden_prompts(struct fbs_prompts *prompts)
{
    while (prompts->first && !prompts->on_key &&
           fbs_player_draw_status(prompts->player) != FBS_OK) {
        fbs_set_error("the prompt cannot be shown: %s", prompts->player->draw_error);
        give_answer(prompts, NULL);
    }
}

void fbs_prompts_sync(struct fbs_prompts *prompts)
{
    refuse_hidden_prompts(prompts);

    enum fbs_key_source source = prompts->first ? FBS_KEYS_OF_CONSOLES : prompts->key_source;

    if (!prompts->typing && source == FBS_NO_KEYS)
        return;
    sync_terminals(prompts, source);
    if (prompts->first) {
        bool caps_lock = fbs_terminal_has_caps_lock(&prompts->terminals->terminal);

        /* Another client may have blanked the screen, or set the prompt's variables. */
        prompts->changed |=
            caps_lock != prompts->caps_lock || prompts->revision != prompts->player->revision;
        prompts->caps_lock = caps_lock;
        show_as_text(prompts);
    }
    /* Another scene inherits the prompt's variables, and may lack them. */
    if (prompts->changed ||
        (prompts->player->has_prompted && prompts->scene_count != prompts->player->scene_count))
        show_in_picture(prompts);
    if (prompts->first && !prompts->timer.link) {
        prompts->timer =
            (struct fbs_event_source){.prepare = prepare_timer, .context = prompts, .fd = -1};
        fbs_poller_add(prompts->poller, &prompts->timer);
    }
    if (!prompts->first)
        fbs_poller_remove(&prompts->timer);
    if (source == FBS_NO_KEYS)
        fbs_prompts_close(prompts);
}

void fbs_prompts_close(struct fbs_prompts *prompts)
{
    if (!FBS_WITH_PROMPTS)
        return;
    FOR_EACH_TERMINAL(each, prompts)
    close_terminal(each);
    fbs_poller_remove(&prompts->timer);
    fbs_secret_free(prompts->typing, sizeof *prompts->typing);
    prompts->typing = NULL;
}
