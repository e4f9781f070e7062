#include "scene/eval/plot.h"

#include "base/feature.h"
#include "base/memory.h"
#include "scene/eval/checks.h"

/* The share of its slot's width that is left free on each side of a bar. */
#define BAR_MARGIN 0.125

struct plot {
    double x, y, width, height, low, high;
    double base;              /* how far above the bottom the bars and the area start */
    double slots, first_slot; /* those before it are empty */
    const struct fbs_element *items;
    size_t count;
};

/* How far above the bottom a value is. Halving keeps the differences finite. */
static double height_of(const struct plot *plot, double value)
{
    double span = plot->high / 2 - plot->low / 2;
    double rise = value / 2 - plot->low / 2;

    if (span == 0)
        return plot->height * (rise == 0 ? 0.5 : rise > 0);
    return plot->height * fbs_clamp(rise / span, 0, 1);
}

static enum fbs_status draw_bars(const struct plot *plot, const struct fbs_style *style,
                                 struct fbs_canvas *canvas)
{
    double step = plot->width / plot->slots;
    /* Crisp bars would run together wherever their gap holds no pixel's centre. */
    double margin = style->crisp && step >= 2 ? fbs_fmax(BAR_MARGIN, 0.5 / step) : BAR_MARGIN;

    for (size_t i = 0; i < plot->count; i++) {
        double end = height_of(plot, plot->items[i].number), height = fabs(end - plot->base);
        struct fbs_shape bar = {FBS_RECT,
                                .rect = {plot->x + step * (plot->first_slot + (double)i + margin),
                                         plot->y + plot->height - fbs_fmax(end, plot->base),
                                         step * (1 - 2 * margin), height, 0}};

        if (height > 0)
            FBS_TRY(fbs_canvas_draw(canvas, &bar, style));
    }
    return FBS_OK;
}

static enum fbs_status draw_curve(struct fbs_runtime *runtime, const struct plot *plot,
                                  bool is_area, const struct fbs_style *style,
                                  struct fbs_canvas *canvas)
{
    double bottom = plot->y + plot->height;
    size_t count = plot->count;

    FBS_TRY(FBS_RESERVE(runtime->points, runtime->point_capacity, count + 3));

    struct fbs_point *points = runtime->points;

    for (size_t i = 0; i < count; i++) {
        double slot = plot->first_slot + (double)i;

        points[i].x = plot->x + (slot > 0 ? plot->width * slot / (plot->slots - 1) : 0);
        points[i].y = bottom - height_of(plot, plot->items[i].number);
    }
    if (count == 1)
        points[count++] = (struct fbs_point){plot->x + plot->width, points[0].y};
    if (is_area) {
        points[count] = (struct fbs_point){points[count - 1].x, bottom - plot->base};
        points[count + 1] = (struct fbs_point){points[0].x, bottom - plot->base};
        count += 2;
    }
    return fbs_canvas_draw(
        canvas,
        &(struct fbs_shape){is_area ? FBS_POLYGON : FBS_POLYLINE, .points = {points, count}},
        style);
}

enum fbs_status fbs_draw_plot(struct fbs_runtime *runtime, const struct fbs_instruction *statement,
                              const struct fbs_style *style, struct fbs_canvas *canvas)
{
    FBS_NEEDS(LISTS);

    const double *numbers = statement->numbers;
    struct fbs_data *list = runtime->data[(size_t)numbers[FBS_PLOT_LIST]];
    const struct fbs_summary *own = fbs_data_summary(list);
    bool has_range = fbs_is_true(numbers[FBS_PLOT_HAS_RANGE]);
    double slots = numbers[FBS_PLOT_SLOTS] >= 1 ? floor(numbers[FBS_PLOT_SLOTS]) : list->count;
    size_t count = slots < list->count ? (size_t)slots : list->count;
    struct plot plot = {.x = numbers[0],
                        .y = numbers[1],
                        .width = numbers[2],
                        .height = numbers[3],
                        .low = has_range ? numbers[FBS_PLOT_LOW] : own->min,
                        .high = has_range ? numbers[FBS_PLOT_HIGH] : own->max,
                        .slots = slots,
                        .first_slot = slots - (double)count,
                        .items = list->items + list->count - count,
                        .count = count};

    FBS_TRY(fbs_check_finite(statement));
    if (!isfinite(own->min) || !isfinite(own->max))
        return fbs_not_finite();
    if (count == 0 || plot.width < 0 || plot.height < 0)
        return FBS_OK;
    FBS_TRY(fbs_charge_steps(canvas, (int64_t)count));
    if (fbs_is_true(numbers[FBS_PLOT_HAS_BASE]))
        plot.base = height_of(&plot, numbers[FBS_PLOT_BASE]);
    if (numbers[FBS_PLOT_KIND] == FBS_PLOT_BARS)
        return draw_bars(&plot, style, canvas);
    return draw_curve(runtime, &plot, numbers[FBS_PLOT_KIND] == FBS_PLOT_AREA, style, canvas);
}
