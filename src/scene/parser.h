/*
 * The reader, which compiles a scene in one pass. A function that fails leaves only the cause in
 * the error message; the loop over statements adds the place, reports it, and goes on.
 */
#ifndef FBS_SCENE_PARSER_H
#define FBS_SCENE_PARSER_H

#include "base/memory.h"
#include "scene/functions.h"
#include "scene/program.h"

/* Keeps what the largest scene is compiled into well within a gibibyte. */
#define FBS_MAX_PROGRAM_BYTES ((size_t)384 * 1024 * 1024)

#define FBS_RECENT_LOOKS 256

enum fbs_block_kind {
    FBS_BLOCK_SCOPE, /* nothing happens at its end */
    FBS_BLOCK_SAVED,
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
    size_t names;
    struct fbs_defaults defaults; /* those outside it */
};

/* The file being read. */
struct fbs_file {
    const char *name, *text;
    uint32_t first_place;
    int depth;        /* of includes */
    int outer_blocks; /* those that were open before it, which it may not close */
};

struct fbs_parser {
    struct fbs_scene *scene;
    const struct fbs_scene_source *origin;
    bool appending;
    struct fbs_file file;
    const char *at;

    /* The statement being read. */
    struct fbs_word keyword;
    struct fbs_word declaring;
    struct fbs_value *values;
    size_t value_count, value_capacity;
    char *string; /* the latest that fbs_read_string() read */
    size_t string_capacity;
    int expression_depth;

    struct fbs_block blocks[FBS_MAX_NESTING];
    int depth;
    uint32_t recent_looks[FBS_RECENT_LOOKS];

    /* The error on its way to being reported. */
    const char *error_at;
    struct fbs_suggestion suggestion;
    bool already_reported;

    size_t image_bytes; /* that the cancel check has been told of */
    int errors;
    bool stopped;
    enum fbs_status first_status;
    char first_message[FBS_MESSAGE_SIZE];
};

/* Fails, with the caret at `where`. */
#define fbs_reject(parser, where, ...)                                                             \
    ((parser)->error_at = (where), fbs_fail(FBS_ERROR_SYNTAX, __VA_ARGS__))

static inline uint32_t fbs_place_of(const struct fbs_parser *parser, const char *at)
{
    return parser->file.first_place + (uint32_t)(at - parser->file.text);
}

/* reader.c */

/* Adds the statements of `origin` to the scene. After a failure, some of them may be there. */
enum fbs_status fbs_read_scene(struct fbs_scene *scene, const struct fbs_scene_source *origin,
                               bool appending);

/* Tells whoever asked that this file is about to be opened. */
void fbs_announce_file(const struct fbs_parser *parser, const char *path);

/* The same, and adds it to the scene's files. */
enum fbs_status fbs_note_file(struct fbs_parser *parser, const char *path);

/* lexer.c */

/* Passes blanks, continued line ends and a comment. */
void fbs_skip_blanks(struct fbs_parser *parser);

/* The same, and commas. */
void fbs_skip_separators(struct fbs_parser *parser);

/* Whether a statement's values and attributes end here. */
static inline bool fbs_at_end(const struct fbs_parser *parser)
{
    return fbs_is_line_end(*parser->at) || *parser->at == '{' || *parser->at == '}';
}

/* If `name=` is next, the name, and where its value is. Otherwise an empty word. */
struct fbs_word fbs_peek_attribute(const struct fbs_parser *parser, const char **value);

/* Passes the next word if it is `keyword`. */
bool fbs_accept_word(struct fbs_parser *parser, const char *keyword);

/* Reads the name that the statement declares. */
enum fbs_status fbs_read_new_name(struct fbs_parser *parser, struct fbs_word *name);

/* Reads one of `words`, which ends with NULL. `what` names them in the message. */
enum fbs_status fbs_read_choice(struct fbs_parser *parser, const char *what,
                                const char *const *words, int *choice);

/* Reads a quoted string into `parser->string`. */
enum fbs_status fbs_read_string(struct fbs_parser *parser, const char *what);

/* Where the byte at `offset` of what was read from the string at `quote` is written. */
const char *fbs_place_in_string(const char *quote, size_t offset);

/* Fails with "expected `what`", and says what is there instead. */
__attribute__((cold)) void fbs_set_expected(struct fbs_parser *parser, const char *what);
#define fbs_expected(parser, what) (fbs_set_expected(parser, what), FBS_ERROR_SYNTAX)

