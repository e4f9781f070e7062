#include "scene/compile/font_list.h"

#include <string.h>

#include "base/feature.h"
#include "base/file_name.h"
#include "scene/compile/emit.h"
#include "scene/compile/expression.h"
#include "scene/compile/fonts.h"
#include "scene/compile/lexer.h"
#include "scene/compile/types.h"

static bool starts_with_list_or_record(const struct fbs_parser *parser)
{
    const struct fbs_value *named = fbs_names_find(&parser->scope->names, fbs_word_at(parser->at));

    return FBS_WITH_LISTS && named && fbs_is_compound(named->type);
}

/*
 * A name needs no quotes if it has a '.' or '/', which tells it from that of a `let`. If it is
 * computed, `value` gets its slot, and `name` is left alone.
 */
static enum fbs_status read_file_name(struct fbs_parser *parser, const char **name,
                                      struct fbs_value *value)
{
    size_t length = strcspn(parser->at, " \t\n,{}\"()");

    if (strcspn(parser->at, "./") < length && !starts_with_list_or_record(parser)) {
        parser->scratch.size = 0;
        FBS_TRY(fbs_buffer_add(&parser->scratch, parser->at, length));
        parser->at += length;
        *name = parser->scratch.bytes;
        return FBS_OK;
    }

    enum fbs_status status = fbs_read_operand(parser, value);

    if (status != FBS_OK && parser->suggestion.wrong.length) {
        fbs_suggest(&parser->suggestion, "builtin");
        fbs_suggest(&parser->suggestion, "pixel");
    }
    FBS_TRY(status);
    FBS_TRY(fbs_require_type(parser, value, FBS_TYPE_STRING));
    if (!value->slot)
        *name = parser->program->strings[(size_t)value->constant];
    return FBS_OK;
}

static enum fbs_status read_font(struct fbs_parser *parser, struct fbs_text_attribute *font)
{
    struct fbs_value arguments[2] = {{.constant = FBS_FIRST_COMPUTED_FONT}};
    const char *name = "builtin";

    fbs_skip_blanks(parser);

    const char *at = parser->at;
    struct fbs_word word = fbs_word_at(at);
    bool is_word = !at[word.length] || !strchr("./-", at[word.length]);

    *font = (struct fbs_text_attribute){.named = true};
    if (is_word && !fbs_names_find(&parser->scope->names, word) && fbs_accept_word(parser, "pixel"))
        return fbs_use_font(parser, NULL, true, at, &font->constant);
    if (!is_word || !fbs_accept_word(parser, name))
        FBS_TRY(read_file_name(parser, &name, &arguments[1]));
    if (arguments[1].slot) {
        FBS_TRY(fbs_emit_function(parser, FBS_OP_COMPUTE, FBS_FN_SUBTRACT, arguments, 2));
        font->slot = arguments[0].slot;
        font->computed = true;
        return FBS_OK;
    }
    if (strcmp(name, "builtin") == 0)
        return fbs_use_font(parser, NULL, false, at, &font->constant);
    /* Elsewhere this constant names a file, as it did in release 0.1.0. */
    if (parser->call && strcmp(name, "pixel") == 0)
        return fbs_use_font(parser, NULL, true, at, &font->constant);

    char *path = fbs_resolve_path(parser->file.name, name);
    enum fbs_status status =
        path ? fbs_use_font(parser, path, false, at, &font->constant) : FBS_ERROR_MEMORY;

    free(path);
    return status;
}

/* A comma may also part one attribute from the next. */
static bool accept_comma(struct fbs_parser *parser)
{
    const char *value;

    fbs_skip_blanks(parser);
    if (*parser->at != ',')
        return false;
    fbs_skip_separators(parser);
    return !fbs_at_end(parser) && fbs_peek_attribute(parser, &value).length == 0;
}

enum fbs_status fbs_read_fonts(struct fbs_parser *parser, struct fbs_text_attribute *attributes)
{
    size_t count = 0;
    bool computed = false;

    for (size_t i = FBS_TEXT_FAMILY; i <= FBS_TEXT_FONT_POSITION; i++)
        attributes[i] = (struct fbs_text_attribute){FBS_TEXT_ABSENT, .named = true};
    do {
        if (count == FBS_MAX_LISTED_FONTS)
            return fbs_reject(parser, parser->at, "the list is over the limit of %d fonts",
                              FBS_MAX_LISTED_FONTS);
        FBS_TRY(read_font(parser, &attributes[FBS_TEXT_FONT + count]));
        computed |= attributes[FBS_TEXT_FONT + count++].computed;
    } while (accept_comma(parser));
    /* Otherwise equal texts of different statements can share a layout. */
    if (computed)
        attributes[FBS_TEXT_FONT_POSITION].constant = fbs_position_of(parser, parser->keyword.text);
    return FBS_OK;
}
