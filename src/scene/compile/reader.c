#include "scene/compile/reader.h"

#include <string.h>

#include "base/file_name.h"
#include "scene/compile/blocks.h"
#include "scene/compile/components.h"
#include "scene/compile/declarations.h"
#include "scene/compile/emit.h"
#include "scene/compile/handlers.h"
#include "scene/compile/images.h"
#include "scene/compile/input.h"
#include "scene/compile/lexer.h"
#include "scene/compile/paints.h"
#include "scene/compile/plot.h"
#include "scene/compile/qr.h"
#include "scene/compile/records.h"
#include "scene/compile/shapes.h"
#include "scene/compile/strings.h"
#include "scene/compile/target_names.h"
#include "scene/compile/text.h"

#define MAX_ERRORS 1000
#define STATEMENT_NANOSECONDS 1000

/* What an include costs at least, so that a tree of tiny ones soon reaches the limit too. */
#define MIN_INCLUDE_BYTES 4096

static enum fbs_status read_include(struct fbs_parser *parser);
static enum fbs_status read_call(struct fbs_parser *parser, const struct fbs_value *component);

static const struct statement {
    const char *name;
    enum fbs_status (*read)(struct fbs_parser *parser);
    bool opens_block;
} statements[] = {
    {"group", fbs_read_group, true},        {"clip", fbs_read_clip, true},
    {"layer", fbs_read_layer, true},        {"viewport", fbs_read_viewport, true},
    {"repeat", fbs_read_repeat, true},      {"if", fbs_read_if, true},
    {"let", fbs_read_let, false},           {"var", fbs_read_var, false},
    {"def", fbs_read_def, false},           {"record", fbs_read_record, false},
    {"on", fbs_read_handler, false},        {"plot", fbs_read_plot, false},
    {"style", fbs_read_style, false},       {"triangle", fbs_read_triangle, false},
    {"flood", fbs_read_flood, false},       {"text", fbs_read_text_statement, false},
    {"image", fbs_read_image, false},       {"qr", fbs_read_qr, false},
    {"gradient", fbs_read_gradient, false}, {"pattern", fbs_read_pattern, false},
    {"size", fbs_read_size, false},         {"background", fbs_read_background, false},
    {"include", read_include, false},       {"fbscene", fbs_read_version, false},
};

/* Counts the error, and gives its message to the caller. */
static void record_error(struct fbs_parser *parser, enum fbs_status status)
{
    const struct fbs_scene_source *origin = parser->origin;
    const char *message = fbs_error_message();

    if (parser->errors++ == 0) {
        parser->first_status = status;
        memcpy(parser->first_message, message, strlen(message) + 1);
    }
    if (origin->on_error)
        origin->on_error(message, origin->context);
    if (!origin->on_error || status == FBS_ERROR_MEMORY || status == FBS_ERROR_LIMIT) {
        parser->stopped = true;
    } else if (parser->errors == MAX_ERRORS) {
        origin->on_error("stopped at the limit of 1000 errors", origin->context);
        parser->stopped = true;
    }
}

static void report(struct fbs_parser *parser, enum fbs_status status)
{
    struct fbs_word nearest = parser->suggestion.best;

    if (!parser->already_reported) {
        fbs_locate_error(
            &parser->program->sources, &parser->file.cursor,
            fbs_position_of(parser, parser->error_at ? parser->error_at : parser->keyword.text));
        if (nearest.length)
            fbs_set_error("%s\ndid you mean '%.*s'?", fbs_error_message(), FBS_WORD(nearest));
        for (const struct fbs_call *call = parser->call; call; call = call->outer)
            fbs_note_call(&parser->program->sources, call->position, "\n");
        record_error(parser, status);
    }
    parser->error_at = NULL;
    parser->suggestion = (struct fbs_suggestion){0};
    parser->already_reported = false;
}

static enum fbs_status reject_keyword(struct fbs_parser *parser)
{
    struct fbs_word keyword = parser->keyword;

    parser->at = keyword.text;
    if (!fbs_is_letter(*keyword.text))
        return fbs_expected(parser, "a statement");
    if (fbs_word_is(keyword, "else"))
        return fbs_reject(parser, keyword.text, "else must follow its if's '}' on the same line");
    for (const struct fbs_call *call = parser->call; call; call = call->outer)
        if (fbs_words_equal(call->name, keyword))
            return fbs_reject(parser, keyword.text, "the component '%.*s' cannot call itself",
                              FBS_WORD(keyword));
    parser->suggestion = (struct fbs_suggestion){.wrong = keyword};
    fbs_names_suggest(&parser->scope->components, &parser->suggestion);
    fbs_suggest_shapes(&parser->suggestion);
    for (size_t i = 0; i < FBS_COUNT(statements); i++)
        fbs_suggest(&parser->suggestion, statements[i].name);
    return fbs_reject(parser, keyword.text, "unknown statement '%.*s'", FBS_WORD(keyword));
}

