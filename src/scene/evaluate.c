/* Runs a scene's instructions, once for each frame. */
#include "base/color.h"
#include "base/hash.h"
#include "render/render.h"
#include "scene/draw.h"
#include "scene/functions.h"

/* Steps are handed to the canvas, and its cancel check is asked, this many at a time. */
#define STEP_BATCH 4096

/* What the dearer instructions cost beyond their one step. */
#define GRADIENT_STEPS 500
#define STRING_BYTES_PER_STEP 64
#define NUMBERS_PER_STEP 4

/* How much may be kept that the latest frame did not use. */
#define SPARE_LAYOUT_BYTES ((size_t)256 * 1024)
#define SPARE_IMAGE_BYTES ((size_t)32 * 1024 * 1024)

/* A frame that records more than this is rehearsed before it goes on. */
#define HEAVY_FRAME_BYTES ((size_t)192 * 1024 * 1024)

/* A scene of many bad shapes should not bury the log. */
#define MOST_WARNINGS 20

struct run {
    struct fbs_scene *scene;
    struct fbs_canvas *canvas;
    size_t next; /* the offset of the next instruction */
    int64_t steps;
    fbs_color background;
    bool clock_loaded;
    bool cautious, heavy; /* to stop at HEAVY_FRAME_BYTES; it has done so */
};

static enum fbs_status settle_steps(struct run *run)
{
    int64_t steps = run->steps;

    run->steps = 0;
    return fbs_spend_steps(run->canvas, steps);
}

static void use_clock(struct run *run)
{
    struct fbs_scene *scene = run->scene;

    if (scene->clock_fixed || run->clock_loaded)
        return;
    fbs_scene_load_clock(scene, NULL);
    run->clock_loaded = true;
    if (scene->motion == FBS_MOTION_NONE)
        scene->motion = FBS_MOTION_CLOCK;
}

static int compare_strings(struct run *run, double first, double second)
{
    const char *a = run->scene->strings[(size_t)first], *b = run->scene->strings[(size_t)second];

    run->steps += (int64_t)(strlen(a) / STRING_BYTES_PER_STEP);
    return strcmp(a, b);
}

static void compute(struct run *run, const struct fbs_instruction *instruction)
{
    double *slots = run->scene->slots;
    double a = slots[instruction->arguments[0]], b = slots[instruction->arguments[1]];

    if (instruction->op == FBS_OP_STORE) {
        memcpy(run->scene->code + instruction->result, &a, sizeof a);
    } else if (instruction->op == FBS_OP_COMPARE_STRINGS) {
        slots[instruction->result] = compare_strings(run, a, b);
    } else {
        run->steps += fbs_extra_steps(instruction->kind, a, b);
        slots[instruction->result] =
            fbs_compute(instruction->kind, a, b, slots[instruction->arguments[2]]);
    }
}

static enum fbs_status remake_gradient(struct run *run, struct fbs_instruction *gradient)
{
    struct fbs_shader **shader = &run->scene->shaders[gradient->shader];
    uint64_t hash = fbs_hash_bytes(0, gradient->numbers, gradient->count * sizeof(double));

    run->steps += GRADIENT_STEPS;
    if (*shader && memcmp(gradient->made_from, &hash, sizeof hash) == 0)
        return FBS_OK;
    memcpy(gradient->made_from, &hash, sizeof hash);
    fbs_shader_release(*shader);
    *shader = NULL;
    FBS_TRY(fbs_check_finite(gradient));
    return fbs_make_gradient(gradient, shader);
}

static enum fbs_status enter_block(struct run *run, const struct fbs_instruction *statement)
{
    enum fbs_status status = fbs_enter_block(run->scene, statement, run->canvas);

    if (status != FBS_OK)
        run->next = statement->flow.target;
    return status;
}

static void follow_flow(struct run *run, const struct fbs_instruction *instruction)
{
    double *slots = run->scene->slots, *slot = &slots[instruction->flow.slot];
    bool jump = true;

    if (instruction->op == FBS_OP_JUMP_UNLESS)
        jump = !fbs_is_true(*slot);
    else if (instruction->op == FBS_OP_REPEAT)
        *slot = -1;
    else if (instruction->op == FBS_OP_NEXT)
        jump = ++*slot + 1 <= slots[instruction->flow.limit_slot];
    if (jump)
        run->next = instruction->flow.target;
}

