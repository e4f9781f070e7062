/* Draws what an algorithm was given and what it made, in characters or with the canvas. */
#include <stdio.h>

#include <fbscene/canvas.h>
#include <fbscene/media.h>

#include "algorithms/polygon.h"
#include "cli/trace/trace.h"
#include "geometry/bounds.h"

#define TEXT_COLUMNS 72
#define TEXT_ROWS 44
#define IMAGE_SIDE 1000 /* pixels, at most */
#define LARGEST_CELL 40

#define PAPER 0xffffffff
#define GRID_COLOR 0xffdde1e6
#define AXIS_COLOR 0xff8d96a0
#define RESULT_FILL 0xc078b4f0
#define RESULT_COLOR 0xff0a58ca
#define IDEAL_COLOR 0xffd62828
#define WINDOW_COLOR 0xff212529

static int cell_of(const struct fbs_grid *grid, double coordinate)
{
    return fbs_round(coordinate / grid->unit);
}

/* Takes the first of 1, 2, 5, 10, 20... times `unit` that fits, with `margin` cells to spare. */
static void fit_grid(struct fbs_grid *grid, struct fbs_bounds bounds, double unit, int columns,
                     int rows, int margin)
{
    for (int i = 0; (bounds.x1 - bounds.x0) / unit + 2 + 2 * margin > columns ||
                    (bounds.y1 - bounds.y0) / unit + 2 + 2 * margin > rows;
         i++)
        unit *= i % 3 == 1 ? 2.5 : 2;
    grid->unit = unit;
    grid->x0 = cell_of(grid, bounds.x0) - margin;
    grid->y0 = cell_of(grid, bounds.y0) - margin;
    grid->columns = cell_of(grid, bounds.x1) + margin + 1 - grid->x0;
    grid->rows = cell_of(grid, bounds.y1) + margin + 1 - grid->y0;
}

static struct fbs_bounds include_all(struct fbs_bounds bounds, struct fbs_points points)
{
    for (size_t i = 0; i < points.count; i++)
        bounds = fbs_bounds_include(bounds, points.at[i]);
    return bounds;
}

static struct fbs_bounds find_bounds(const struct fbs_sketch *sketch)
{
    const struct fbs_shape *ideal = &sketch->ideal;
    struct fbs_bounds none = {INFINITY, INFINITY, -INFINITY, -INFINITY};

    if (ideal->kind == FBS_ELLIPSE)
        return fbs_bounds_around((struct fbs_point){0, 0},
                                 (struct fbs_point){ideal->ellipse.rx, ideal->ellipse.ry});
    return include_all(include_all(none, ideal->points), sketch->window);
}

/* A clipper has no pixels, so a small figure is enlarged, while cell numbers fit an int. */
static double finest_unit(struct fbs_bounds bounds)
{
    double extent = fbs_fmax(bounds.x1 - bounds.x0, bounds.y1 - bounds.y0), unit = 1;

    while (extent > 0 && extent < 4 * unit && unit > 1e-9 &&
           fbs_bounds_are_within(bounds, unit * FBS_MAX_COORDINATE / 10))
        unit /= 10;
    return unit;
}

void fbs_sketch_frame(struct fbs_sketch *sketch)
{
    struct fbs_bounds bounds = find_bounds(sketch);

    if (sketch->window.count == 0) {
        fit_grid(&sketch->text, bounds, 1, TEXT_COLUMNS, TEXT_ROWS, 0);
        fit_grid(&sketch->image, bounds, 1, FBS_GRID_SIDE, FBS_GRID_SIDE, 1);
    } else {
        fit_grid(&sketch->text, bounds, finest_unit(bounds), TEXT_COLUMNS / 2, 2 * TEXT_ROWS / 3,
                 0);
        fit_grid(&sketch->image, bounds, finest_unit(bounds), 50, 50, 1);
    }
}

void fbs_sketch_finish(struct fbs_sketch *sketch)
{
    free(sketch->kept.at);
    free(sketch->piece_ends);
}

static void mark_cells(struct fbs_grid *grid, int first, int last, int y, char mark)
{
    int row = y - grid->y0;

    if (row < 0 || row >= grid->rows)
        return;
    for (int x = fbs_max(first, grid->x0); x <= fbs_min(last, grid->x0 + grid->columns - 1); x++)
        grid->cells[row][x - grid->x0] = mark;
}