static enum fbs_status check_statement_end(struct fbs_parser *parser)
{
    fbs_skip_separators(parser);
    if (fbs_is_line_end(*parser->at) || *parser->at == '}')
        return FBS_OK;
    return fbs_expected(parser, "the end of the statement");
}

static enum fbs_status read_statement(struct fbs_parser *parser)
{
    int depth = parser->depth;

    parser->keyword = fbs_word_at(parser->at);
    parser->value_count = 0;
    if (*parser->at == '}') {
        FBS_TRY(fbs_read_block_end(parser));
        return parser->depth < depth ? check_statement_end(parser) : FBS_OK;
    }
    parser->at += parser->keyword.length;

    const struct fbs_names *components = &parser->scope->components;
    const struct fbs_value *component =
        components->count ? fbs_names_find(components, parser->keyword) : NULL;

    if (component) {
        FBS_TRY(read_call(parser, component));
        return check_statement_end(parser);
    }

    const struct fbs_shape_syntax *shape = fbs_find_shape(parser->keyword);

    if (shape) {
        FBS_TRY(fbs_read_shape(parser, shape));
        return check_statement_end(parser);
    }
    for (size_t i = 0; i < FBS_COUNT(statements); i++) {
        if (fbs_word_is(parser->keyword, statements[i].name)) {
            FBS_TRY(statements[i].read(parser));
            return statements[i].opens_block ? FBS_OK : check_statement_end(parser);
        }
    }
    return reject_keyword(parser);
}

/* Keeps the braces and the name of a statement that failed, so that no errors follow from it. */
static enum fbs_status recover(struct fbs_parser *parser, const char *start, int depth_before)
{
    static const struct fbs_value broken = {.type = FBS_TYPE_BROKEN};

    parser->at = start;

    int opened = fbs_skip_statement(parser);

    /* The body of a component makes no sense without its parameters. */
    for (; opened > 0 && fbs_word_is(fbs_word_at(start), "def"); opened--)
        fbs_skip_block(parser);

    int depth = depth_before + opened;

    while (parser->depth > depth && parser->depth > parser->file.outer_blocks)
        fbs_pop_block(parser);
    while (parser->depth < depth)
        FBS_TRY(fbs_push_block(parser, FBS_BLOCK_BROKEN, 0, start));
    return parser->declaring.length ? fbs_declare(parser, parser->declaring, &broken) : FBS_OK;
}

static bool is_cancelled(struct fbs_parser *parser)
{
    struct fbs_cancel_check *cancel = parser->origin->cancel;

    if (!cancel || !fbs_cancel_requested(cancel, STATEMENT_NANOSECONDS))
        return false;
    record_error(parser, fbs_fail(FBS_ERROR_INTERRUPTED, "reading the scene was interrupted"));
    parser->stopped = true;
    return true;
}

static void read_statements(struct fbs_parser *parser)
{
    while (!parser->stopped && !is_cancelled(parser)) {
        while (*parser->at == '\n')
            parser->at++;
        fbs_skip_blanks(parser);
        if (*parser->at == '#')
            parser->at += strcspn(parser->at, "\n");
        if (*parser->at == '\0' || (parser->file.end && parser->at >= parser->file.end))
            return;
        if (*parser->at == '\n')
            continue;

        const char *start = parser->at;
        int depth = parser->depth;
        enum fbs_status status = read_statement(parser);

        if (status == FBS_OK) {
            if (parser->braced.count > parser->braced.warned)
                fbs_warn_of_braces(parser);
            continue;
        }
        parser->braced.count = parser->braced.warned;
        report(parser, status);
        if (!parser->stopped && (status = recover(parser, start, depth)) != FBS_OK)
            report(parser, status);
    }
}

static void close_open_blocks(struct fbs_parser *parser)
{
    for (; parser->depth > parser->file.outer_blocks; fbs_pop_block(parser)) {
        const struct fbs_block *block = &parser->blocks[parser->depth - 1];

        if (!parser->stopped && block->kind != FBS_BLOCK_BROKEN)
            report(parser, fbs_reject(parser, block->brace, "unclosed block: this '{' has no '}'"));
    }
}

/* The errors of the body are reported here, and not returned. */
static enum fbs_status read_call(struct fbs_parser *parser, const struct fbs_value *component)
{
    struct fbs_call call;

