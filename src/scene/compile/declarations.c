#include "scene/compile/declarations.h"

#include <string.h>

#include "scene/compile/arguments.h"
#include "scene/compile/attributes.h"
#include "scene/compile/emit.h"
#include "scene/compile/lexer.h"
#include "scene/compile/lists.h"
#include "scene/compile/records.h"
#include "scene/compile/types.h"
#include "scene/easing.h"

#define LANGUAGE_VERSION 1

enum fbs_status fbs_read_version(struct fbs_parser *parser)
{
    static const struct fbs_signature signature = {"n", NULL, "a version number"};

    FBS_TRY(fbs_read_signature(parser, "fbscene", &signature));

    const struct fbs_value *version = &parser->values[0];

    if (!version->literal || version->constant < 1)
        return fbs_reject(parser, version->at, "expected a version, such as %d", LANGUAGE_VERSION);
    if (version->constant == LANGUAGE_VERSION)
        return FBS_OK;

    struct fbs_word written = {version->at, strcspn(version->at, " \t\n,")};

    /* Errors in a language that we do not know would only be noise. */
    parser->stopped = true;
    return fbs_reject(parser, version->at,
                      "this scene needs language version %.*s, but this fbscene reads version %d",
                      FBS_WORD(written), LANGUAGE_VERSION);
}

enum fbs_status fbs_read_size(struct fbs_parser *parser)
{
    static const struct fbs_signature signature = {"ss", NULL, "W H"};
    struct fbs_program *program = parser->program;
    const char *start = parser->keyword.text;

    if (parser->depth > 0 || parser->appending)
        return fbs_reject(parser, start, "size applies to the whole scene, so it cannot be %s",
                          parser->appending ? "appended" : "in a block");
    if (program->width > 0)
        return fbs_reject(parser, start, "the scene already has a size");
    FBS_TRY(fbs_read_signature(parser, "size", &signature));
    for (int i = 0; i < 2; i++) {
        const struct fbs_value *side = &parser->values[i];

        FBS_TRY(fbs_require_constant(parser, side));
        if (!(side->constant > 0 && side->constant <= FBS_MAX_COORDINATE))
            return fbs_reject(parser, side->at, "a side must be more than 0, and at most 1e9");
    }
    FBS_TRY(fbs_push_number(parser, FBS_FIT_CONTAIN));
    FBS_TRY(fbs_read_attributes(parser, FBS_TAKES_FIT, &parser->scope->defaults));
    program->width = parser->values[0].constant;
    program->height = parser->values[1].constant;
    program->fit = (enum fbs_fit)parser->values[2].constant;
    return FBS_OK;
}

enum fbs_status fbs_read_background(struct fbs_parser *parser)
{
    static const struct fbs_signature signature = {"c", NULL, "one colour"};
    struct fbs_instruction *background;

    FBS_TRY(fbs_read_signature(parser, "background", &signature));
    return fbs_emit_statement(parser, FBS_OP_BACKGROUND, 0, &background);
}

enum fbs_status fbs_read_style(struct fbs_parser *parser)
{
    return fbs_read_attributes(parser,
                               FBS_TAKES_STYLE | FBS_TAKES_TEXT | FBS_TAKES_FILTER | FBS_TAKES_PLOT,
                               &parser->scope->defaults);
}

static enum fbs_status read_binding(struct fbs_parser *parser, const char *keyword,
                                    struct fbs_word *name)
{
    static const struct fbs_signature signature = {"a", NULL, "one value after its name"};

    FBS_TRY(fbs_read_new_name(parser, name));
    fbs_skip_blanks(parser);
    if (*parser->at == '=')
        return fbs_reject(parser, parser->at, "%s takes no '=': write %s NAME VALUE", keyword,
                          keyword);
    return fbs_read_signature(parser, keyword, &signature);
}

enum fbs_status fbs_read_let(struct fbs_parser *parser)
{
    struct fbs_word name;

    FBS_TRY(read_binding(parser, "let", &name));
    FBS_TRY(fbs_accept_item_type(parser, &parser->values[0]));
    return fbs_declare(parser, name, &parser->values[0]);
}

/* Setting a variable replaces its string, so it cannot share one with a `let`. */
static enum fbs_status own_string(struct fbs_parser *parser, struct fbs_value *value)
{
    return fbs_add_string(parser, parser->program->strings[(size_t)value->constant], value);
}

/* The same goes for a list or record. */
static enum fbs_status own_data(struct fbs_parser *parser, struct fbs_value *value, double keep)
{
    struct fbs_data *data = fbs_data_retain(parser->program->data[(size_t)value->constant]);

    if (fbs_data_trim(&data, (size_t)keep) == FBS_OK)
        return fbs_add_data(parser, data, value->type, value);
    fbs_data_release(data);
    return FBS_ERROR_MEMORY;
}

static enum fbs_status read_keep(struct fbs_parser *parser, double *keep)
{
    static const struct fbs_signature signature = {"n", NULL, "one number"};

    FBS_TRY(fbs_read_signature(parser, "keep", &signature));

    const struct fbs_value *count = &parser->values[--parser->value_count];

