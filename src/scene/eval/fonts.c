#include "scene/eval/fonts.h"

#include <string.h>

#include "base/file_name.h"
#include "base/library.h"

static void warn(const struct fbs_chosen_fonts *chosen, const char *consequence)
{
    fbs_warn_at(&chosen->runtime->program->sources, &(struct fbs_line_cursor){0}, chosen->position,
                consequence);
}

static void add(struct fbs_chosen_fonts *chosen, struct fbs_font *font, const char *name)
{
    if (chosen->list.count == 0)
        chosen->name = name;
    chosen->list.fonts[chosen->list.count++] = font;
}

/* The built-in font stands in if the file cannot be loaded. */
static enum fbs_status add_file(struct fbs_chosen_fonts *chosen, enum fbs_font_origin origin,
                                const char *path)
{
    struct fbs_font_store *store = &chosen->runtime->fonts;
    struct fbs_stored_font *stored;

    FBS_TRY(fbs_font_store_open(store, origin, path, 0, &stored));
    if (stored->just_failed)
        warn(chosen, "the built-in font stands in");
    if (!stored->font)
        FBS_TRY(fbs_font_store_open(store, FBS_FONT_BUILT_IN, "builtin", 0, &stored));
    add(chosen, stored->font, stored->path);
    return FBS_OK;
}

static enum fbs_status add_computed(struct fbs_chosen_fonts *chosen, size_t string,
                                    uint32_t position)
{
    const struct fbs_program *program = chosen->runtime->program;
    const char *name = chosen->runtime->strings[string];

    if (strcmp(name, "builtin") == 0 || strcmp(name, "pixel") == 0)
        return add_file(chosen, FBS_FONT_BUILT_IN, name);
    /* As with images, only the scene's own text may lead to another folder. */
    if (strchr(name, '/') && strcmp(name, program->strings[string]) != 0)
        return fbs_fail(FBS_ERROR_ARGUMENT,
                        "a value in a file name may not hold '/'; keep the font beside the scene, "
                        "or choose between whole names with ?:");

    char *path = fbs_resolve_path(fbs_source_name(&program->sources, position), name);
    enum fbs_status status = path ? add_file(chosen, FBS_FONT_NAMED, path) : FBS_ERROR_MEMORY;

    free(path);
    return status;
}

static enum fbs_status add_family(struct fbs_chosen_fonts *chosen)
{
    const char *default_path = FBS_DEFAULT_FONT;
    struct fbs_stored_font *stored;

    FBS_TRY(fbs_font_store_find_family(&chosen->runtime->fonts, &chosen->query, &stored));
    if (stored->just_failed)
        warn(chosen, stored->font ? "another stands in" : "the default font stands in");
    if (!stored->font)
        return add_file(chosen, default_path ? FBS_FONT_NAMED : FBS_FONT_BUILT_IN,
                        default_path ? default_path : "builtin");
    add(chosen, stored->font, stored->path);
    return FBS_OK;
}

static enum fbs_status find_fallback(void *context, const uint32_t *cluster, size_t length,
                                     struct fbs_font **font)
{
    struct fbs_chosen_fonts *chosen = context;

    chosen->lack = fbs_font_store_find_fallback(&chosen->runtime->fonts, &chosen->query, cluster,
                                                length, font);
    return chosen->lack == FBS_ERROR_UNSUPPORTED ? FBS_OK : chosen->lack;
}

static void warn_of_missing(void *context, uint32_t code)
{
    struct fbs_chosen_fonts *chosen = context;
    struct fbs_font_store *store = &chosen->runtime->fonts;
    const char *more = chosen->list.count > 1 ? " or the fonts after it" : "";

    if (!fbs_font_store_note_missing(store, code))
        return;
    if (chosen->lack != FBS_OK && fbs_library_load(FBS_LIBRARY_FONTCONFIG) != FBS_OK)
        fbs_set_error("U+%04X is not in %s%s (%s)", code, chosen->name, more, fbs_error_message());
    else
        fbs_set_error("U+%04X is not in %s%s%s", code, chosen->name, more,
                      chosen->list.find_fallback ? ", nor in any installed font" : "");
    warn(chosen, store->missing_count < FBS_MAX_MISSING_CHARACTERS
                     ? "it cannot be drawn"
                     : "it cannot be drawn, and others will be missing without a warning");
}

enum fbs_status fbs_choose_fonts(struct fbs_runtime *runtime,
                                 const struct fbs_instruction *statement,
                                 struct fbs_chosen_fonts *chosen)
{
    const double *attributes = statement->numbers + FBS_TEXT_FIRST_ATTRIBUTE;
    const double *fonts = attributes + FBS_TEXT_FONT, family = attributes[FBS_TEXT_FAMILY];
    double weight = attributes[FBS_TEXT_WEIGHT];
    bool italic = attributes[FBS_TEXT_ITALIC] != 0;

    if (weight != 0)
        weight = fbs_fmin(fbs_fmax(weight, 1), 1000);
    *chosen = (struct fbs_chosen_fonts){
        .list = {.setting = {.weight = weight, .italic = italic},
                 .find_fallback = attributes[FBS_TEXT_FALLBACK] != 0 ? find_fallback : NULL,
                 .on_missing = warn_of_missing,
                 .context = chosen},
        .runtime = runtime,
        .position = statement->position,
        .query = {.weight = weight != 0 ? (int)weight : FBS_NORMAL_WEIGHT, .italic = italic}};
    if (family >= 0) {
        chosen->query.family = runtime->strings[(size_t)family];
        return add_family(chosen);
    }
    for (size_t i = 0; i < FBS_MAX_LISTED_FONTS && fonts[i] != FBS_TEXT_ABSENT; i++) {
        if (fonts[i] >= 0) {
            const struct fbs_named_font *named = &runtime->program->fonts[(size_t)fonts[i]];

            add(chosen, named->font, named->name);
        } else {
            FBS_TRY(add_computed(chosen, (size_t)(FBS_FIRST_COMPUTED_FONT - fonts[i]),
                                 (uint32_t)attributes[FBS_TEXT_FONT_POSITION]));
        }
    }
    chosen->query.family = chosen->list.fonts[0]->family;
    if (family != FBS_DEFAULT_FAMILY || !chosen->query.family ||
        (chosen->query.weight == FBS_NORMAL_WEIGHT && !italic))
        return FBS_OK;
    chosen->list.count = 0;
    return add_family(chosen);
}