/* Past the next line that does not end in a backslash. Quick, but it may pass over a statement. */
const char *fbs_next_statement(const char *at);

/* Goes to the statement's end from its start. Returns how many more `{` than `}` it holds. */
int fbs_skip_statement(struct fbs_parser *parser);

/* emit.c */

/* Refuses a scene that has outgrown FBS_MAX_PROGRAM_BYTES, or would with `more`. */
enum fbs_status fbs_check_program_size(const struct fbs_parser *parser, size_t more);

/* The same, for bytes that the scene keeps outside its own arrays. */
enum fbs_status fbs_count_data(struct fbs_parser *parser, size_t bytes);

enum fbs_status fbs_add_slot(struct fbs_parser *parser, double value, uint32_t *slot);

/* Gives a constant a slot too. */
enum fbs_status fbs_slot_of(struct fbs_parser *parser, const struct fbs_value *value,
                            uint32_t *slot);

/* Adds `parser->string` to the scene's strings. */
enum fbs_status fbs_add_string(struct fbs_parser *parser, struct fbs_value *value);

enum fbs_status fbs_add_look(struct fbs_parser *parser, const struct fbs_look *look,
                             uint32_t *index);

/* Adds an instruction that has no numbers. */
enum fbs_status fbs_emit(struct fbs_parser *parser, const struct fbs_instruction *instruction);

/* Adds an instruction that has a place, a target and a slot. `offset` may be NULL. */
enum fbs_status fbs_emit_flow(struct fbs_parser *parser, enum fbs_op op, uint32_t slot,
                              uint32_t *offset);

/* Makes the jump at `offset` go to whatever is added next. */
void fbs_land_jump(struct fbs_parser *parser, uint32_t offset);

/*
 * Adds a statement whose numbers are the parser's values from `first` on, and takes those off.
 * The pointer is good until the next instruction is added.
 */
enum fbs_status fbs_emit_statement(struct fbs_parser *parser, enum fbs_op op, size_t first,
                                   struct fbs_instruction **statement);

/* Replaces `arguments[0]` with the function of `count` (1 to 3) of them, now if it can. */
enum fbs_status fbs_emit_function(struct fbs_parser *parser, enum fbs_op op,
                                  enum fbs_function function, struct fbs_value *arguments,
                                  int count);

/* expression.c */

/* Reads a literal, a name, a call or an expression in parentheses. */
enum fbs_status fbs_read_operand(struct fbs_parser *parser, struct fbs_value *value);

enum fbs_status fbs_read_expression(struct fbs_parser *parser, struct fbs_value *value);

/* operands.c */

enum fbs_status fbs_read_literal(struct fbs_parser *parser, struct fbs_value *value);

/* Reads a name or, where `(` follows it at once, a call. */
enum fbs_status fbs_read_named(struct fbs_parser *parser, struct fbs_value *value);

/* values.c */

/* A colour will do for a paint. */
enum fbs_status fbs_require_type(struct fbs_parser *parser, const struct fbs_value *value,
                                 enum fbs_type type);

/* Only a literal is refused: what is computed is dealt with when it is drawn. */
enum fbs_status fbs_require_range(struct fbs_parser *parser, const struct fbs_value *value,
                                  const char *what, double low, double high);

enum fbs_status fbs_require_constant(struct fbs_parser *parser, const struct fbs_value *value);

/* Adds to the parser's values, up to the statement's end or its next attribute. */
enum fbs_status fbs_read_values(struct fbs_parser *parser);

/* Adds a number that was not written. */
enum fbs_status fbs_push_number(struct fbs_parser *parser, double number);

/*
 * Checks the values from `first` on against `types`, a letter for each: n for a number, s for a
 * size, which is not negative, f for a fraction, c for a colour, p for a paint, q for a string and
 * a for any. Then come any number of rounds of `repeated`. `usage` shows `name`'s values in the
 * message.
 */
struct fbs_signature {
    const char *types, *repeated, *usage;
};

enum fbs_status fbs_check_values(struct fbs_parser *parser, size_t first, const char *name,
                                 const struct fbs_signature *signature);

/* Reads a statement's values, and checks them. */
enum fbs_status fbs_read_signature(struct fbs_parser *parser, const char *name,
                                   const struct fbs_signature *signature);

/* attributes.c */

