#include "scene/compile/blocks.h"

#include "base/feature.h"
#include "scene/compile/attributes.h"
#include "scene/compile/emit.h"
#include "scene/compile/lexer.h"
#include "scene/compile/shapes.h"
#include "scene/compile/types.h"

#define NO_JUMP UINT32_MAX

enum fbs_status fbs_push_block(struct fbs_parser *parser, enum fbs_block_kind kind, uint32_t opener,
                               const char *brace)
{
    if (parser->depth == FBS_MAX_NESTING) {
        parser->error_at = brace;
        return fbs_fail(FBS_ERROR_LIMIT, "the nesting of blocks is over the limit of %d",
                        FBS_MAX_NESTING);
    }
    parser->blocks[parser->depth++] =
        (struct fbs_block){.kind = kind,
                           .brace = brace,
                           .opener = opener,
                           .exits = NO_JUMP,
                           .names = parser->scope->names.count,
                           .components = parser->scope->components.count,
                           .defaults = parser->scope->defaults};
    return FBS_OK;
}

static void leave_scope(struct fbs_parser *parser, const struct fbs_block *block)
{
    fbs_names_truncate(&parser->scope->names, block->names);
    fbs_names_truncate(&parser->scope->components, block->components);
    parser->scope->defaults = block->defaults;
}

void fbs_pop_block(struct fbs_parser *parser)
{
    leave_scope(parser, &parser->blocks[--parser->depth]);
}

static enum fbs_status read_brace(struct fbs_parser *parser)
{
    fbs_skip_blanks(parser);
    if (*parser->at != '{')
        return fbs_expected(parser, "'{'");
    parser->at++;
    return FBS_OK;
}

static enum fbs_status open_block(struct fbs_parser *parser, enum fbs_block_kind kind,
                                  uint32_t opener)
{
    FBS_TRY(read_brace(parser));
    return fbs_push_block(parser, kind, opener, parser->at - 1);
}

/* Opens the block of a group, clip or viewport, whose numbers are the parser's values. */
static enum fbs_status open_saved(struct fbs_parser *parser, enum fbs_op op,
                                  const struct fbs_style *style, struct fbs_instruction **opener)
{
    struct fbs_program *program = parser->program;

    FBS_TRY(fbs_emit_statement(parser, op, 0, opener));
    FBS_TRY(fbs_push_block(parser, FBS_BLOCK_SAVED, (uint32_t)((char *)*opener - program->code),
                           parser->at));
    (*opener)->computed |= parser->scope->defaults.computed;
    (*opener)->clip.rule = style->rule;
    (*opener)->clip.crisp = style->crisp;
    return FBS_OK;
}

/* For a block that is already open. */
static enum fbs_status read_its_brace(struct fbs_parser *parser)
{
    enum fbs_status status = read_brace(parser);

    if (status == FBS_OK)
        parser->blocks[parser->depth - 1].brace = parser->at - 1;
    else
        fbs_pop_block(parser);
    return status;
}

static enum fbs_status open_group(struct fbs_parser *parser, bool is_layer)
{
    static const double identity[FBS_LAYER_NUMBERS] = {
        [FBS_LAYER_SHADOW + 2] = -1, [FBS_LAYER_SHADOW_COLOR] = 0x80000000,
        [FBS_GROUP_SCALE] = 1,       [FBS_GROUP_SCALE + 1] = 1,
        [FBS_GROUP_MATRIX] = 1,      [FBS_GROUP_MATRIX + 3] = 1,
        [FBS_GROUP_OPACITY] = 1};
    struct fbs_defaults defaults = parser->scope->defaults;
    struct fbs_instruction *group;
    bool changes_canvas = is_layer;