static enum fbs_status execute(struct run *run, struct fbs_instruction *instruction)
{
    switch ((enum fbs_op)instruction->op) {
    case FBS_OP_DRAW_PLAIN:
    case FBS_OP_DRAW:
    case FBS_OP_TRIANGLE:
    case FBS_OP_FLOOD:
    case FBS_OP_IMAGE:
    case FBS_OP_TEXT:
        run->steps += (int64_t)(run->scene->looks[instruction->draw.look].style.pen.dash_count /
                                NUMBERS_PER_STEP);
        return fbs_draw_styled(run->scene, instruction, run->canvas);
    case FBS_OP_BACKGROUND:
        FBS_TRY(fbs_check_finite(instruction));
        run->background = fbs_color_of(instruction->numbers[0]);
        break;
    case FBS_OP_GRADIENT:
        return remake_gradient(run, instruction);
    case FBS_OP_DASHES:
        break;
    case FBS_OP_GROUP:
    case FBS_OP_CLIP:
    case FBS_OP_VIEWPORT:
        return enter_block(run, instruction);
    case FBS_OP_RESTORE:
        return fbs_canvas_restore(run->canvas);
    case FBS_OP_JUMP:
    case FBS_OP_JUMP_UNLESS:
    case FBS_OP_REPEAT:
    case FBS_OP_NEXT:
        follow_flow(run, instruction);
        break;
    case FBS_OP_USE_TIME:
        run->scene->motion = FBS_MOTION_TIME;
        break;
    case FBS_OP_USE_CLOCK:
        use_clock(run);
        break;
    case FBS_OP_COMPUTE:
    case FBS_OP_COMPARE_STRINGS:
    case FBS_OP_STORE:
        compute(run, instruction);
        break;
    }
    return FBS_OK;
}

/* Gives FBS_OK if the statement need only be skipped, and otherwise puts its place on the error. */
static enum fbs_status judge_failure(struct fbs_scene *scene, struct fbs_instruction *statement,
                                     enum fbs_status status)
{
    if (status == FBS_ERROR_INTERRUPTED)
        return status;
    if (!statement->computed || (status != FBS_ERROR_RANGE && status != FBS_ERROR_ARGUMENT)) {
        fbs_locate_error(&scene->sources, statement->place);
        return status;
    }
    if (!statement->warned && scene->warnings < MOST_WARNINGS)
        fbs_warn_at(&scene->sources, statement->place,
                    ++scene->warnings < MOST_WARNINGS
                        ? "the statement is skipped"
                        : "the statement is skipped, and others will be without a warning");
    statement->warned = true;
    return FBS_OK;
}

static enum fbs_status execute_all(struct run *run)
{
    struct fbs_scene *scene = run->scene;

    for (size_t next = 0, end = scene->used.code; next < end;) {
        struct fbs_instruction *instruction = fbs_instruction_at(scene, next);
        enum fbs_status status;

        next += sizeof *instruction + instruction->count * sizeof(double);
        run->steps += 1 + instruction->count / NUMBERS_PER_STEP;
        if (instruction->op == FBS_OP_DRAW_PLAIN) {
            status = fbs_draw_plain(scene, instruction, run->canvas);
        } else {
            run->next = next;
            status = execute(run, instruction);
            next = run->next;
        }
        if (status != FBS_OK)
            FBS_TRY(judge_failure(scene, instruction, status));
        if (run->steps < STEP_BATCH || instruction->op >= FBS_OP_COMPUTE)
            continue;
        if ((status = settle_steps(run)) != FBS_OK)
            return judge_failure(scene, instruction, status);
        run->heavy = run->cautious && fbs_canvas_recorded_bytes(run->canvas) > HEAVY_FRAME_BYTES;
        if (run->heavy)
            break;
    }
    return settle_steps(run);
}

/* A rehearsal clips everything away, so it reaches the same limits but records nothing. */
static enum fbs_status draw_once(struct run *run, bool rehearsal)
{
    struct fbs_scene *scene = run->scene;
    struct fbs_box box = fbs_canvas_box(run->canvas);
    bool sized = scene->width > 0;

    scene->slots[FBS_SLOT_WIDTH] = sized ? scene->width : box.x1;
    scene->slots[FBS_SLOT_HEIGHT] = sized ? scene->height : box.y1;
    run->background = FBS_OPAQUE;
    fbs_canvas_clear(run->canvas, scene->background);
    FBS_TRY(fbs_canvas_save(run->canvas));
    if (rehearsal)
        fbs_canvas_narrow(run->canvas, (struct fbs_box){0});
    if (sized)
        fbs_fit_design(scene, run->canvas);
    FBS_TRY(execute_all(run));
    return fbs_canvas_restore(run->canvas);
}

static enum fbs_status draw_frame(struct fbs_scene *scene, struct fbs_canvas *canvas)
{
    struct run run = {.scene = scene, .canvas = canvas, .cautious = true};

    FBS_TRY(draw_once(&run, false));
    run.cautious = false;
    /* A frame that is bound for a limit should meet it before memory runs out. */
    if (run.heavy) {
        FBS_TRY(fbs_canvas_check_dashes(canvas));
        FBS_TRY(draw_once(&run, true));
    } else if (run.background == scene->background) {
        return FBS_OK;
    }
    /* A canvas needs its background first, but any statement can be the one that decides it. */
    scene->background = run.background;
    return draw_once(&run, false);
}

enum fbs_status fbs_scene_draw(struct fbs_scene *scene, struct fbs_canvas *canvas)
{
    scene->motion = FBS_MOTION_NONE;

    enum fbs_status status = draw_frame(scene, canvas);

    fbs_cache_end_frame(&scene->layout_cache, SPARE_LAYOUT_BYTES);
    fbs_cache_end_frame(&scene->image_cache, SPARE_IMAGE_BYTES);
    return status;
}