    FBS_TRY(fbs_begin_call(parser, component, &call));
    read_statements(parser);
    close_open_blocks(parser);

    enum fbs_status status = fbs_end_call(parser, &call);

    /* Or each call round one that is over a limit would report that again. */
    parser->already_reported = parser->stopped;
    return parser->stopped ? FBS_ERROR_SYNTAX : status;
}

/* Takes over `text`. The statements' own errors are reported here, and not returned. */
static enum fbs_status read_text(struct fbs_parser *parser, const char *name, struct fbs_text text)
{
    struct fbs_sources *sources = &parser->program->sources;
    struct fbs_file outer = parser->file;
    struct fbs_word keyword = parser->keyword;
    const char *resume = parser->at;

    parser->program->used.source_bytes +=
        outer.depth > 0 && text.size < MIN_INCLUDE_BYTES ? MIN_INCLUDE_BYTES : text.size;

    enum fbs_status status = fbs_decode_scene(&text);

    if (status != FBS_OK) {
        free(text.bytes);
        return fbs_fail(status, outer.depth ? "%s: %s" : "%s:1:1: error: %s", name,
                        fbs_error_message());
    }
    FBS_TRY(fbs_sources_add(sources, name, text));

    const struct fbs_source *source = &sources->list[sources->count - 1];

    parser->file = (struct fbs_file){
        source->name, text.bytes, source->first_position, outer.depth + 1, parser->depth,
        {0},          NULL};
    parser->program->used.positions = source->first_position + text.size + 1;
    parser->at = text.bytes;
    read_statements(parser);
    close_open_blocks(parser);
    parser->file = outer;
    parser->keyword = keyword;
    parser->at = resume;
    return FBS_OK;
}

static size_t bytes_left(const struct fbs_program *program)
{
    size_t used = program->used.source_bytes;

    return used < FBS_MAX_SCENE_BYTES ? FBS_MAX_SCENE_BYTES - used : 0;
}

static enum fbs_status read_file(struct fbs_parser *parser, const char *path, bool regular_only)
{
    struct fbs_text text;

    FBS_TRY(fbs_add_file(parser, path));
    FBS_TRY(fbs_read_text(path, regular_only, bytes_left(parser->program), &text));
    /* It is a valid scene, but more likely what a failed copy or a power cut has left. */
    if (text.size == 0 && parser->file.depth == 0) {
        fbs_set_error("%s is empty, so only the background is drawn", path);
        fbs_escape_error();
        fbs_warn("%s", fbs_error_message());
    }
    return read_text(parser, path, text);
}

static enum fbs_status read_include(struct fbs_parser *parser)
{
    fbs_skip_separators(parser);

    const char *quote = parser->at;

    FBS_TRY(fbs_read_string(parser, "a file name in quotes"));
    if (parser->file.depth > FBS_MAX_INCLUDE_DEPTH)
        return fbs_fail(FBS_ERROR_LIMIT,
                        "includes are over the limit of %d deep; does a file include itself?",
                        FBS_MAX_INCLUDE_DEPTH);

    char *path = fbs_resolve_path(parser->file.name, parser->string);
    enum fbs_status status = path ? read_file(parser, path, true) : FBS_ERROR_MEMORY;

    free(path);
    if (status != FBS_OK)
        parser->error_at = quote;
    return status;
}

static enum fbs_status read_origin(struct fbs_parser *parser)
{
    const struct fbs_scene_source *origin = parser->origin;
    struct fbs_text text;

    if (origin->text)
        FBS_TRY(fbs_copy_text(origin->text, origin->size, bytes_left(parser->program), &text));
    else if (origin->use_stdin)
        FBS_TRY(fbs_read_text(NULL, false, bytes_left(parser->program), &text));
    else
        return read_file(parser, origin->name, origin->regular_only);
    return read_text(parser, origin->name, text);
}

enum fbs_status fbs_compile(struct fbs_program *program, struct fbs_scope *scope,
                            struct fbs_image_store *images, const struct fbs_scene_source *origin,
                            bool appending)
{
    struct fbs_parser parser = {.program = program,
                                .scope = scope,
                                .images = images,
                                .origin = origin,
                                .appending = appending};
    enum fbs_status status = read_origin(&parser);

    if (status != FBS_OK) {
        fbs_escape_error();
        record_error(&parser, status);
    }
    fbs_warn_of_unknown_targets(&parser);
    free(parser.values);
    free(parser.string);
    free(parser.scratch.bytes);
    return parser.errors ? fbs_fail(parser.first_status, "%s", parser.first_message) : FBS_OK;
}
