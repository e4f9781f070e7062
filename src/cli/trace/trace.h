/* What `fbscene trace` shows: tables of steps, and a picture. */
#ifndef FBS_CLI_TRACE_TRACE_H
#define FBS_CLI_TRACE_TRACE_H

#include <fbscene/algorithms.h>

#include "geometry/observer.h"
#include "geometry/polygon_clip.h"

/* Tables (table.c) */

#define FBS_TABLE_COLUMNS 7
#define FBS_TABLE_CELL_SIZE 256

struct fbs_cell {
    char text[FBS_TABLE_CELL_SIZE];
};

/* Gathers steps of one kind, so that they can be aligned. Start with `axes` and `limit` set. */
struct fbs_table {
    int axes;     /* how many coordinates of a point in space to show */
    size_t limit; /* of rows; further steps are only counted */
    enum fbs_step_kind kind;
    size_t steps;
    struct fbs_cell (*rows)[FBS_TABLE_COLUMNS];
    size_t capacity;
    enum fbs_status status;
};

/* An observer of a table. A step of another kind first prints those before it. */
void fbs_table_observe(const struct fbs_step *step, void *context);

/* Prints what is left, and frees it. Errors: MEMORY. */
enum fbs_status fbs_table_finish(struct fbs_table *table);

/* As "(120,83.2)". */
struct fbs_cell fbs_format_point(const double *coordinates, int axes);

/* Pictures (picture.c). They have y upwards, as the texts do. */

#define FBS_GRID_SIDE 200

/* The cell (i, j) has its centre at (x0 + i, y0 + j) x unit. */
struct fbs_grid {
    double unit;
    int x0, y0, columns, rows;
    char cells[FBS_GRID_SIDE][FBS_GRID_SIDE];
};

struct fbs_sketch {
    struct fbs_shape ideal;     /* a polyline, a polygon or an ellipse */
    struct fbs_points window;   /* empty for scan conversion */
    struct fbs_point_list kept; /* the corners of what a clipper kept, piece after piece */
    size_t *piece_ends, piece_count, piece_capacity;
    struct fbs_grid text, image;
};

/* Fits the grids to `ideal` and `window`, which must be set, and in range. */
void fbs_sketch_frame(struct fbs_sketch *sketch);
void fbs_sketch_finish(struct fbs_sketch *sketch);

void fbs_sketch_add_pixels(struct fbs_sketch *sketch, int x, int y, int count);
enum fbs_status fbs_sketch_add_piece(struct fbs_sketch *sketch, struct fbs_points piece);
struct fbs_points fbs_sketch_piece(const struct fbs_sketch *sketch, size_t i);

enum fbs_status fbs_sketch_print(struct fbs_sketch *sketch);
enum fbs_status fbs_sketch_save(const struct fbs_sketch *sketch, const char *path);

#endif