/* The sets of attributes that a statement may take. */
enum {
    FBS_TAKES_STYLE = 1 << 0,
    FBS_TAKES_RULE = 1 << 1,
    FBS_TAKES_AA = 1 << 2,
    FBS_TAKES_RADIUS = 1 << 3,
    FBS_TAKES_ANGLE = 1 << 4,
    FBS_TAKES_FLOOD = 1 << 5,
    FBS_TAKES_GROUP = 1 << 6,
    FBS_TAKES_WINDOW = 1 << 7,
    FBS_TAKES_FIT = 1 << 8,
    FBS_TAKES_LETTERING = 1 << 9,
};

/*
 * Reads attributes up to the statement's end. Those of style change `defaults`. The others replace
 * some of the parser's values, where the caller has put what they are if absent.
 */
enum fbs_status fbs_read_attributes(struct fbs_parser *parser, unsigned takes,
                                    struct fbs_defaults *defaults);

/* shapes.c */

struct fbs_shape_syntax {
    const char *name;
    enum fbs_shape_kind kind;
    unsigned takes;
    struct fbs_signature signature;
};

/* NULL if `word` is no shape. */
const struct fbs_shape_syntax *fbs_find_shape(struct fbs_word word);

void fbs_suggest_shapes(struct fbs_suggestion *suggestion);

/* Refuses a file that plainly holds too many shapes, without the seconds that reading them takes.
 */
enum fbs_status fbs_foresee_shapes(struct fbs_parser *parser);

/* Reads a shape's values, then its own attributes and those of `takes`. */
enum fbs_status fbs_read_geometry(struct fbs_parser *parser, const struct fbs_shape_syntax *shape,
                                  unsigned takes, struct fbs_defaults *defaults);

/* Adds a statement that draws, from the parser's values. */
enum fbs_status fbs_emit_drawing(struct fbs_parser *parser, enum fbs_op op,
                                 enum fbs_shape_kind kind, struct fbs_defaults *defaults);

enum fbs_status fbs_read_shape(struct fbs_parser *parser, const struct fbs_shape_syntax *shape);
enum fbs_status fbs_read_triangle(struct fbs_parser *parser);
enum fbs_status fbs_read_flood(struct fbs_parser *parser);

/* images.c */

/* `name` is a template that never changes. The caller must retain the image to keep it. */
enum fbs_status fbs_load_constant_image(struct fbs_parser *parser, const struct fbs_value *name,
                                        struct fbs_image **image);

enum fbs_status fbs_read_image(struct fbs_parser *parser);

/* fonts.c */

/* Gives the index of the font at `path`, or of the built-in one. `at` is NULL for the default. */
enum fbs_status fbs_use_font(struct fbs_parser *parser, const char *path, const char *at,
                             double *index);

/* Reads what follows `font=`. */
enum fbs_status fbs_read_font(struct fbs_parser *parser, double *index);

/* text.c */

enum fbs_status fbs_read_text_statement(struct fbs_parser *parser);

/* paints.c */

enum fbs_status fbs_read_gradient(struct fbs_parser *parser);
enum fbs_status fbs_read_pattern(struct fbs_parser *parser);

/* blocks.c */

enum fbs_status fbs_read_group(struct fbs_parser *parser);
enum fbs_status fbs_read_clip(struct fbs_parser *parser);
enum fbs_status fbs_read_viewport(struct fbs_parser *parser);
enum fbs_status fbs_read_repeat(struct fbs_parser *parser);
enum fbs_status fbs_read_if(struct fbs_parser *parser);

/* Reads a `}`, and the `else` that may follow it. */
enum fbs_status fbs_read_block_end(struct fbs_parser *parser);

enum fbs_status fbs_push_block(struct fbs_parser *parser, enum fbs_block_kind kind, uint32_t opener,
                               const char *brace);
void fbs_pop_block(struct fbs_parser *parser);

/* declarations.c */

enum fbs_status fbs_declare(struct fbs_parser *parser, struct fbs_word name,
                            const struct fbs_value *value);

enum fbs_status fbs_read_version(struct fbs_parser *parser);
enum fbs_status fbs_read_size(struct fbs_parser *parser);
enum fbs_status fbs_read_background(struct fbs_parser *parser);
enum fbs_status fbs_read_style(struct fbs_parser *parser);
enum fbs_status fbs_read_var(struct fbs_parser *parser);
enum fbs_status fbs_read_let(struct fbs_parser *parser);

#endif
