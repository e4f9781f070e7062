#include "daemon/prompt/view.h"

#include <limits.h>
#include <string.h>
#include <unistd.h>

#include "base/memory.h"
#include "daemon/offer.h"

/* It follows a `let` of the font `face`. A tiny panel may have only black and white. */
static const char overlay_text[] =
    "var prompt \"\"\n"
    "var message \"\"\n"
    "var typed 0\n"
    "var capslock 0\n"
    "let tiny (W < 200 or H < 120)\n"
    "let em (tiny ? 8 : max(12, round(min(W / 36, H / 30))))\n"
    "let across (min(W - 1, 30 * em))\n"
    "let edge (tiny ? white : #7088a8)\n"
    "style font=(tiny ? \"pixel\" : face) size=em align=center valign=top \\\n"
    "  wrap=(across - em) lines=6\n"
    "let note (capslock ? \"Caps Lock is on\" : message)\n"
    "let field (round(textheight(prompt) + 1.5 * em))\n"
    "let down (field + 2.8 * em + (note == \"\" ? 0 : textheight(note) + 0.4 * em))\n"
    "let dots (min(typed, floor(across / em) - 4))\n"
    "group translate=round(W / 2),round(max(0, min(0.72 * H - 3 * em, H - down - 1))) {\n"
    "  rect (-across / 2) 0 across down radius=(0.6 * em) \\\n"
    "    fill=(tiny ? black : #161c26) stroke=edge\n"
    "  text 0 (0.9 * em) prompt fill=white\n"
    "  rect (em - across / 2) field (across - 2 * em) (1.8 * em) radius=(0.4 * em) \\\n"
    "    fill=black stroke=edge\n"
    "  repeat i dots {\n"
    "    circle ((i - (dots - 1) / 2) * em) (field + 0.9 * em) (0.27 * em) fill=white\n"
    "  }\n"
    "  text 0 (field + 2.4 * em) note fill=(tiny ? white : #ffd479)\n"
    "}\n";

static enum fbs_status create_overlay(struct fbs_scene **overlay)
{
    /* An initramfs need not have the default font, and that is worth no warning here. */
    const char *font = FBS_DEFAULT_FONT;
    bool has_font = font && access(font, R_OK) == 0;
    char text[sizeof overlay_text + PATH_MAX + 64];
    int size = snprintf(text, sizeof text, "let face \"%s\"\nstyle fallback=%s\n%s",
                        has_font ? font : "builtin", has_font ? "on" : "off", overlay_text);

    return fbs_scene_parse(text, (size_t)size, "the built-in prompt", overlay);
}

static void remove_overlay(struct fbs_player *player)
{
    fbs_scene_destroy(player->options.overlay);
    player->options.overlay = NULL;
}

enum fbs_status fbs_prompt_view_show(struct fbs_player *player, const struct fbs_prompt_view *view)
{
    char typed[24];
    const struct fbs_setting settings[] = {
        {"prompt", view->prompt},
        {"typed", typed},
        {"capslock", view->caps_lock ? "1" : "0"},
        {"message", fbs_scene_takes_text(player->scene, "message") ? "" : view->message},
    };
    struct fbs_update own = {.settings = settings, .count = FBS_COUNT(settings) - 1};

    snprintf(typed, sizeof typed, "%zu", view->typed);

    bool in_scene =
        fbs_player_offer(player, own) == FBS_OK && fbs_scene_takes_text(player->scene, "prompt");

    /* Typing does not wait for the next frame of an animation. */
    player->revision++;
    fbs_player_invalidate(player);
    if (in_scene || !*view->prompt) {
        remove_overlay(player);
        return FBS_OK;
    }
    if (!player->options.overlay)
        FBS_TRY(create_overlay(&player->options.overlay));
    return fbs_scene_set_all(player->options.overlay, settings, FBS_COUNT(settings));
}
