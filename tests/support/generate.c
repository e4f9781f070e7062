#include "support/generate.h"

#include <math.h>

#include "support/random.h"

/* Random numbers are drawn one to a statement: C leaves the order within an initializer open. */

#define MARGIN 6

int random_grid(void)
{
    static const int grids[] = {1, 2, 4, 256, 256};

    return grids[random_int(0, 4)];
}

struct fbs_point random_point(int grid)
{
    double x = random_on_grid(-MARGIN, FIELD_WIDTH + MARGIN, grid);

    return (struct fbs_point){x, random_on_grid(-MARGIN, FIELD_HEIGHT + MARGIN, grid)};
}

struct fbs_point random_far_point(double distance, int grid)
{
    double along = random_on_grid(distance / 2, distance, grid);
    double across = random_on_grid(-distance, distance, grid);

    if (random_one_in(2))
        along = -along;
    if (random_one_in(8))
        across = random_on_grid(0, FIELD_HEIGHT, grid);
    return random_one_in(2) ? (struct fbs_point){along, across} : (struct fbs_point){across, along};
}

struct fbs_point random_point_opposite(struct fbs_point point, int grid)
{
    struct fbs_point pivot = random_point(grid);

    return (struct fbs_point){2 * pivot.x - point.x, 2 * pivot.y - point.y};
}

static void add_random_points(struct figure *figure, int count, int grid)
{
    for (int i = 0; i < count; i++)
        figure_add_point(figure, random_point(grid));
}

static void add_random_contours(struct figure *figure, int grid)
{
    char *verb = figure->verbs;

    for (int contours = random_int(1, 2); contours > 0; contours--) {
        *verb++ = 'M';
        for (int segments = random_int(1, 3); segments > 0; segments--)
            *verb++ = "LLQC"[random_int(0, 3)];
        if (random_one_in(2))
            *verb++ = 'Z';
    }
    for (verb = figure->verbs; *verb; verb++)
        add_random_points(figure, verb_points(*verb), grid);
}

struct figure random_shape(enum fbs_shape_kind kind)
{
    struct figure figure = figure_of(kind);
    struct fbs_shape *shape = &figure.shape;
    int grid = random_grid();
    struct fbs_point at = random_point(grid);
    double a = random_on_grid(2, 25, grid);
    double b = random_on_grid(2, 25, grid);
    double angle = random_one_in(2) ? 0 : random_int(-360, 360);

    figure.style.rule = random_one_in(2) ? FBS_RULE_EVENODD : FBS_RULE_NONZERO;
    switch (kind) {
    case FBS_POINT:
        shape->point = at;
        break;
    case FBS_LINE:
        shape->line = (struct fbs_line){at, random_point(grid)};
        break;
    case FBS_POLYLINE:
    case FBS_POLYGON:
        add_random_points(&figure, random_int(3, 8), grid);
        break;
    case FBS_RECT:
        shape->rect = (struct fbs_rect){at.x - a, at.y - b, 2 * a, 2 * b, 0};
        if (random_one_in(2))
            shape->rect.radius = random_on_grid(0, fmin(a, b), grid);
        break;
    case FBS_CIRCLE:
        shape->circle = (struct fbs_circle){at.x, at.y, a};
        break;
    case FBS_ELLIPSE:
        shape->ellipse = (struct fbs_ellipse){at.x, at.y, a, b, angle};
        break;
    case FBS_ARC:
        shape->arc = (struct fbs_arc){at.x, at.y, a, angle, random_int(-360, 359) + 0.5};
        break;
    case FBS_PATH:
        add_random_contours(&figure, 256);
        break;
    }
    return figure;
}

struct figure random_closed_shape(void)
{
    return random_shape((enum fbs_shape_kind)random_int(FBS_POLYGON, FBS_PATH));
}

struct figure random_any_shape(void)
{
    return random_shape((enum fbs_shape_kind)random_int(FBS_POINT, FBS_PATH));
}

struct figure random_oval(enum fbs_shape_kind kind, double rx, double ry)
{
    struct figure figure = figure_of(kind);
    struct fbs_point touched = random_point(256);
    /* The tips and the diagonals are where rasterizers change their ways. */
    double angle = random_one_in(2) ? random_int(0, 7) * M_PI / 4 : random_real(0, 2 * M_PI);
    int grid = random_grid();
    double x = round((touched.x - rx * cos(angle)) * grid) / grid;
    double y = round((touched.y - ry * sin(angle)) * grid) / grid;

    if (kind == FBS_CIRCLE)
        figure.shape.circle = (struct fbs_circle){x, y, rx};
    else
        figure.shape.ellipse = (struct fbs_ellipse){x, y, rx, ry, 0};
    return figure;
}

struct fbs_matrix random_matrix(void)
{
    double sx = random_on_grid(0.5, 2, 16);
    double sy = random_one_in(2) ? sx : random_on_grid(0.5, 2, 16);
    double turn = random_one_in(2) ? 0 : random_real(0, 2 * M_PI);
    double shear = random_one_in(4) ? random_on_grid(-1, 1, 16) : 0;
    struct fbs_point middle = {FIELD_WIDTH / 2.0, FIELD_HEIGHT / 2.0};

    if (random_one_in(4))
        sy = -sy;
    struct fbs_matrix m = {sx * cos(turn), sx * sin(turn), -sy * sin(turn), sy * cos(turn), 0, 0};
    m.c += shear * m.a;
    m.d += shear * m.b;
    struct fbs_point moved = matrix_apply(&m, middle);
    m.e = middle.x - moved.x + random_on_grid(-4, 4, 16);
    m.f = middle.y - moved.y + random_on_grid(-4, 4, 16);
    return m;
}

void randomize_pen(struct figure *figure)
{
    struct fbs_pen *pen = &figure->style.pen;

    pen->width = random_on_grid(0.5, random_one_in(4) ? 20 : 6, 8);
    pen->cap = (enum fbs_cap)random_int(FBS_CAP_BUTT, FBS_CAP_SQUARE);
    pen->join = (enum fbs_join)random_int(FBS_JOIN_MITER, FBS_JOIN_BEVEL);
    pen->miter_limit = random_one_in(2) ? 0 : random_on_grid(1, 10, 8);
}

void randomize_dashes(struct figure *figure)
{
    struct fbs_pen *pen = &figure->style.pen;

    /* Off the grid: a dash that ends just on a corner takes the join or not by a rounding. */
    pen->dash_count = random_int(1, 4);
    for (size_t i = 0; i < pen->dash_count; i++)
        figure->dashes[i] = random_real(2, 16);
    pen->dash_offset = random_one_in(2) ? 0 : random_real(-40, 40);
}

struct figure random_white_figure(void)
{
    bool filled = random_one_in(3);
    struct figure figure = filled ? random_closed_shape() : random_any_shape();

    *(filled ? &figure.style.fill : &figure.style.stroke) = fbs_solid(WHITE);
    figure.style.crisp = random_one_in(2);
    if (!filled && random_one_in(2))
        randomize_pen(&figure);
    if (!filled && random_one_in(4))
        randomize_dashes(&figure);
    if (random_one_in(3))
        figure.matrix = random_matrix();
    return figure;
}
