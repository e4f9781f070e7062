#include "scene/eval/evaluate.h"

#include "base/color.h"
#include "base/compiler.h"
#include "base/feature.h"
#include "base/hash.h"
#include "base/memory.h"
#include "geometry/matrix.h"
#include "render/render.h"
#include "scene/easing.h"
#include "scene/eval/checks.h"
#include "scene/eval/clock.h"
#include "scene/eval/draw.h"
#include "scene/eval/fit.h"
#include "scene/eval/handlers.h"
#include "scene/eval/lists.h"
#include "scene/eval/shape.h"
#include "scene/eval/text.h"
#include "scene/functions.h"
#include "scene/gradient.h"
#include "scene/origin.h"
#include "scene/strings.h"

/* Steps are handed to the canvas, and its cancel check is asked, this many at a time. */
#define STEP_BATCH 4096

/* What the slower instructions cost beyond their one step. */
#define GRADIENT_STEPS 500
#define NEW_STRING_STEPS 16 /* and one for each byte, which also bounds their memory */
#define STEPS_PER_DATE_BYTE 4
#define STRING_BYTES_PER_STEP 64
#define NUMBERS_PER_STEP 4

/* A loop of fewer rounds is not worth checking before it runs. */
#define LONG_LOOP 1000

/* How much may be kept that the latest frame did not use. */
#define SPARE_LAYOUT_BYTES ((size_t)256 * 1024)

/* The evaluation of one frame. */
struct run {
    const struct fbs_program *program;
    struct fbs_runtime *runtime;
    struct fbs_canvas *canvas;
    size_t next;                  /* the offset of the next instruction */
    size_t copied;                /* that of the statement which the runtime has a copy of */
    int64_t steps;                /* not yet charged to the canvas */
    struct fbs_style plain_style; /* a copy of the latest plain shape's, to put colours in */
    uint32_t plain_style_index;
    struct fbs_line_cursor cursor;
    bool out_of_memory;
    uint32_t out_of_memory_at; /* the position of the first statement that was */
};

static enum fbs_status flush_steps(struct run *run)
{
    int64_t steps = run->steps;

    run->steps = 0;
    return fbs_charge_steps(run->canvas, steps);
}

static enum fbs_status compute_string(struct run *run, const struct fbs_instruction *instruction)
{
    struct fbs_runtime *runtime = run->runtime;
    struct fbs_buffer *result = &runtime->scratch;
    double a = runtime->slots[instruction->arguments[0]],
           b = runtime->slots[instruction->arguments[1]];
    size_t index = (size_t)runtime->slots[instruction->arguments[2]];

    if (instruction->kind == FBS_STRING_DATE || instruction->kind == FBS_STRING_DATE_AT) {
        run->steps += (int64_t)strlen(runtime->strings[(size_t)a]) * STEPS_PER_DATE_BYTE;
        FBS_TRY(fbs_format_date(runtime, runtime->strings[(size_t)a],
                                instruction->kind == FBS_STRING_DATE_AT ? &b : NULL, result));
    } else if (instruction->kind == FBS_STRING_OF_TEMPLATE) {
        struct fbs_template_values values = fbs_runtime_values(runtime);

        result->size = 0;
        FBS_TRY(fbs_expand_text(&values, (size_t)a, result));
    } else {
        FBS_TRY(fbs_compute_string(instruction->kind, runtime->strings, a, b, result));
    }
    run->steps += NEW_STRING_STEPS + (int64_t)result->size;
    return fbs_runtime_set_string(runtime, index, result->bytes);
}

static void ease(struct fbs_runtime *runtime, const struct fbs_instruction *instruction)
{
    double *slots = &runtime->slots[instruction->flow.slot];

    fbs_ease_variable(slots, instruction->flow.limit_slot, runtime->slots[FBS_SLOT_TIME]);
    /* Or `set page (page + 1)`, in the middle of an ease, would give a fraction of a page. */
    if (runtime->query && runtime->query->trigger)
        slots[FBS_VARIABLE_VALUE] = slots[FBS_VARIABLE_TARGET];
    if (instruction->op == FBS_OP_USE_PHASE ||
        slots[FBS_VARIABLE_FROM] != slots[FBS_VARIABLE_TARGET])
        runtime->used_time |= slots[FBS_VARIABLE_PHASE] < 1;
}