    for (size_t i = 0; i < (is_layer ? FBS_LAYER_NUMBERS : FBS_GROUP_NUMBERS); i++)
        FBS_TRY(fbs_push_number(parser, identity[i]));
    FBS_TRY(fbs_read_attributes(parser,
                                FBS_TAKES_STYLE | FBS_TAKES_TEXT | FBS_TAKES_FILTER |
                                    FBS_TAKES_PLOT | FBS_TAKES_GROUP |
                                    (is_layer ? FBS_TAKES_LAYER : 0),
                                &defaults));
    for (size_t i = 0; i < FBS_GROUP_NUMBERS; i++)
        changes_canvas |= parser->values[i].slot || parser->values[i].constant != identity[i];
    if (changes_canvas) {
        FBS_TRY(open_saved(parser, FBS_OP_GROUP, &defaults.style.base, &group));
        defaults.computed |= group->computed;
    } else {
        FBS_TRY(fbs_push_block(parser, FBS_BLOCK_SCOPE, 0, parser->at));
    }
    parser->scope->defaults = defaults;
    return FBS_OK;
}

enum fbs_status fbs_read_group(struct fbs_parser *parser)
{
    FBS_TRY(open_group(parser, false));
    return read_its_brace(parser);
}

enum fbs_status fbs_open_call_group(struct fbs_parser *parser)
{
    return open_group(parser, false);
}

enum fbs_status fbs_read_layer(struct fbs_parser *parser)
{
    FBS_NEEDS(LAYERS);
    FBS_TRY(open_group(parser, true));
    return read_its_brace(parser);
}

enum fbs_status fbs_read_clip(struct fbs_parser *parser)
{
    struct fbs_defaults defaults = parser->scope->defaults;
    struct fbs_instruction *clip;

    fbs_skip_separators(parser);

    struct fbs_word word = fbs_word_at(parser->at);
    const struct fbs_shape_syntax *shape = fbs_find_shape(word);

    if (!shape) {
        parser->suggestion = (struct fbs_suggestion){.wrong = word};
        fbs_suggest_shapes(&parser->suggestion);
    }
    if (!shape || shape->kind <= FBS_POLYLINE)
        return fbs_expected(parser, "a closed shape: polygon, rect, circle, ellipse, arc or path");
    parser->at += word.length;
    FBS_TRY(fbs_read_geometry(parser, shape, FBS_TAKES_RULE | FBS_TAKES_AA, &defaults));
    FBS_TRY(open_saved(parser, FBS_OP_CLIP, &defaults.style.base, &clip));
    clip->kind = (uint8_t)shape->kind;
    return read_its_brace(parser);
}

enum fbs_status fbs_read_viewport(struct fbs_parser *parser)
{
    static const struct fbs_signature signature = {"nnss", NULL, "X Y W H"};
    struct fbs_defaults defaults = parser->scope->defaults;
    struct fbs_instruction *viewport;

    FBS_TRY(fbs_read_signature(parser, "viewport", &signature));
    for (int i = 0; i < 4; i++)
        FBS_TRY(fbs_push_number(parser, NAN));
    FBS_TRY(fbs_read_attributes(parser, FBS_TAKES_WINDOW | FBS_TAKES_AA, &defaults));

    const struct fbs_value *window = &parser->values[4];

    if (window->literal && isnan(window->constant))
        return fbs_reject(parser, parser->at, "viewport needs window=X0,Y0,X1,Y1");
    for (int i = 0; i < 2; i++)
        if (window[i].literal && window[i + 2].literal &&
            window[i].constant == window[i + 2].constant)
            return fbs_reject(parser, window[i + 2].at, "the window has no %s",
                              i ? "height" : "width");
    FBS_TRY(open_saved(parser, FBS_OP_VIEWPORT, &defaults.style.base, &viewport));
    viewport->kind = FBS_RECT;
    parser->scope->defaults.computed = viewport->computed;
    return read_its_brace(parser);
}

static enum fbs_status read_one_number(struct fbs_parser *parser, const char *name,
                                       const char *usage, uint32_t *slot)
{
    struct fbs_signature signature = {"a", NULL, usage};

    FBS_TRY(fbs_read_signature(parser, name, &signature));
    FBS_TRY(fbs_require_type(parser, &parser->values[0], FBS_TYPE_NUMBER));
    return fbs_slot_of(parser, &parser->values[0], slot);
}

enum fbs_status fbs_read_repeat(struct fbs_parser *parser)
{
    struct fbs_value counter = {.type = FBS_TYPE_NUMBER};
    struct fbs_word name;
    uint32_t limit, opener;

