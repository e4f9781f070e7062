#include "scene/eval/hit_test.h"

#include "base/color.h"
#include "base/feature.h"
#include "base/memory.h"
#include "canvas/state.h"
#include "scene/eval/checks.h"
#include "scene/eval/images.h"
#include "scene/eval/shape.h"
#include "scene/eval/text.h"

_Static_assert(FBS_MAX_SHAPES < 1 << 24, "a colour can number any shape of a frame");

/* The box of a statement that is not hit by its outline. It is left empty if there is none. */
static enum fbs_status find_box(struct fbs_runtime *runtime,
                                const struct fbs_instruction *statement, bool crisp,
                                struct fbs_canvas *canvas, struct fbs_rect *box)
{
    const double *numbers = statement->numbers;

    if (statement->op == FBS_OP_TEXT)
        return fbs_find_text_box(runtime, statement, crisp, canvas, box);
    if (statement->op == FBS_OP_IMAGE)
        return fbs_find_image_box(runtime, statement, canvas, box);
    if (statement->op == FBS_OP_PLOT)
        *box = (struct fbs_rect){numbers[0], numbers[1], numbers[2], numbers[3], 0};
    if (statement->op == FBS_OP_QR)
        *box = (struct fbs_rect){numbers[FBS_QR_X], numbers[FBS_QR_Y], numbers[FBS_QR_SIZE],
                                 numbers[FBS_QR_SIZE], 0};
    return FBS_OK;
}

static enum fbs_status draw_in(fbs_color color, struct fbs_runtime *runtime,
                               const struct fbs_instruction *statement,
                               const struct fbs_style *given, struct fbs_canvas *canvas)
{
    const double *numbers = statement->numbers;
    struct fbs_style style = {.fill = fbs_solid(color), .crisp = true};
    struct fbs_shape shape = {.kind = FBS_RECT};
    struct fbs_point corners[3];

    FBS_TRY(fbs_check_finite(statement));
    if (statement->op == FBS_OP_DRAW) {
        fbs_shape_of(runtime->program, statement, &shape);
        style.pen = given->pen;
        style.rule = given->rule;
        if (given->stroke.kind != FBS_PAINT_NONE)
            style.stroke = style.fill;
        if (given->fill.kind == FBS_PAINT_NONE &&
            !runtime->program->styles[statement->draw.style].hit_inside)
            style.fill = given->fill;
    } else if (statement->op == FBS_OP_TRIANGLE) {
        for (size_t i = 0; i < 3; i++)
            corners[i] = (struct fbs_point){numbers[3 * i], numbers[3 * i + 1]};
        shape = (struct fbs_shape){FBS_POLYGON, .points = {corners, 3}};
    } else {
        FBS_TRY(find_box(runtime, statement, given->crisp, canvas, &shape.rect));
    }
    return fbs_canvas_draw(canvas, &shape, &style);
}

enum fbs_status fbs_draw_target(struct fbs_runtime *runtime,
                                const struct fbs_instruction *statement,
                                const struct fbs_style *style, struct fbs_canvas *canvas)
{
    FBS_NEEDS(INPUT);

    struct fbs_query *query = runtime->query;
    uint32_t slot = runtime->program->styles[statement->draw.style].slots.tap;
    const char *name = runtime->strings[(size_t)runtime->slots[slot]];
    size_t items = canvas->list.count;

    if (!*name)
        return FBS_OK;

    enum fbs_status status =
        draw_in(FBS_OPAQUE | (query->candidate_count + 1), runtime, statement, style, canvas);

    /* The canvas records nothing of a shape whose bounds miss the pixel. */
    if (canvas->list.count > items) {
        FBS_TRY(fbs_buffer_add(&query->candidates, name, strlen(name) + 1));
        query->candidate_count++;
    }
    return status;
}

enum fbs_status fbs_read_hit(const struct fbs_query *query, struct fbs_canvas *canvas, char **name)
{
    const char *candidate = query->candidates.bytes;
    struct fbs_surface *surface;
    uint32_t pixel = 0;

    *name = NULL;
    if (query->candidate_count == 0)
        return FBS_OK;
    fbs_canvas_set_background(canvas, FBS_OPAQUE);
    FBS_TRY(fbs_surface_wrap(&pixel, sizeof pixel, 1, 1, FBS_FORMAT_XRGB8888, &surface));

    enum fbs_status status = fbs_canvas_render(canvas, surface);
    uint32_t number = pixel & ~FBS_OPAQUE;

    fbs_surface_destroy(surface);
    if (status != FBS_OK || number == 0)
        return status;
    while (--number > 0)
        candidate += strlen(candidate) + 1;
    *name = fbs_duplicate(candidate);
    return *name ? FBS_OK : FBS_ERROR_MEMORY;
}
