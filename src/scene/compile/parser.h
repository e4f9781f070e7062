/*
 * The state of the compiler, which reads a scene and emits its program in one pass.
 *
 * Throughout scene/compile/, a function that fails leaves only the cause in the error message, and
 * may set `error_at`. The loop in reader.c adds the file, line and caret, reports it, and goes on.
 */
#ifndef FBS_SCENE_COMPILE_PARSER_H
#define FBS_SCENE_COMPILE_PARSER_H

#include "base/buffer.h"
#include "base/memory.h"
#include "scene/compile/scope.h"
#include "scene/images/store.h"
#include "scene/origin.h"

#define FBS_RECENT_STYLES 256

enum fbs_block_kind {
    FBS_BLOCK_SCOPE, /* nothing happens at its end */
    FBS_BLOCK_SAVED, /* its end restores the canvas */
    FBS_BLOCK_REPEAT,
    FBS_BLOCK_IF,
    FBS_BLOCK_ELSE,
    FBS_BLOCK_BROKEN, /* its statement failed */
};

struct fbs_block {
    enum fbs_block_kind kind;
    const char *brace;
    uint32_t opener; /* the offset of the instruction that jumps to its end */
    uint32_t exits;  /* the latest jump out of an earlier branch, whose target is the one before */
    size_t names;    /* how many are in scope outside it */
    size_t components;
    struct fbs_defaults defaults; /* those outside it */
};

/* The file being read. */
struct fbs_file {
    const char *name, *text;
    uint32_t first_position;
    int depth;        /* of includes */
    int outer_blocks; /* those that were open before it, which it may not close */
    struct fbs_line_cursor cursor;
    const char *end; /* of the body of the component that is being read, or NULL */
};

/* Strings that hold a `{name}`: first those that were warned of, then the present statement's. */
struct fbs_braced_strings {
    struct fbs_braced_string {
        uint32_t position, index;
        size_t segments_before;
    } list[20];
    size_t warned, count;
};

/* The constant names that `tap=` gives, and those that are used, with a position as the slot. */
struct fbs_target_names {
    struct fbs_names given, used;
    bool any_computed; /* so a target may have any name */
};

struct fbs_parser {
    struct fbs_program *program;
    struct fbs_scope *scope;
    struct fbs_image_store *images;
    const struct fbs_scene_source *origin;
    bool appending;
    struct fbs_file file;
    const struct fbs_call *call; /* the innermost, or NULL */
    const char *at;

    /* The statement being read. */
    struct fbs_word keyword;
    struct fbs_word declaring; /* a new name that is not yet in scope */
    struct fbs_value *values;
    size_t value_count, value_capacity;
    char *string; /* the latest that fbs_read_string() read */
    size_t string_capacity;
    struct fbs_buffer scratch;
    int expression_depth;
    bool in_template;
    struct fbs_braced_strings braced;

    struct fbs_target_names targets;

    struct fbs_block blocks[FBS_MAX_NESTING];
    int depth;
    uint32_t recent_styles[FBS_RECENT_STYLES]; /* indexes, by hash, to find a style again */

    /* The error on its way to being reported. */
    const char *error_at;
    struct fbs_suggestion suggestion;
    bool already_reported;

    int errors;
    bool stopped;
    enum fbs_status first_status;
    char first_message[FBS_MESSAGE_SIZE];
};

/* The parser of whole expressions, for the parsers of their parts to call back. */
typedef enum fbs_status fbs_expression_reader(struct fbs_parser *parser, struct fbs_value *value);

/* Fails, with the caret at `where`. */
#define fbs_reject(parser, where, ...)                                                             \
    ((parser)->error_at = (where), fbs_fail(FBS_ERROR_SYNTAX, __VA_ARGS__))

static inline uint32_t fbs_position_of(const struct fbs_parser *parser, const char *at)
{
    return parser->file.first_position + (uint32_t)(at - parser->file.text);
}

/* Tells the caller, through its `on_file`, that this file is about to be opened. */
static inline void fbs_report_file(const struct fbs_parser *parser, const char *path)
{
    if (parser->origin->on_file)
        parser->origin->on_file(path, parser->origin->context);
}

#endif
