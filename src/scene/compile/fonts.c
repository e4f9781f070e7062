#include "scene/compile/fonts.h"

#include <string.h>
#include <unistd.h>

#include "base/file_name.h"
#include "scene/compile/emit.h"
#include "scene/compile/expression.h"
#include "scene/compile/lexer.h"
#include "scene/compile/types.h"

#define MAX_FONTS 64

static bool is_same_path(const char *a, const char *b)
{
    return a && b ? strcmp(a, b) == 0 : a == b;
}

/* A font that is missing, as it is early in a boot, should not cost the user the whole scene. */
static enum fbs_status load(struct fbs_parser *parser, const char *path, const char *at,
                            struct fbs_font **font)
{
    if (path && at)
        FBS_TRY(fbs_add_file(parser, path));

    enum fbs_status status = fbs_font_load(path, font);

    if (status == FBS_OK || status == FBS_ERROR_MEMORY || !path)
        return status;
    if (at && status != FBS_ERROR_UNSUPPORTED && access(path, F_OK) == 0) {
        parser->error_at = at;
        return status;
    }
    if (status != FBS_ERROR_UNSUPPORTED || !parser->scope->warned_of_freetype)
        fbs_warn_at(&parser->program->sources, &parser->file.cursor,
                    fbs_position_of(parser, at ? at : parser->keyword.text),
                    "the built-in font stands in");
    parser->scope->warned_of_freetype |= status == FBS_ERROR_UNSUPPORTED;
    return fbs_font_load(NULL, font);
}

enum fbs_status fbs_use_font(struct fbs_parser *parser, const char *path, const char *at,
                             double *index)
{
    struct fbs_program *program = parser->program;
    size_t found = 0;

    while (found < program->used.fonts && !is_same_path(program->fonts[found].path, path))
        found++;
    *index = (double)found;
    if (found < program->used.fonts)
        return FBS_OK;
    if (found == MAX_FONTS)
        return fbs_fail(FBS_ERROR_LIMIT, "the scene is over the limit of %d fonts", MAX_FONTS);
    FBS_TRY(FBS_RESERVE(program->fonts, program->capacity.fonts, found + 1));

    struct fbs_named_font *named = &program->fonts[found];

    named->path = path ? fbs_duplicate(path) : NULL;

    enum fbs_status status =
        path && !named->path ? FBS_ERROR_MEMORY : load(parser, path, at, &named->font);

    if (status == FBS_OK)
        program->used.fonts++;
    else
        free(named->path);
    return status;
}

/* A name needs no quotes if it has a '.' or '/', which tells it from that of a `let`. */
static enum fbs_status read_file_name(struct fbs_parser *parser, const char **name)
{
    size_t length = strcspn(parser->at, " \t\n,{}\"()");
    struct fbs_value value;

    if (strcspn(parser->at, "./") < length) {
        parser->scratch.size = 0;
        FBS_TRY(fbs_buffer_add(&parser->scratch, parser->at, length));
        parser->at += length;
        *name = parser->scratch.bytes;
        return FBS_OK;
    }

    enum fbs_status status = fbs_read_operand(parser, &value);

    if (status != FBS_OK && parser->suggestion.wrong.length)
        fbs_suggest(&parser->suggestion, "builtin");
    FBS_TRY(status);
    FBS_TRY(fbs_require_type(parser, &value, FBS_TYPE_STRING));
    FBS_TRY(fbs_require_constant(parser, &value));
    *name = parser->program->strings[(size_t)value.constant];
    return FBS_OK;
}

enum fbs_status fbs_read_font(struct fbs_parser *parser, double *index)
{
    const char *name = "builtin";

    fbs_skip_blanks(parser);

    const char *at = parser->at;
    char after = at[fbs_word_at(at).length];

    if (after == '.' || after == '/' || after == '-' || !fbs_accept_word(parser, name))
        FBS_TRY(read_file_name(parser, &name));
    if (strcmp(name, "builtin") == 0)
        return fbs_use_font(parser, NULL, at, index);

    char *path = fbs_resolve_path(parser->file.name, name);
    enum fbs_status status = path ? fbs_use_font(parser, path, at, index) : FBS_ERROR_MEMORY;

    free(path);
    return status;
}