static void mark_pixels(struct fbs_grid *grid, int x, int y, int count)
{
    mark_cells(grid, cell_of(grid, x), cell_of(grid, x + count - 1), cell_of(grid, y), '#');
}

void fbs_sketch_add_pixels(struct fbs_sketch *sketch, int x, int y, int count)
{
    mark_pixels(&sketch->text, x, y, count);
    mark_pixels(&sketch->image, x, y, count);
}

enum fbs_status fbs_sketch_add_piece(struct fbs_sketch *sketch, struct fbs_points piece)
{
    for (size_t i = 0; i < piece.count; i++)
        FBS_TRY(fbs_point_list_add(&sketch->kept, piece.at[i]));
    FBS_TRY(FBS_RESERVE(sketch->piece_ends, sketch->piece_capacity, sketch->piece_count + 1));
    sketch->piece_ends[sketch->piece_count++] = sketch->kept.count;
    return FBS_OK;
}

struct fbs_points fbs_sketch_piece(const struct fbs_sketch *sketch, size_t i)
{
    size_t start = i > 0 ? sketch->piece_ends[i - 1] : 0;

    return (struct fbs_points){sketch->kept.at + start, sketch->piece_ends[i] - start};
}

struct marker {
    struct fbs_grid *grid;
    char mark;
};

static bool mark_run(int x, int y, int count, void *context)
{
    const struct marker *marker = context;

    mark_cells(marker->grid, x, x + count - 1, y, marker->mark);
    return true;
}

static enum fbs_status mark_outline(struct fbs_grid *grid, struct fbs_points outline, char mark)
{
    const struct fbs_plotter plotter = {mark_run, &(struct marker){grid, mark}};

    for (size_t i = 0; i < outline.count; i++) {
        struct fbs_point from = outline.at[i], to = fbs_next_corner(outline, i);

        FBS_TRY(fbs_scan_line(FBS_LINE_MIDPOINT, cell_of(grid, from.x), cell_of(grid, from.y),
                              cell_of(grid, to.x), cell_of(grid, to.y), &plotter));
    }
    return FBS_OK;
}

static void print_grid(const struct fbs_grid *grid, char blank)
{
    int margin = 0, pitch = grid->columns > TEXT_COLUMNS / 2 ? 1 : 2;

    for (int row = 0; row < grid->rows; row++)
        margin = fbs_max(margin, snprintf(NULL, 0, "%.10g", (grid->y0 + row) * grid->unit));
    for (int row = grid->rows; row-- > 0;) {
        const char *cells = grid->cells[row];
        int end = grid->columns;

        while (blank == ' ' && end > 0 && !cells[end - 1])
            end--;
        printf("%*.10g |", margin, (grid->y0 + row) * grid->unit);
        for (int i = 0; i < end; i++)
            printf("%*c", pitch, cells[i] ? cells[i] : blank);
        putchar('\n');
    }
    printf("%*s  x = %.10g to %.10g", margin, "", grid->x0 * grid->unit,
           (grid->x0 + grid->columns - 1) * grid->unit);
    if (grid->unit != 1)
        printf(", in cells of %.10g", grid->unit);
    putchar('\n');
}

enum fbs_status fbs_sketch_print(struct fbs_sketch *sketch)
{
    if (sketch->window.count == 0) {
        print_grid(&sketch->text, '.');
        return FBS_OK;
    }
    FBS_TRY(mark_outline(&sketch->text, sketch->window, '+'));
    FBS_TRY(mark_outline(&sketch->text, sketch->ideal.points, 'o'));
    for (size_t i = 0; i < sketch->piece_count; i++)
        FBS_TRY(mark_outline(&sketch->text, fbs_sketch_piece(sketch, i), '#'));
    print_grid(&sketch->text, ' ');
    puts("+ window   o cut off   # kept");
    return FBS_OK;
}

static enum fbs_status fill_box(struct fbs_canvas *canvas, struct fbs_rect box, fbs_color color)
{
    return fbs_canvas_draw(canvas, &(struct fbs_shape){FBS_RECT, .rect = box},
                           &(struct fbs_style){.fill = fbs_solid(color), .crisp = true});
}

