#include "support/figure.h"

#include <stdlib.h>
#include <string.h>

#include "support/check.h"
#include "support/random.h"

struct figure figure_of(enum fbs_shape_kind kind)
{
    return (struct figure){.shape.kind = kind, .matrix = IDENTITY, .opacity = 1};
}

struct figure figure_of_path(const char *data)
{
    struct figure figure = figure_of(FBS_PATH);

    for (char *verb = figure.verbs; *data; verb++) {
        *verb = *data++;
        for (int i = 0; i < verb_points(*verb); i++) {
            char *end;
            double x = strtod(data, &end);
            double y = strtod(end, &end);

            figure_add_point(&figure, (struct fbs_point){x, y});
            data = end;
        }
        data += strspn(data, " ");
    }
    return figure;
}

void figure_add_point(struct figure *figure, struct fbs_point point)
{
    assert_true(figure->count < FIGURE_POINTS);
    figure->points[figure->count++] = point;
}

int verb_points(char verb)
{
    return verb == 'Z' ? 0 : verb == 'Q' ? 2 : verb == 'C' ? 3 : 1;
}

/* Points the shape at the figure's data. A path is the caller's to release. */
static enum fbs_status resolve_shape(const struct figure *figure, struct fbs_shape *shape)
{
    double numbers[2 * FIGURE_POINTS];

    *shape = figure->shape;
    if (shape->kind == FBS_POLYLINE || shape->kind == FBS_POLYGON)
        shape->points = (struct fbs_points){figure->points, figure->count};
    if (shape->kind != FBS_PATH)
        return FBS_OK;
    memcpy(numbers, figure->points, sizeof numbers);
    return fbs_path_create(figure->verbs, numbers, 2 * (size_t)figure->count, &shape->path);
}

static void release_shape(struct fbs_shape *shape)
{
    if (shape->kind == FBS_PATH)
        fbs_path_release(shape->path);
}

enum fbs_status figure_draw(const struct figure *figure, struct fbs_canvas *canvas)
{
    struct fbs_style style = figure->style;
    struct fbs_shape shape;
    enum fbs_status status = resolve_shape(figure, &shape);

    if (status != FBS_OK)
        return status;
    style.pen.dashes = figure->dashes;
    assert_ok(fbs_canvas_save(canvas));
    fbs_canvas_transform(canvas, &figure->matrix);
    fbs_canvas_fade(canvas, figure->opacity);
    status = fbs_canvas_draw(canvas, &shape, &style);
    assert_ok(fbs_canvas_restore(canvas));
    release_shape(&shape);
    return status;
}

void figure_clip(const struct figure *figure, struct fbs_canvas *canvas)
{
    struct fbs_shape shape;

    assert_ok(resolve_shape(figure, &shape));
    assert_ok(fbs_canvas_clip(canvas, &shape, figure->style.rule, figure->style.crisp));
    release_shape(&shape);
}

struct picture figure_render(const struct figure *figure, int width, int height,
                             fbs_color background)
{
    struct fbs_canvas *canvas = canvas_create(width, height, background);

    if (figure_draw(figure, canvas) != FBS_OK) {
        print_error("%s\n", fbs_error_message());
        figure_fail(figure);
    }
    return canvas_finish(canvas);
}

static void print_numbers(const char *before, char separator, const double *numbers, size_t count)
{
    print_error("%s", before);
    for (size_t i = 0; i < count; i++)
        print_error("%.*s%.17g", i > 0, &separator, numbers[i]);
}

#define PRINT_NUMBERS(before, separator, ...)                                                      \
    print_numbers(before, separator, (double[]){__VA_ARGS__},                                      \
                  sizeof((double[]){__VA_ARGS__}) / sizeof(double))

static void print_points(const struct fbs_point *points, int count)
{
    for (int i = 0; i < count; i++)
        PRINT_NUMBERS(" ", ',', points[i].x, points[i].y);
}

static void print_path(const struct figure *figure)
{
    const struct fbs_point *point = figure->points;

    print_error("path \"");
    for (const char *verb = figure->verbs; *verb; point += verb_points(*verb++)) {
        print_error("%s%c", verb == figure->verbs ? "" : " ", *verb);
        print_points(point, verb_points(*verb));
    }
    print_error("\"");
}