static int compare_strings(struct run *run, double first, double second)
{
    const char *a = run->runtime->strings[(size_t)first],
               *b = run->runtime->strings[(size_t)second];

    run->steps += (int64_t)(strlen(a) / STRING_BYTES_PER_STEP);
    return strcmp(a, b);
}

static void compute(struct run *run, const struct fbs_instruction *instruction)
{
    double *slots = run->runtime->slots;
    double a = slots[instruction->arguments[0]], b = slots[instruction->arguments[1]];

    if (instruction->op == FBS_OP_COMPARE_STRINGS) {
        slots[instruction->result] = compare_strings(run, a, b);
    } else if (instruction->op != FBS_OP_COMPUTE) {
        const char *name = run->runtime->strings[(size_t)a];

        run->steps += (int64_t)(strlen(name) / STRING_BYTES_PER_STEP);
        slots[instruction->result] = fbs_test_input(run->runtime, instruction, name);
    } else {
        run->steps += fbs_extra_steps(instruction->kind, a, b);
        slots[instruction->result] =
            fbs_compute(instruction->kind, a, b, slots[instruction->arguments[2]]);
    }
}

FBS_INLINE enum fbs_status draw_plain(struct run *run, const struct fbs_instruction *statement)
{
    struct fbs_shape shape;

    if (run->plain_style_index != statement->draw.style) {
        /* A target is never plain, so a query draws none of these and never has their style. */
        if (run->runtime->query)
            return FBS_OK;
        run->plain_style_index = statement->draw.style;
        run->plain_style = run->program->styles[statement->draw.style].base;
    }
    run->plain_style.fill.color = statement->draw.fill;
    run->plain_style.stroke.color = statement->draw.stroke;
    fbs_shape_of(run->program, statement, &shape);
    return fbs_canvas_draw(run->canvas, &shape, &run->plain_style);
}

static enum fbs_status update_gradient(struct run *run, const struct fbs_instruction *statement)
{
    struct fbs_computed_gradient *gradient = &run->runtime->gradients[statement->shader];
    uint64_t hash = fbs_hash_bytes(0, statement->numbers, statement->count * sizeof(double));

    run->steps += GRADIENT_STEPS;
    if (gradient->shader && gradient->hash == hash)
        return FBS_OK;
    fbs_shader_release(gradient->shader);
    *gradient = (struct fbs_computed_gradient){NULL, hash};
    FBS_TRY(fbs_check_finite(statement));
    return fbs_make_gradient(statement, &gradient->shader);
}

static enum fbs_status enter_block(struct run *run, const struct fbs_instruction *statement)
{
    enum fbs_status status = fbs_enter_block(run->runtime, statement, run->canvas);

    if (status != FBS_OK)
        run->next = statement->flow.target;
    return status;
}

/*
 * Whether a loop cannot end within the frame's limits, counting only what every round must run. The
 * run still goes on to the statement that is one too many, but need record nothing on the way.
 */
static bool is_over_a_limit(const struct run *run, const struct fbs_instruction *loop)
{
    double rounds = floor(run->runtime->slots[loop->flow.limit_slot]), steps = 1, shapes = 0;

    for (size_t next = run->next; rounds >= LONG_LOOP && next < loop->flow.target;) {
        const struct fbs_instruction *statement = (const void *)(run->program->code + next);
        enum fbs_op op = statement->op;
        bool is_block = op == FBS_OP_GROUP || op == FBS_OP_CLIP || op == FBS_OP_VIEWPORT;

        if (op == FBS_OP_JUMP_UNLESS)
            break;
        steps += 1 + statement->count / NUMBERS_PER_STEP; // NOLINT(bugprone-integer-division)
        shapes += op == FBS_OP_DRAW_PLAIN || (op == FBS_OP_DRAW && !statement->computed);
        next = op == FBS_OP_REPEAT || (is_block && statement->computed)
                   ? statement->flow.target
                   : next + fbs_instruction_size(statement->count);
    }
    return rounds * steps > FBS_MAX_STEPS || rounds * shapes > FBS_MAX_SHAPES;
}

static enum fbs_status start_loop(struct run *run, const struct fbs_instruction *loop)
{
    double *slots = run->runtime->slots;
    bool is_finite = isfinite(slots[loop->flow.limit_slot]);