    FBS_TRY(fbs_read_new_name(parser, &name));
    FBS_TRY(read_one_number(parser, "repeat", "one COUNT after its name", &limit));

    const struct fbs_value *count = &parser->values[0];

    if (count->literal && (count->constant < 0 || count->constant != floor(count->constant)))
        return fbs_reject(parser, count->at, "a count is a whole number, and cannot be negative");
    FBS_TRY(fbs_add_slot(parser, 0, &counter.slot));
    FBS_TRY(fbs_emit_flow(parser, FBS_OP_REPEAT, counter.slot, &opener));
    fbs_edit_instruction(parser->program, opener)->flow.limit_slot = limit;
    fbs_edit_instruction(parser->program, opener)->computed = !count->literal;
    FBS_TRY(open_block(parser, FBS_BLOCK_REPEAT, opener));
    return fbs_declare(parser, name, &counter);
}

static enum fbs_status read_condition(struct fbs_parser *parser, uint32_t *jump)
{
    uint32_t slot;

    FBS_TRY(read_one_number(parser, "if", "one value or (expression)", &slot));
    return fbs_emit_flow(parser, FBS_OP_JUMP_UNLESS, slot, jump);
}

enum fbs_status fbs_read_if(struct fbs_parser *parser)
{
    uint32_t jump;

    FBS_TRY(read_condition(parser, &jump));
    return open_block(parser, FBS_BLOCK_IF, jump);
}

/* Every branch of an `if` uses the same block, so a long chain does not count as nesting. */
static enum fbs_status read_else(struct fbs_parser *parser, struct fbs_block *block)
{
    leave_scope(parser, block);
    if (block->kind == FBS_BLOCK_IF) {
        uint32_t earlier = block->exits;

        FBS_TRY(fbs_emit_flow(parser, FBS_OP_JUMP, 0, &block->exits));
        fbs_edit_instruction(parser->program, block->exits)->flow.target = earlier;
        fbs_patch_jump(parser, block->opener);
    } else if (block->kind != FBS_BLOCK_BROKEN) {
        return fbs_reject(parser, parser->at - 4, "this else does not follow the block of an if");
    }

    bool chained = fbs_accept_word(parser, "if");

    block->kind = FBS_BLOCK_BROKEN;
    if (chained)
        FBS_TRY(read_condition(parser, &block->opener));
    FBS_TRY(read_brace(parser));
    block->kind = chained ? FBS_BLOCK_IF : FBS_BLOCK_ELSE;
    block->brace = parser->at - 1;
    return FBS_OK;
}

static enum fbs_status end_repeat(struct fbs_parser *parser, uint32_t opener)
{
    struct fbs_instruction next = *fbs_edit_instruction(parser->program, opener);

    next.op = FBS_OP_NEXT;
    next.flow.target = opener + (uint32_t)sizeof next;
    fbs_patch_jump(parser, opener);
    return fbs_emit(parser, &next);
}

enum fbs_status fbs_read_block_end(struct fbs_parser *parser)
{
    if (parser->depth == parser->file.outer_blocks)
        return fbs_reject(parser, parser->at, "this '}' closes no block");
    parser->at++;
    if (fbs_accept_word(parser, "else"))
        return read_else(parser, &parser->blocks[parser->depth - 1]);
    return fbs_close_block(parser);
}

enum fbs_status fbs_close_block(struct fbs_parser *parser)
{
    struct fbs_block *block = &parser->blocks[parser->depth - 1];

    if (block->kind == FBS_BLOCK_REPEAT)
        FBS_TRY(end_repeat(parser, block->opener));
    if (block->kind == FBS_BLOCK_SAVED)
        FBS_TRY(fbs_emit_flow(parser, FBS_OP_RESTORE, 0, NULL));
    if (block->kind == FBS_BLOCK_SAVED || block->kind == FBS_BLOCK_IF)
        fbs_patch_jump(parser, block->opener);
    while (block->exits != NO_JUMP) {
        uint32_t jump = block->exits;

        block->exits = fbs_edit_instruction(parser->program, jump)->flow.target;
        fbs_patch_jump(parser, jump);
    }
    fbs_pop_block(parser);
    return FBS_OK;
}
