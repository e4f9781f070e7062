#include "scene/eval/text.h"

#include <string.h>

#include "canvas/glyphs.h"
#include "scene/eval/checks.h"
#include "scene/eval/fonts.h"

/* Charged whether or not the layout is cached, so that every frame of a scene costs the same. */
#define STEPS_PER_TEXT 24
#define STEPS_PER_BYTE 16
#define STEPS_PER_VERB 8

/* A layout's key in the cache is this, then each string that an attribute names, then the text. */
struct key {
    struct fbs_point anchor;
    double pixels, hinting;
    double attributes[FBS_TEXT_ATTRIBUTE_COUNT];
};

struct text {
    const struct fbs_instruction *statement;
    const double *attributes;
    struct fbs_chosen_fonts fonts;
    struct fbs_point anchor; /* in the layout */
    struct fbs_text_fit fit;
    const struct fbs_laid_out_text *layout;
};

static bool is_empty(const double *attributes)
{
    return attributes[FBS_TEXT_SIZE] <= 0 || attributes[FBS_TEXT_WRAP] < 0 ||
           attributes[FBS_TEXT_MAX_WIDTH] <= 0 || attributes[FBS_TEXT_LINES] < 1;
}

static enum fbs_status lay_out(struct fbs_runtime *runtime, const struct text *text,
                               const char *string, struct fbs_cached *entry)
{
    const double *attributes = text->attributes, features = attributes[FBS_TEXT_FEATURES];
    struct fbs_text_style style = {
        .layout = {.anchor = text->anchor,
                   .size = attributes[FBS_TEXT_SIZE],
                   .align = (enum fbs_align)attributes[FBS_TEXT_ALIGN],
                   .valign = (enum fbs_valign)attributes[FBS_TEXT_VALIGN],
                   .wrap = attributes[FBS_TEXT_WRAP],
                   .max_width = attributes[FBS_TEXT_MAX_WIDTH]},
        .leading = fbs_fmax(attributes[FBS_TEXT_LEADING], 0),
        .spacing = attributes[FBS_TEXT_SPACING],
        .most_lines = (size_t)fbs_fmin(attributes[FBS_TEXT_LINES], FBS_MAX_COORDINATE),
        .features = features >= 0 ? runtime->strings[(size_t)features] : NULL,
        .from_script = true};
    struct fbs_laid_out_text *layout;

    FBS_TRY(fbs_lay_out(&text->fonts.list, string, &style, &layout));
    fbs_cache_fill(&runtime->layouts, entry, &layout->object, layout->bytes);
    return FBS_OK;
}

static enum fbs_status add_string(struct fbs_runtime *runtime, double index)
{
    const char *string = runtime->strings[(size_t)index];

    return fbs_buffer_add(&runtime->scratch, string, strlen(string) + 1);
}

/* Leaves all of the key but the text in the runtime's scratch buffer. */
static enum fbs_status start_key(struct fbs_runtime *runtime, const struct text *text)
{
    const struct fbs_font_setting *setting = &text->fonts.list.setting;
    struct key key = {text->anchor, setting->pixels, setting->hinted + 2 * setting->crisp, {0}};

    memcpy(key.attributes, text->attributes, sizeof key.attributes);
    runtime->scratch.size = 0;
    FBS_TRY(fbs_buffer_add(&runtime->scratch, &key, sizeof key));
    for (size_t i = FBS_TEXT_FEATURES; i <= FBS_TEXT_FAMILY; i++)
        if (key.attributes[i] >= 0)
            FBS_TRY(add_string(runtime, key.attributes[i]));
    for (size_t i = FBS_TEXT_FONT; i < FBS_TEXT_FONT + text->fonts.list.count; i++)
        if (key.attributes[i] <= FBS_FIRST_COMPUTED_FONT)
            FBS_TRY(add_string(runtime, FBS_FIRST_COMPUTED_FONT - key.attributes[i]));
    return FBS_OK;
}

static enum fbs_status find_layout(struct fbs_runtime *runtime, struct text *text,
                                   struct fbs_canvas *canvas)
{
    struct fbs_template_values values = fbs_runtime_values(runtime);
    struct fbs_buffer *scratch = &runtime->scratch;
    size_t source = (size_t)text->statement->numbers[FBS_TEXT_TEMPLATE];
    struct fbs_cached *entry;