    if (is_finite && is_over_a_limit(run, loop))
        fbs_canvas_discard(run->canvas);
    /* No count is greater than NaN, so that ends the loop before its first round. */
    slots[loop->flow.slot] = is_finite ? -1 : NAN;
    run->next = loop->flow.target;
    return is_finite ? FBS_OK : fbs_not_finite();
}

static void follow_flow(struct run *run, const struct fbs_instruction *instruction)
{
    double *slots = run->runtime->slots, *slot = &slots[instruction->flow.slot];
    bool jump = true;

    if (instruction->op == FBS_OP_JUMP_UNLESS)
        jump = !fbs_is_true(*slot);
    else if (instruction->op == FBS_OP_NEXT)
        jump = ++*slot + 1 <= slots[instruction->flow.limit_slot];
    if (FBS_WITH_TOOLS && run->runtime->every_branch)
        jump = instruction->op == FBS_OP_NEXT ? jump || *slot == 0
                                              : instruction->kind && run->runtime->first_choices;
    if (jump)
        run->next = instruction->flow.target;
}

static enum fbs_status execute(struct run *run, const struct fbs_instruction *instruction)
{
    switch ((enum fbs_op)instruction->op) {
    case FBS_OP_DRAW_PLAIN:
        return draw_plain(run, instruction);
    case FBS_OP_DRAW:
    case FBS_OP_TRIANGLE:
    case FBS_OP_FLOOD:
    case FBS_OP_IMAGE:
    case FBS_OP_TEXT:
    case FBS_OP_PLOT:
    case FBS_OP_QR:
        run->steps += (int64_t)(run->program->styles[instruction->draw.style].base.pen.dash_count /
                                NUMBERS_PER_STEP);
        return fbs_draw_styled(run->runtime, instruction, run->canvas);
    case FBS_OP_MEASURE_TEXT:
        return fbs_measure_text(run->runtime, instruction, run->canvas);
    case FBS_OP_BACKGROUND:
        FBS_TRY(fbs_check_finite(instruction));
        fbs_canvas_set_background(run->canvas, fbs_color_of(instruction->numbers[0]));
        break;
    case FBS_OP_GRADIENT:
        return update_gradient(run, instruction);
    case FBS_OP_LIST:
        return fbs_run_list_op(run->runtime, instruction, &run->steps);
    case FBS_OP_DASHES:
        memcpy(&run->runtime->dashes[instruction->first_dash], instruction->numbers,
               instruction->count * sizeof(double));
        break;
    case FBS_OP_GROUP:
    case FBS_OP_CLIP:
    case FBS_OP_VIEWPORT:
        return enter_block(run, instruction);
    case FBS_OP_RESTORE:
        return fbs_canvas_restore(run->canvas);
    case FBS_OP_REPEAT:
        return start_loop(run, instruction);
    case FBS_OP_JUMP:
    case FBS_OP_JUMP_UNLESS:
    case FBS_OP_NEXT:
        follow_flow(run, instruction);
        break;
    case FBS_OP_EASE:
    case FBS_OP_USE_PHASE:
        ease(run->runtime, instruction);
        break;
    case FBS_OP_USE_TIME:
        run->runtime->used_time = true;
        break;
    case FBS_OP_USE_CLOCK:
        fbs_use_clock(run->runtime, instruction->flow.slot < FBS_SLOT_SECOND ? FBS_MOTION_MINUTE
                                                                             : FBS_MOTION_CLOCK);
        break;
    case FBS_OP_SET: /* reached with no event when every branch is taken */
        return run->runtime->query ? fbs_note_assignment(run->runtime, instruction, &run->steps)
                                   : FBS_OK;
    case FBS_OP_STRING:
        return compute_string(run, instruction);
    case FBS_OP_COMPUTE:
    case FBS_OP_COMPARE_STRINGS:
    case FBS_OP_IS_TRIGGER:
    case FBS_OP_IS_PRESSED:
        compute(run, instruction);
        break;
    case FBS_OP_CALL:
    case FBS_OP_STORE: /* apply_stores() has passed it */
        break;
    }
    return FBS_OK;
}

