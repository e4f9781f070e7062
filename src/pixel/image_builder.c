#include "pixel/image_builder.h"

#include "base/budget.h"
#include "base/hash.h"
#include "base/memory.h"
#include "pixel/prefilter.h"
#include "pixel/reducer.h"

/* Enough to halve any side down to 1. */
#define MAX_STEPS 31

/* Rows pass through each reducer in turn, then perhaps the prefilter, and into the image. */
struct fbs_image_builder {
    int width;
    bool opaque; /* so far */
    struct fbs_reducer reducers[MAX_STEPS];
    int steps;
    bool prefiltered;
    struct fbs_prefilter prefilter;
    struct fbs_orientation turn;
    fbs_color *line; /* on its way into the image; NULL if lines are made in place */
    size_t line_bytes;
    int lines_done;
    struct fbs_image *image;
};

static enum fbs_status allocate_image(struct fbs_image_builder *builder,
                                      const struct fbs_image_spec *spec)
{
    struct fbs_box box =
        builder->prefiltered ? spec->box : (struct fbs_box){0, 0, spec->width, spec->height};

    return fbs_image_allocate(box.x1 - box.x0, box.y1 - box.y0, &builder->image);
}

static enum fbs_status allocate_line(struct fbs_image_builder *builder)
{
    struct fbs_orientation turn = builder->turn;
    size_t length = turn.transpose ? builder->image->height : builder->image->width;
    size_t bytes = (length + FBS_ROW_PADDING) * sizeof(fbs_color);

    if (!builder->prefiltered && !turn.transpose && !turn.mirror_x && !turn.mirror_y)
        return FBS_OK;
    builder->line = fbs_budget_allocate(bytes);
    builder->line_bytes = builder->line ? bytes : 0;
    return builder->line ? FBS_OK : FBS_ERROR_MEMORY;
}

enum fbs_status fbs_image_builder_create(int width, int height, struct fbs_orientation turn,
                                         const struct fbs_image_spec *spec,
                                         struct fbs_image_builder **created)
{
    struct fbs_image_builder *builder = *created = fbs_allocate(1, sizeof *builder);
    int goal_width = turn.transpose ? spec->height : spec->width,
        goal_height = turn.transpose ? spec->width : spec->height;

    if (!builder)
        return FBS_ERROR_MEMORY;
    *builder = (struct fbs_image_builder){
        .width = width, .opaque = true, .prefiltered = fbs_spec_is_prefiltered(spec), .turn = turn};
    FBS_TRY(allocate_image(builder, spec));
    while (width > goal_width || height > goal_height) {
        struct fbs_reducer *reducer = &builder->reducers[builder->steps++];

        FBS_TRY(fbs_reducer_init(reducer, width, height, fbs_reduce_side(width, goal_width),
                                 fbs_reduce_side(height, goal_height)));
        width = reducer->new_width;
        height = reducer->new_height;
    }
    if (builder->prefiltered) {
        FBS_TRY(fbs_prefilter_init(&builder->prefilter, spec, turn));
        builder->turn = builder->prefilter.turn;
    }
    return allocate_line(builder);
}

void fbs_image_builder_destroy(struct fbs_image_builder *builder)
{
    if (!builder)
        return;
    for (int i = 0; i < builder->steps; i++)
        fbs_reducer_finish(&builder->reducers[i]);
    fbs_prefilter_finish(&builder->prefilter);
    fbs_budget_free(builder->line, builder->line_bytes);
    fbs_image_release(builder->image);
    free(builder);
}

static void store_line(struct fbs_image_builder *builder)
{
    struct fbs_image *image = builder->image;
    struct fbs_orientation turn = builder->turn;
    ptrdiff_t across = turn.mirror_x ? -1 : 1, down = turn.mirror_y ? -image->width : image->width;
    ptrdiff_t at = (turn.mirror_x ? image->width - 1 : 0) +
                   (turn.mirror_y ? (ptrdiff_t)(image->height - 1) * image->width : 0) +
                   builder->lines_done++ * (turn.transpose ? across : down);
    ptrdiff_t step = turn.transpose ? down : across;
    int length = turn.transpose ? image->height : image->width;

    for (int i = 0; builder->line && i < length; i++, at += step)
        image->pixels[at] = builder->line[i];
}

/* Where a row goes that has been through so many reducers. */
static fbs_color *find_input(struct fbs_image_builder *builder, int step)
{
    if (step < builder->steps)
        return fbs_reducer_input(&builder->reducers[step]);
    if (builder->prefiltered)
        return fbs_prefilter_input(&builder->prefilter);
    if (builder->line)
        return builder->line;
    return builder->image->pixels + (size_t)builder->lines_done * builder->image->width;
}

static void pass_row(struct fbs_image_builder *builder, int step)
{
    if (step < builder->steps) {
        struct fbs_reducer *reducer = &builder->reducers[step];

        for (reducer->rows_in++; fbs_reducer_has_output(reducer); pass_row(builder, step + 1))
            fbs_reducer_take(reducer, builder->opaque, find_input(builder, step + 1));
    } else if (builder->prefiltered) {
        struct fbs_prefilter *prefilter = &builder->prefilter;

        for (prefilter->rows_in++; fbs_prefilter_has_output(prefilter); store_line(builder))
            fbs_prefilter_take(prefilter, builder->line);
    } else {
        store_line(builder);
    }
}

fbs_color *fbs_image_builder_row(struct fbs_image_builder *builder)
{
    return find_input(builder, 0);
}

void fbs_image_builder_add(struct fbs_image_builder *builder)
{
    builder->opaque =
        builder->opaque && fbs_pixels_are_opaque(find_input(builder, 0), builder->width);
    pass_row(builder, 0);
}

struct fbs_image *fbs_image_builder_take(struct fbs_image_builder *builder)
{
    struct fbs_image *image = builder->image;

    builder->image = NULL;
    fbs_image_finish_as(image, builder->opaque);
    return image;
}

enum fbs_status fbs_image_reduce(const struct fbs_image *image, int width, int height,
                                 struct fbs_image **copy)
{
    struct fbs_image_builder *builder;
    enum fbs_status status = fbs_image_builder_create(
        image->width, image->height, (struct fbs_orientation){0},
        &(struct fbs_image_spec){.width = width, .height = height}, &builder);

    *copy = NULL;
    if (status == FBS_OK) {
        builder->opaque = image->opaque;
        for (int y = 0; y < image->height; y++) {
            memcpy(find_input(builder, 0), image->pixels + (size_t)y * image->width,
                   image->width * sizeof(fbs_color));
            pass_row(builder, 0);
        }
        *copy = fbs_image_builder_take(builder);
    }
    fbs_image_builder_destroy(builder);
    return status;
}
