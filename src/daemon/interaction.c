#include "daemon/interaction.h"

#include <string.h>

#include "base/memory.h"
#include "canvas/canvas.h"
#include "daemon/control/protocol.h"
#include "input/key_text.h"
#include "scene/format.h"

/* A tap's place is given to this fraction of a unit. */
#define PARTS_PER_UNIT 1000

/* The first output's canvas, which the player makes when it first evaluates the scene. */
static enum fbs_status find_canvas(struct fbs_player *player, struct fbs_canvas **canvas)
{
    if (!player->frames[0].canvas)
        FBS_TRY(fbs_player_dry_run(player));
    *canvas = player->frames[0].canvas;
    return FBS_OK;
}

static enum fbs_status find_target(struct fbs_player *player, struct fbs_point point, char **name)
{
    struct fbs_canvas *canvas;

    *name = NULL;
    /* Only frames move the scene's time on, and it may be long since the last. */
    if (!fbs_seat_is_showing(&player->seat))
        fbs_player_update_time(player);
    FBS_TRY(find_canvas(player, &canvas));
    return fbs_scene_find_target(player->scene, canvas, point, name);
}

static enum fbs_status add_coordinate(struct fbs_buffer *line, double units)
{
    char text[FBS_FORMATTED_SIZE];

    fbs_format_number(text, floor(units * PARTS_PER_UNIT + 0.5) / PARTS_PER_UNIT,
                      (struct fbs_number_format){0});
    return fbs_line_add_word(line, text);
}

static enum fbs_status describe(const struct fbs_scene *scene, const struct fbs_trigger *trigger,
                                struct fbs_point point, struct fbs_buffer *line)
{
    FBS_TRY(fbs_buffer_add_text(line, trigger->kind == FBS_TRIGGER_TAP ? "tap" : "key"));
    FBS_TRY(fbs_line_add_word(line, trigger->name));
    if (trigger->kind == FBS_TRIGGER_TAP) {
        point = fbs_scene_to_units(scene, trigger->shown, point);
        FBS_TRY(add_coordinate(line, point.x));
        FBS_TRY(add_coordinate(line, point.y));
    }
    return fbs_buffer_add_text(line, "\n");
}

/* The change does not wait for images, so that the next event finds it made. */
static enum fbs_status fire(struct fbs_interaction *interaction, enum fbs_trigger_kind kind,
                            const char *name, struct fbs_point point)
{
    struct fbs_player *player = interaction->player;
    struct fbs_trigger trigger = {.kind = kind, .name = name};
    struct fbs_buffer line = {0};

    FBS_TRY(find_canvas(player, &trigger.shown));

    enum fbs_status status = describe(player->scene, &trigger, point, &line);

    if (status == FBS_OK)
        interaction->announce(interaction->context, kind, line.bytes);
    free(line.bytes);
    FBS_TRY(status);
    return fbs_player_update(player, &(struct fbs_update){.trigger = &trigger}, NULL);
}

enum fbs_status fbs_interaction_key(struct fbs_interaction *interaction, const char *name)
{
    if (!FBS_WITH_PROMPTS || !interaction->prompts || !fbs_prompts_are_open(interaction->prompts))
        return fire(interaction, FBS_TRIGGER_KEY, name, (struct fbs_point){0, 0});
    fbs_prompts_type(interaction->prompts, fbs_key_text(name).bytes);
    /* So that the reply to `key` waits for the picture. */
    interaction->player->revision++;
    fbs_player_invalidate(interaction->player);
    return FBS_OK;
}

enum fbs_status fbs_interaction_tap(struct fbs_interaction *interaction, struct fbs_point point)
{
    struct fbs_canvas *canvas;
    char *target;

    FBS_TRY(find_canvas(interaction->player, &canvas));

    struct fbs_box screen = fbs_canvas_box(canvas);

    if (!(point.x >= 0 && point.x < screen.x1 && point.y >= 0 && point.y < screen.y1))
        return fbs_fail(FBS_ERROR_ARGUMENT, "the tap is outside the output, which is %dx%d pixels",
                        screen.x1, screen.y1);
    FBS_TRY(find_target(interaction->player, point, &target));

    enum fbs_status status = target ? fire(interaction, FBS_TRIGGER_TAP, target, point) : FBS_OK;

    free(target);
    return status;
}

static const char **press_of(struct fbs_interaction *interaction,
                             const struct fbs_held_contact *contact)
{
    return &interaction->presses.names[contact - interaction->contacts];
}

static void set_pressed(struct fbs_interaction *interaction, const struct fbs_held_contact *contact,
                        bool pressed)
{
    struct fbs_player *player = interaction->player;
    const char **press = press_of(interaction, contact);

    if ((*press != NULL) == pressed)
        return;
    *press = pressed ? contact->target : NULL;
    if (fbs_scene_shows_presses(player->scene)) {
        player->revision++;
        fbs_player_invalidate(player);
    }
}

static void end_contact(struct fbs_interaction *interaction, struct fbs_held_contact *contact)
{
    set_pressed(interaction, contact, false);
    free(contact->target);
    *contact = (struct fbs_held_contact){0};
}

static enum fbs_status begin_contact(struct fbs_interaction *interaction,
                                     const struct fbs_input_event *event)
{
    for (size_t i = 0; i < FBS_MAX_PRESSES; i++) {
        struct fbs_held_contact *contact = &interaction->contacts[i];

        if (contact->target)
            continue;
        *contact = (struct fbs_held_contact){.id = event->contact, .at = {event->x, event->y}};
        FBS_TRY(find_target(interaction->player, contact->at, &contact->target));
        fbs_scene_set_presses(interaction->player->scene, &interaction->presses);
        set_pressed(interaction, contact, contact->target != NULL);
        break;
    }
    return FBS_OK;
}