/* Passes the stores from `first` on and their statement. Gives a copy of it with them applied. */
static const struct fbs_instruction *apply_stores(struct run *run,
                                                  const struct fbs_instruction *first)
{
    const struct fbs_instruction *statement = first + 1;

    while (statement->op == FBS_OP_STORE)
        statement++;

    size_t size = fbs_instruction_size(statement->count);
    struct fbs_instruction *copy = memcpy(run->runtime->statement, statement, size);

    for (const struct fbs_instruction *store = first; store < statement; store++)
        copy->numbers[store->result] = run->runtime->slots[store->arguments[0]];
    run->copied = (size_t)((const char *)statement - run->program->code);
    run->next = run->copied + size;
    run->steps += statement - first + statement->count / NUMBERS_PER_STEP;
    return copy;
}

/* Adds the calls of components that a statement of the running program is in, innermost first. */
static void note_calls(const struct run *run, const struct fbs_instruction *statement,
                       const char *separator)
{
    const char *code = run->program->code, *at = (const char *)statement;
    size_t offset = at == run->runtime->statement ? run->copied : (size_t)(at - code), depth = 0;
    uint32_t calls[FBS_MAX_NESTING];

    for (size_t next = 0; next < offset;) {
        const struct fbs_instruction *passed = (const void *)(code + next);

        next += fbs_instruction_size(passed->count);
        if (passed->op == FBS_OP_CALL && passed->flow.target > offset)
            calls[depth++] = passed->position;
    }
    while (depth > 0)
        fbs_note_call(&run->program->sources, calls[--depth], separator);
}

static void warn_once(struct run *run, const struct fbs_instruction *statement)
{
    struct fbs_runtime *runtime = run->runtime;

    if (runtime->warnings == FBS_MAX_WARNINGS || runtime->images->mode == FBS_IMAGES_PLAN)
        return;
    for (int i = 0; i < runtime->warnings; i++)
        if (runtime->warned[i] == statement->position)
            return;
    runtime->warned[runtime->warnings++] = statement->position;
    note_calls(run, statement, ", ");
    fbs_warn_at(&run->program->sources, &run->cursor, statement->position,
                runtime->warnings < FBS_MAX_WARNINGS
                    ? "the statement is skipped"
                    : "the statement is skipped, and others will be without a warning");
}

/*
 * A frame that is over a limit may use up the memory budget before it gets there. So the picture is
 * dropped, and the run goes on with only the counting: a limit makes the better message.
 */
static enum fbs_status go_on_without_picture(struct run *run,
                                             const struct fbs_instruction *statement)
{
    run->out_of_memory = true;
    run->out_of_memory_at = statement->position;
    FBS_TRY(fbs_canvas_check_dashes(run->canvas));
    fbs_canvas_discard(run->canvas);
    return FBS_OK;
}

/* Gives FBS_OK if the statement need only be skipped, and otherwise names it in the error. */
static enum fbs_status handle_failure(struct run *run, const struct fbs_instruction *statement,
                                      enum fbs_status status)
{
    if (statement->computed && (status == FBS_ERROR_RANGE || status == FBS_ERROR_ARGUMENT)) {
        warn_once(run, statement);
        return FBS_OK;
    }
    if (status == FBS_ERROR_MEMORY && !run->out_of_memory)
        return go_on_without_picture(run, statement);
    if (status != FBS_ERROR_INTERRUPTED) {
        fbs_locate_error(&run->program->sources, &run->cursor, statement->position);
        note_calls(run, statement, "\n");
    }
    return status;
}

static enum fbs_status execute_all(struct run *run)
{
    const char *code = run->program->code;

    for (size_t next = 0, end = run->program->used.code; next < end;) {
        const struct fbs_instruction *instruction = (const void *)(code + next);
        enum fbs_status status;

        next += fbs_instruction_size(instruction->count);
        run->steps += 1 + instruction->count / NUMBERS_PER_STEP;
        if (instruction->op == FBS_OP_DRAW_PLAIN) {
            status = draw_plain(run, instruction);
        } else {
            run->next = next;
            if (instruction->op == FBS_OP_STORE)
                instruction = apply_stores(run, instruction);
            status = execute(run, instruction);
            next = run->next;
        }
        if (status != FBS_OK)
            FBS_TRY(handle_failure(run, instruction, status));
        if (run->steps < STEP_BATCH || instruction->op >= FBS_OP_COMPUTE)
            continue;
        if ((status = flush_steps(run)) != FBS_OK)
            return handle_failure(run, instruction, status);
    }
    return flush_steps(run);
}

