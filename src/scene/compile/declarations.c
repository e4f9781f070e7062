#include "scene/compile/declarations.h"

#include <string.h>

#include "scene/compile/arguments.h"
#include "scene/compile/attributes.h"
#include "scene/compile/emit.h"
#include "scene/compile/lexer.h"
#include "scene/compile/types.h"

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
    return fbs_read_attributes(parser, FBS_TAKES_STYLE | FBS_TAKES_TEXT | FBS_TAKES_FILTER,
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
    return fbs_declare(parser, name, &parser->values[0]);
}

/* Setting a variable replaces its string, so it cannot share one with a `let`. */
static enum fbs_status own_string(struct fbs_parser *parser, struct fbs_value *value)
{
    const char *shared = parser->program->strings[(size_t)value->constant];
    size_t size = strlen(shared) + 1;

    FBS_TRY(FBS_RESERVE(parser->string, parser->string_capacity, size));
    memcpy(parser->string, shared, size);
    return fbs_add_string(parser, value);
}

enum fbs_status fbs_read_var(struct fbs_parser *parser)
{
    struct fbs_program *program = parser->program;
    struct fbs_word name;
    uint32_t slot;

    FBS_TRY(read_binding(parser, "var", &name));

    struct fbs_value *value = &parser->values[0];

    FBS_TRY(fbs_require_constant(parser, value));
    if (value->type == FBS_TYPE_PAINT)
        return fbs_reject(parser, value->at, "a var holds a number, a colour or a string");
    if (!isfinite(value->constant))
        return fbs_reject(parser, value->at, "this value is not finite");
    if (fbs_names_find(&program->variables, name))
        return fbs_reject(parser, name.text, "the var '%.*s' is already declared", FBS_WORD(name));
    if (value->type == FBS_TYPE_STRING && !value->literal)
        FBS_TRY(own_string(parser, value));
    FBS_TRY(fbs_add_slot(parser, value->constant, &value->slot));
    for (int i = 1; i < FBS_VARIABLE_SLOTS; i++)
        FBS_TRY(fbs_add_slot(parser, 0, &slot));
    value->variable = true;
    FBS_TRY(fbs_names_push(&program->variables, name, value));
    return fbs_declare(parser, name, value);
}
