#include "daemon/plymouth/screen.h"

/* How long a prompt may go unseen while one driver replaces another, or a successor starts. */
#define UNSEEN_TIME (3 * FBS_SECOND)

static bool has_screen(const struct fbs_seat *seat)
{
    return fbs_seat_is_ready(seat) && seat->output_count > 0;
}

void fbs_boot_screen_give_up(struct fbs_boot_screen *screen, const char *cause)
{
    if (!screen->broken)
        fbs_warn("the boot goes on in text: %s", cause);
    screen->broken = true;
    screen->broken_count = screen->player->scene_count;
}

/* Whether a prompt has for some time been behind a terminal that shows neither it nor text. */
static bool hides_prompt(struct fbs_boot_screen *screen)
{
    struct fbs_seat *seat = &screen->player->seat;

    if (!fbs_prompts_are_open(screen->prompts) || has_screen(seat) || seat->away ||
        !fbs_vt_is_ours(seat->vt))
        screen->unseen_since = 0;
    else if (screen->unseen_since == 0)
        screen->unseen_since = fbs_now();
    return screen->unseen_since != 0 && fbs_now() - screen->unseen_since > UNSEEN_TIME;
}

static void show_text(struct fbs_boot_screen *screen)
{
    struct fbs_seat *seat = &screen->player->seat;

    /* The next key is to be typed at the same terminal. */
    if (!screen->hidden)
        seat->vt->previous = 0;
    seat->released = true;
    /* The devices first: the console cannot repaint while a card has a master. */
    fbs_seat_close_devices(seat);
    fbs_vt_close(seat->vt);
    screen->wants_devices = screen->has_terminal = false;
}

/* The terminal is taken only with a screen in hand, and is kept while a driver replaces that. */
static void show_picture(struct fbs_boot_screen *screen)
{
    struct fbs_player *player = screen->player;
    struct fbs_seat *seat = &player->seat;

    if (!screen->wants_devices) {
        /* Early in a boot, having no display is worth no warning. */
        screen->wants_devices = seat->warned = true;
        fbs_player_reclaim(player);
    }
    if (screen->has_terminal || !has_screen(seat))
        return;
    if (screen->tty && fbs_vt_open(seat->vt, screen->tty) != FBS_OK)
        fbs_warn("%s", fbs_error_message());
    if (fbs_seat_take(seat) != FBS_OK)
        fbs_warn("%s", fbs_error_message());
    screen->has_terminal = true;
    screen->prompts->was_hung_up = false;
    if (!player->started)
        player->started = fbs_now();
}

/* Once the console is left to others, keys that are typed outside a prompt are theirs. */
static enum fbs_key_source choose_key_source(const struct fbs_boot_screen *screen)
{
    if (screen->hidden || screen->deactivated || screen->prompts->was_hung_up)
        return FBS_NO_KEYS;
    if (screen->awaits_key)
        return FBS_KEYS_OF_CONSOLES;
    return screen->shows_messages || fbs_vt_is_ours(screen->player->seat.vt) ? FBS_KEYS_OF_SCREEN
                                                                             : FBS_NO_KEYS;
}

static bool fails_to_draw(const struct fbs_player *player)
{
    return player->draw_status != FBS_OK && fbs_seat_is_ready(&player->seat);
}

static bool wants_text(const struct fbs_boot_screen *screen)
{
    return screen->hidden || screen->shows_messages || screen->broken ||
           (screen->prompts->view_failed && fbs_prompts_are_open(screen->prompts));
}

/* `ctl acquire` reclaims the seat too. */
static bool lacks_text(const struct fbs_boot_screen *screen)
{
    return wants_text(screen) && !screen->deactivated &&
           (screen->wants_devices || !screen->player->seat.released);
}

bool fbs_boot_screen_is_due(const struct fbs_boot_screen *screen)
{
    return lacks_text(screen) || fails_to_draw(screen->player);
}

void fbs_boot_screen_sync(struct fbs_boot_screen *screen)
{
    screen->broken &= screen->broken_count == screen->player->scene_count;
    if (fails_to_draw(screen->player))
        fbs_boot_screen_give_up(screen, "the scene cannot be drawn");
    if (hides_prompt(screen) || lacks_text(screen))
        show_text(screen);
    if (!wants_text(screen) && !screen->deactivated)
        show_picture(screen);
    screen->prompts->key_source = choose_key_source(screen);
    screen->prompts->is_text_only = screen->broken;
}

void fbs_boot_screen_set_hidden(struct fbs_boot_screen *screen, bool hidden)
{
    screen->hidden = hidden;
    if (!hidden)
        return;
    screen->shows_messages = false;
    fbs_boot_screen_sync(screen);
    fbs_prompts_sync(screen->prompts);
}

void fbs_boot_screen_set_deactivated(struct fbs_boot_screen *screen, bool deactivated)
{
    if (deactivated)
        fbs_seat_release(&screen->player->seat);
    else if (screen->deactivated && screen->wants_devices)
        fbs_player_reclaim(screen->player);
    screen->deactivated = deactivated;
    fbs_boot_screen_sync(screen);
    fbs_prompts_sync(screen->prompts);
}

bool fbs_boot_screen_has_active_terminal(const struct fbs_boot_screen *screen)
{
    struct fbs_seat *seat = &screen->player->seat;

    if (seat->vt->taken)
        return fbs_vt_is_active(seat->vt);
    return !fbs_display_wants_memory(&seat->options) && fbs_terminal_in_front() != 0;
}