/* Maps the scene to an output whose pixel (x, y) is the canvas's first. */
static void fit_to_output(struct fbs_runtime *runtime, struct fbs_box output, int x, int y,
                          struct fbs_canvas *canvas)
{
    const struct fbs_program *program = runtime->program;
    bool sized = program->width > 0;
    struct fbs_design_place place =
        sized ? fbs_place_design(program, output) : (struct fbs_design_place){FBS_IDENTITY, output};
    struct fbs_box box = place.pixels;

    runtime->slots[FBS_SLOT_WIDTH] = sized ? program->width : output.x1;
    runtime->slots[FBS_SLOT_HEIGHT] = sized ? program->height : output.y1;
    place.matrix.e -= x;
    place.matrix.f -= y;
    fbs_canvas_narrow(canvas, (struct fbs_box){box.x0 - x, box.y0 - y, box.x1 - x, box.y1 - y});
    fbs_canvas_transform(canvas, &place.matrix);
}

static enum fbs_status run_program(struct fbs_runtime *runtime, struct fbs_box output,
                                   struct fbs_canvas *canvas)
{
    const struct fbs_program *program = runtime->program;
    struct run run = {
        .program = program, .runtime = runtime, .canvas = canvas, .plain_style_index = UINT32_MAX};
    const struct fbs_query *query = runtime->query;

    if (!runtime->keeps_picture)
        fbs_canvas_clear(canvas, FBS_OPAQUE);
    FBS_TRY(fbs_canvas_save(canvas));
    fit_to_output(runtime, output, query ? query->x : 0, query ? query->y : 0, canvas);
    FBS_TRY(execute_all(&run));
    if (run.out_of_memory) {
        fbs_out_of_memory();
        fbs_locate_error(&program->sources, &run.cursor, run.out_of_memory_at);
        return FBS_ERROR_MEMORY;
    }
    return fbs_canvas_restore(canvas);
}

static void trim_cache(const struct fbs_runtime *runtime, struct fbs_cache *cache)
{
    if (fbs_caching_is_off())
        fbs_cache_finish(cache);
    if (runtime->images->mode != FBS_IMAGES_PLAN)
        fbs_cache_end_frame(cache, SPARE_LAYOUT_BYTES);
}

enum fbs_status fbs_evaluate(struct fbs_runtime *runtime, struct fbs_canvas *canvas)
{
    runtime->started |= runtime->images->mode != FBS_IMAGES_PLAN;
    runtime->used_time = false;
    runtime->clock_motion = FBS_MOTION_NONE;

    enum fbs_status status = run_program(runtime, fbs_canvas_box(canvas), canvas);

    fbs_canvas_abandon_layers(canvas);
    trim_cache(runtime, &runtime->layouts);
    trim_cache(runtime, &runtime->qr_codes);
    fbs_font_store_end_frame(&runtime->fonts);
    fbs_image_store_end_evaluation(runtime->images, status == FBS_OK);
    return status;
}

/* The caches and the images are left to the next frame to trim, since a query uses few of them. */
enum fbs_status fbs_evaluate_query(struct fbs_runtime *runtime, struct fbs_query *query,
                                   struct fbs_canvas *shown, struct fbs_canvas *canvas)
{
    FBS_NEEDS(INPUT);

    bool used_time = runtime->used_time;
    enum fbs_motion clock_motion = runtime->clock_motion;

    fbs_canvas_set_threads(canvas, 1);
    fbs_canvas_set_for_small_panel(canvas, fbs_canvas_is_for_small_panel(shown));
    *fbs_canvas_cancel_check(canvas) = *fbs_canvas_cancel_check(shown);
    runtime->query = query;
    runtime->clock_motion = FBS_MOTION_NONE; /* so the clock is read afresh */

    enum fbs_status status = run_program(runtime, fbs_canvas_box(shown), canvas);

    runtime->query = NULL;
    runtime->used_time = used_time;
    runtime->clock_motion = clock_motion;
    return status;
}