    FBS_TRY(start_key(runtime, text));

    size_t start = scratch->size;
    enum fbs_status status = text->statement->op == FBS_OP_TEXT
                                 ? fbs_expand_text(&values, source, scratch)
                                 : fbs_buffer_add_text(scratch, runtime->strings[source]);

    if (status == FBS_OK)
        status = fbs_cache_get(&runtime->layouts, scratch->bytes, scratch->size + 1, &entry);
    if (status == FBS_OK && !entry->object)
        status = lay_out(runtime, text, entry->key + start, entry);
    text->layout = status == FBS_OK ? (struct fbs_laid_out_text *)entry->object : NULL;

    int64_t bytes = (int64_t)(scratch->size - sizeof(struct key));
    int64_t verbs = text->layout ? (int64_t)text->layout->verbs : FBS_MAX_TEXT_BYTES;

    FBS_TRY(
        fbs_charge_steps(canvas, STEPS_PER_TEXT + STEPS_PER_BYTE * bytes + STEPS_PER_VERB * verbs));
    return status;
}

static enum fbs_status prepare(struct fbs_runtime *runtime, const struct fbs_instruction *statement,
                               bool crisp, const struct fbs_canvas *canvas, struct text *text)
{
    text->statement = statement;
    text->attributes = statement->numbers + FBS_TEXT_FIRST_ATTRIBUTE;
    text->anchor = (struct fbs_point){0, 0};
    FBS_TRY(fbs_choose_fonts(runtime, statement, &text->fonts));
    text->fit = fbs_canvas_fit_text(canvas, &text->fonts.list, text->attributes[FBS_TEXT_SIZE],
                                    (enum fbs_hinting)text->attributes[FBS_TEXT_HINTING], crisp);
    return FBS_OK;
}

enum fbs_status fbs_draw_text(struct fbs_runtime *runtime, const struct fbs_instruction *statement,
                              const struct fbs_style *style, struct fbs_canvas *canvas)
{
    struct fbs_point place = {statement->numbers[FBS_TEXT_X], statement->numbers[FBS_TEXT_Y]};
    struct text text;

    FBS_TRY(fbs_check_finite(statement));
    if (is_empty(statement->numbers + FBS_TEXT_FIRST_ATTRIBUTE))
        return FBS_OK;
    FBS_TRY(prepare(runtime, statement, style->crisp, canvas, &text));

    struct fbs_text_place where = fbs_canvas_place_text(canvas, text.fit, place, style);

    text.anchor = where.anchor;
    FBS_TRY(find_layout(runtime, &text, canvas));
    return fbs_canvas_draw_glyphs(canvas, text.layout, text.fit, where, style);
}

enum fbs_status fbs_find_text_box(struct fbs_runtime *runtime,
                                  const struct fbs_instruction *statement, bool crisp,
                                  struct fbs_canvas *canvas, struct fbs_rect *box)
{
    const double *numbers = statement->numbers;
    struct text text;

    FBS_TRY(fbs_check_finite(statement));
    if (is_empty(numbers + FBS_TEXT_FIRST_ATTRIBUTE))
        return FBS_OK;
    FBS_TRY(prepare(runtime, statement, crisp, canvas, &text));
    FBS_TRY(find_layout(runtime, &text, canvas));

    const struct fbs_laid_out_text *layout = text.layout;

    *box =
        (struct fbs_rect){numbers[FBS_TEXT_X] - layout->width * text.attributes[FBS_TEXT_ALIGN] / 2,
                          numbers[FBS_TEXT_Y] + layout->top, layout->width, layout->height, 0};
    return FBS_OK;
}

enum fbs_status fbs_measure_text(struct fbs_runtime *runtime,
                                 const struct fbs_instruction *statement, struct fbs_canvas *canvas)
{
    struct fbs_rect box = {0};
    enum fbs_status status =
        fbs_find_text_box(runtime, statement, statement->measure.crisp, canvas, &box);

    runtime->slots[statement->measure.slot] = statement->measure.is_height ? box.height : box.width;
    return status;
}