/* The test ignores the contact's own press, since a target may shrink while it is pressed. */
static enum fbs_status is_on_target(struct fbs_interaction *interaction,
                                    const struct fbs_held_contact *contact, bool *on_target)
{
    const char **press = press_of(interaction, contact), *held = *press;
    char *target;

    *press = NULL;

    enum fbs_status status = find_target(interaction->player, contact->at, &target);

    *press = held;
    *on_target = target && strcmp(target, contact->target) == 0;
    free(target);
    return status;
}

static enum fbs_status release_contact(struct fbs_interaction *interaction,
                                       struct fbs_held_contact *contact)
{
    bool on_target;
    enum fbs_status status = is_on_target(interaction, contact, &on_target);

    set_pressed(interaction, contact, false);
    if (on_target)
        status = fire(interaction, FBS_TRIGGER_TAP, contact->target, contact->at);
    end_contact(interaction, contact);
    return status;
}

static bool takes_events(const struct fbs_interaction *interaction)
{
    const struct fbs_seat *seat = &interaction->player->seat;

    return fbs_state_takes_requests(*interaction->state) && !seat->away && !seat->released;
}

/* A contact outlives neither its scene nor our hold on the screen. */
static bool are_contacts_stale(const struct fbs_interaction *interaction)
{
    return interaction->scene_count != interaction->player->scene_count ||
           !takes_events(interaction);
}

static void drop_stale_contacts(struct fbs_interaction *interaction)
{
    for (size_t i = 0; i < FBS_MAX_PRESSES && are_contacts_stale(interaction); i++)
        end_contact(interaction, &interaction->contacts[i]);
    interaction->scene_count = interaction->player->scene_count;
}

static struct fbs_held_contact *find_contact(struct fbs_interaction *interaction, unsigned id)
{
    for (size_t i = 0; i < FBS_MAX_PRESSES; i++)
        if (interaction->contacts[i].target && interaction->contacts[i].id == id)
            return &interaction->contacts[i];
    return NULL;
}

static enum fbs_status handle_contact(struct fbs_interaction *interaction,
                                      const struct fbs_input_event *event)
{
    struct fbs_held_contact *contact = find_contact(interaction, event->contact);

    if (contact && (event->kind == FBS_INPUT_PRESS || event->kind == FBS_INPUT_CANCEL))
        end_contact(interaction, contact);
    if (event->kind == FBS_INPUT_PRESS)
        return begin_contact(interaction, event);
    if (!contact || event->kind == FBS_INPUT_CANCEL)
        return FBS_OK;
    contact->at = (struct fbs_point){event->x, event->y};
    if (event->kind == FBS_INPUT_RELEASE)
        return release_contact(interaction, contact);
    contact->moved = fbs_scene_shows_presses(interaction->player->scene);
    return FBS_OK;
}

void fbs_interaction_handle(struct fbs_interaction *interaction,
                            const struct fbs_input_event *event)
{
    drop_stale_contacts(interaction);
    if (!takes_events(interaction))
        return;

    enum fbs_status status = event->kind == FBS_INPUT_KEY
                                 ? fbs_interaction_key(interaction, event->key)
                                 : handle_contact(interaction, event);
    bool failed = status != FBS_OK && status != FBS_ERROR_INTERRUPTED;

    /* A key that is held down would repeat the warning. */
    if (failed && !interaction->failing)
        fbs_warn("an event changed nothing: %s", fbs_error_message());
    interaction->failing = failed;
}

/* However many moves a round has brought, they cost one hit test for each contact. */
static void follow_contacts(void *context)
{
    struct fbs_interaction *interaction = context;

    drop_stale_contacts(interaction);
    for (size_t i = 0; i < FBS_MAX_PRESSES; i++) {
        struct fbs_held_contact *contact = &interaction->contacts[i];
        bool on_target;

        if (contact->moved && is_on_target(interaction, contact, &on_target) == FBS_OK)
            set_pressed(interaction, contact, on_target);
        contact->moved = false;
    }
}

static void prepare(void *context)
{
    struct fbs_interaction *interaction = context;

    interaction->source.deadline = FBS_NEVER;
    for (size_t i = 0; i < FBS_MAX_PRESSES; i++)
        if (interaction->contacts[i].moved ||
            (interaction->contacts[i].target && are_contacts_stale(interaction)))
            interaction->source.deadline = 0;
}

void fbs_interaction_open(struct fbs_interaction *interaction, struct fbs_poller *poller)
{
    if (!FBS_WITH_INPUT)
        return;
    interaction->source = (struct fbs_event_source){
        .prepare = prepare, .on_timer = follow_contacts, .context = interaction, .fd = -1};
    fbs_poller_add(poller, &interaction->source);
}

void fbs_interaction_close(struct fbs_interaction *interaction)
{
    fbs_poller_remove(&interaction->source);
    fbs_scene_set_presses(interaction->player->scene, NULL);
    for (size_t i = 0; i < FBS_MAX_PRESSES; i++) {
        free(interaction->contacts[i].target);
        interaction->contacts[i] = (struct fbs_held_contact){0};
        interaction->presses.names[i] = NULL;
    }
}