/* With pixels, the lines run between cells; without, through their centres, at round numbers. */
static enum fbs_status draw_grid(struct fbs_canvas *canvas, const struct fbs_grid *grid, int side,
                                 bool pixels)
{
    int width = grid->columns * side, height = grid->rows * side, shift = pixels ? 0 : side / 2;
    int axis_x = side / 2 - grid->x0 * (abs(grid->x0) < grid->columns ? side : 0);
    int axis_y = height - side / 2 + grid->y0 * (abs(grid->y0) < grid->rows ? side : 0);

    for (int row = 0; row < grid->rows; row++)
        for (int i = 0; i < grid->columns; i++)
            if (grid->cells[row][i])
                FBS_TRY(fill_box(
                    canvas, (struct fbs_rect){i * side, height - (row + 1) * side, side, side, 0},
                    RESULT_FILL));
    for (int x = shift; x < width; x += side)
        FBS_TRY(fill_box(canvas, (struct fbs_rect){x, 0, 1, height, 0}, GRID_COLOR));
    for (int y = shift; y < height; y += side)
        FBS_TRY(fill_box(canvas, (struct fbs_rect){0, y, width, 1, 0}, GRID_COLOR));
    if (abs(grid->x0) < grid->columns)
        FBS_TRY(fill_box(canvas, (struct fbs_rect){axis_x, 0, 1, height, 0}, AXIS_COLOR));
    if (abs(grid->y0) < grid->rows)
        FBS_TRY(fill_box(canvas, (struct fbs_rect){0, axis_y, width, 1, 0}, AXIS_COLOR));
    return FBS_OK;
}

static struct fbs_style outline_style(fbs_color color, double width)
{
    return (struct fbs_style){
        .stroke = fbs_solid(color),
        .pen = {.width = width, .cap = FBS_CAP_ROUND, .join = FBS_JOIN_ROUND}};
}

/* `pixel` is the size of one of the image's, in the figure's units. */
static enum fbs_status draw_shapes(struct fbs_canvas *canvas, const struct fbs_sketch *sketch,
                                   double pixel)
{
    struct fbs_style window = outline_style(WINDOW_COLOR, 2 * pixel);
    struct fbs_style ideal = outline_style(IDEAL_COLOR, 2 * pixel);
    struct fbs_style kept = outline_style(RESULT_COLOR, 4 * pixel);

    kept.fill = fbs_solid(RESULT_FILL);
    if (sketch->window.count > 0)
        FBS_TRY(fbs_canvas_draw(canvas, &(struct fbs_shape){FBS_POLYGON, .points = sketch->window},
                                &window));
    FBS_TRY(fbs_canvas_draw(canvas, &sketch->ideal, &ideal));
    for (size_t i = 0; i < sketch->piece_count; i++)
        FBS_TRY(fbs_canvas_draw(
            canvas, &(struct fbs_shape){sketch->ideal.kind, .points = fbs_sketch_piece(sketch, i)},
            &kept));
    return FBS_OK;
}

static enum fbs_status draw(struct fbs_canvas *canvas, const struct fbs_sketch *sketch, int side)
{
    const struct fbs_grid *grid = &sketch->image;
    double scale = side / grid->unit;

    fbs_canvas_clear(canvas, PAPER);
    FBS_TRY(draw_grid(canvas, grid, side, sketch->window.count == 0));
    fbs_canvas_transform(canvas,
                         &(struct fbs_matrix){scale, 0, 0, -scale, (0.5 - grid->x0) * side + 0.5,
                                              (grid->y0 + grid->rows - 0.5) * side + 0.5});
    return draw_shapes(canvas, sketch, 1 / scale);
}

enum fbs_status fbs_sketch_save(const struct fbs_sketch *sketch, const char *path)
{
    const struct fbs_grid *grid = &sketch->image;
    int side = fbs_min(IMAGE_SIDE / fbs_max(grid->columns, grid->rows), LARGEST_CELL) & ~1;
    int width = grid->columns * side, height = grid->rows * side;
    struct fbs_canvas *canvas;
    struct fbs_surface *surface = NULL;

    FBS_TRY(fbs_canvas_create(width, height, &canvas));

    enum fbs_status status = draw(canvas, sketch, side);

    if (status == FBS_OK)
        status = fbs_surface_create(width, height, FBS_FORMAT_XRGB8888, &surface);
    if (status == FBS_OK)
        status = fbs_canvas_render(canvas, surface);
    if (status == FBS_OK)
        status = fbs_surface_save(surface, path);
    fbs_surface_destroy(surface);
    fbs_canvas_destroy(canvas);
    return status;
}