    FBS_TRY(fbs_require_constant(parser, count));
    *keep = count->constant;
    if (!(*keep >= 1 && *keep <= FBS_MAX_ITEMS) || *keep != floor(*keep))
        return fbs_reject(parser, count->at, "keep must be a whole number from 1 to %d",
                          FBS_MAX_ITEMS);
    return FBS_OK;
}

static enum fbs_status read_ease(struct fbs_parser *parser, double *seconds)
{
    static const struct fbs_signature signature = {"s", NULL, "one number of seconds"};

    FBS_TRY(fbs_read_signature(parser, "ease", &signature));

    const struct fbs_value *duration = &parser->values[--parser->value_count];

    FBS_TRY(fbs_require_constant(parser, duration));
    *seconds = duration->constant;
    if (!(*seconds >= 0 && *seconds <= FBS_MAX_COORDINATE))
        return fbs_reject(parser, duration->at, "ease must be from 0 to 1e9 seconds");
    return FBS_OK;
}

/* The var's value is the parser's first. `slots` are what the var's own will start with. */
static enum fbs_status read_var_attribute(struct fbs_parser *parser, struct fbs_word name,
                                          double slots[FBS_VARIABLE_SLOTS])
{
    bool is_keep = fbs_word_is(name, "keep");

    if (fbs_word_is(name, "ease"))
        return read_ease(parser, &slots[FBS_VARIABLE_EASE]);
    if (!is_keep && !fbs_word_is(name, "of")) {
        parser->suggestion = (struct fbs_suggestion){.wrong = name};
        fbs_suggest(&parser->suggestion, "ease");
        fbs_suggest(&parser->suggestion, "keep");
        fbs_suggest(&parser->suggestion, "of");
        return fbs_reject(parser, name.text, "unknown attribute '%.*s'", FBS_WORD(name));
    }
    if (!fbs_is_list(parser->program->schemas, parser->values[0].type))
        return fbs_reject(parser, name.text, "only a list takes the attribute '%.*s'",
                          FBS_WORD(name));
    return is_keep ? read_keep(parser, &slots[FBS_VARIABLE_KEEP])
                   : fbs_read_item_type(parser, &parser->values[0]);
}

static enum fbs_status read_var_attributes(struct fbs_parser *parser,
                                           double slots[FBS_VARIABLE_SLOTS])
{
    for (;;) {
        fbs_skip_separators(parser);

        struct fbs_word name = fbs_peek_attribute(parser, &parser->at);

        if (name.length == 0)
            return FBS_OK;
        FBS_TRY(read_var_attribute(parser, name, slots));
    }
}

/* A string, list or record gets two places: one for its value, and one for the value before. */
static enum fbs_status add_variable_slots(struct fbs_parser *parser, struct fbs_value *value,
                                          double slots[FBS_VARIABLE_SLOTS])
{
    struct fbs_value second = *value;
    uint32_t slot;

    if (value->type == FBS_TYPE_STRING) {
        if (!value->literal)
            FBS_TRY(own_string(parser, value));
        FBS_TRY(own_string(parser, &second));
    } else if (fbs_is_compound(value->type)) {
        FBS_TRY(own_data(parser, value, slots[FBS_VARIABLE_KEEP]));
        FBS_TRY(own_data(parser, &second, slots[FBS_VARIABLE_KEEP]));
    }
    slots[FBS_VARIABLE_TARGET] = slots[FBS_VARIABLE_OLD] = value->constant;
    slots[FBS_VARIABLE_FROM] = second.constant;
    slots[FBS_VARIABLE_EASED_AT] = -INFINITY;
    FBS_TRY(fbs_add_slot(parser, value->constant, &value->slot));
    for (int i = 1; i < FBS_VARIABLE_SLOTS; i++)
        FBS_TRY(fbs_add_slot(parser, slots[i], &slot));
    if (slots[FBS_VARIABLE_EASE] > 0 && fbs_is_interpolated(value->type))
        return fbs_emit_easing(parser, FBS_OP_EASE, value);
    return FBS_OK;
}

enum fbs_status fbs_read_var(struct fbs_parser *parser)
{
    struct fbs_program *program = parser->program;
    struct fbs_word name;
    double slots[FBS_VARIABLE_SLOTS] = {0};

    FBS_TRY(read_binding(parser, "var", &name));
    FBS_TRY(read_var_attributes(parser, slots));

    struct fbs_value *value = &parser->values[0];

    FBS_TRY(fbs_require_constant(parser, value));
    if (value->type == FBS_TYPE_PAINT)
        return fbs_reject(parser, value->at,
                          "a var holds a number, a colour or a string, or a list or record");
    if (!isfinite(value->constant))
        return fbs_reject(parser, value->at, "this value is not finite");
    if (fbs_names_find(&program->variables, name))
        return fbs_reject(parser, name.text, "the var '%.*s' is already declared", FBS_WORD(name));
    FBS_TRY(add_variable_slots(parser, value, slots));
    value->variable = true;
    FBS_TRY(fbs_names_push(&program->variables, name, value));
    return fbs_declare(parser, name, value);
}