static void print_shape(const struct figure *figure)
{
    const struct fbs_shape *s = &figure->shape;

    switch (s->kind) {
    case FBS_POINT:
        PRINT_NUMBERS("point ", ' ', s->point.x, s->point.y);
        break;
    case FBS_LINE:
        PRINT_NUMBERS("line ", ' ', s->line.from.x, s->line.from.y, s->line.to.x, s->line.to.y);
        break;
    case FBS_POLYLINE:
    case FBS_POLYGON:
        print_error("%s", s->kind == FBS_POLYGON ? "polygon" : "polyline");
        print_points(figure->points, figure->count);
        break;
    case FBS_RECT:
        PRINT_NUMBERS("rect ", ' ', s->rect.x, s->rect.y, s->rect.width, s->rect.height);
        PRINT_NUMBERS(" radius=", ' ', s->rect.radius);
        break;
    case FBS_CIRCLE:
        PRINT_NUMBERS("circle ", ' ', s->circle.x, s->circle.y, s->circle.radius);
        break;
    case FBS_ELLIPSE:
        PRINT_NUMBERS("ellipse ", ' ', s->ellipse.x, s->ellipse.y, s->ellipse.rx, s->ellipse.ry);
        PRINT_NUMBERS(" angle=", ' ', s->ellipse.angle);
        break;
    case FBS_ARC:
        PRINT_NUMBERS("arc ", ' ', s->arc.x, s->arc.y, s->arc.radius, s->arc.start, s->arc.sweep);
        break;
    case FBS_PATH:
        print_path(figure);
        break;
    }
}

static void print_paint(const char *name, const struct fbs_paint *paint)
{
    if (paint->kind == FBS_PAINT_COLOR)
        print_error(" %s=#%06x%02x", name, paint->color & 0xffffff, paint->color >> 24);
    if (paint->kind == FBS_PAINT_SHADER)
        print_error(" %s=shader", name);
}

static void print_pen(const struct figure *figure)
{
    static const char *const caps[] = {"butt", "round", "square"};
    static const char *const joins[] = {"miter", "round", "bevel"};
    const struct fbs_pen *pen = &figure->style.pen;

    if (pen->width > 0)
        print_error(" width=%.17g cap=%s join=%s", pen->width, caps[pen->cap], joins[pen->join]);
    if (pen->miter_limit > 0)
        PRINT_NUMBERS(" miterlimit=", ' ', pen->miter_limit);
    if (pen->dash_count > 0) {
        print_numbers(" dash=", ',', figure->dashes, pen->dash_count);
        PRINT_NUMBERS(" dashoffset=", ' ', pen->dash_offset);
    }
}

void figure_print(const struct figure *figure)
{
    static const char *const modes[] = {"", " mode=copy", " mode=xor"};
    const struct fbs_style *style = &figure->style;
    const struct fbs_matrix *m = &figure->matrix;
    bool grouped = m->a != 1 || m->b != 0 || m->c != 0 || m->d != 1 || m->e != 0 || m->f != 0;

    if (grouped) {
        PRINT_NUMBERS("group matrix=", ',', m->a, m->b, m->c, m->d, m->e, m->f);
        print_error(" {\n");
    }
    print_shape(figure);
    print_paint("fill", &style->fill);
    print_paint("stroke", &style->stroke);
    if (style->stroke.kind != FBS_PAINT_NONE)
        print_pen(figure);
    if (figure->opacity != 1)
        PRINT_NUMBERS(" opacity=", ' ', figure->opacity);
    print_error("%s%s%s\n%s", style->rule == FBS_RULE_EVENODD ? " rule=evenodd" : "",
                style->crisp ? " aa=off" : "", modes[style->mode], grouped ? "}\n" : "");
}

void figure_fail(const struct figure *figure)
{
    figure_print(figure);
    fail_msg("FBSCENE_TEST_SEED=%lu", random_seed());
}

struct fbs_point matrix_apply(const struct fbs_matrix *m, struct fbs_point point)
{
    return (struct fbs_point){m->a * point.x + m->c * point.y + m->e,
                              m->b * point.x + m->d * point.y + m->f};
}

struct fbs_matrix matrix_inverse(const struct fbs_matrix *m)
{
    double det = m->a * m->d - m->b * m->c;

    return (struct fbs_matrix){m->d / det,
                               -m->b / det,
                               -m->c / det,
                               m->a / det,
                               (m->c * m->f - m->d * m->e) / det,
                               (m->b * m->e - m->a * m->f) / det};
}
