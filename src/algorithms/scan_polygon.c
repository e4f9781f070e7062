/* The scan-line fill with its edge table and active edge table, over the renderer's stepper. */
#include "algorithms/polygon.h"
#include "algorithms/scan.h"
#include "raster/crossing.h"

/* Together these keep the product of two differences within 64 bits. */
#define UNIT 256
#define GREATEST_COORDINATE 1e6

struct edge {
    int first, last; /* rows */
    int winding;
    struct fbs_crossing crossing;
};

struct scan {
    struct edge *table;  /* by first row */
    size_t count, next;  /* those from `next` on are not yet active */
    struct edge *active; /* by crossing */
    size_t active_count;
    double *row; /* what an observer is shown */
    const struct fbs_observer *observer;
};

static double quotient(int64_t ceiling, int64_t shortfall, int64_t rise)
{
    return (double)ceiling - (double)shortfall / (double)rise;
}

static double position(const struct edge *edge)
{
    return quotient(edge->crossing.x, edge->crossing.shortfall, edge->crossing.rise);
}

/* Whole pixels are compared exactly; the order within one changes no run. */
static bool is_left_of(const struct edge *a, const struct edge *b)
{
    return a->crossing.x != b->crossing.x ? a->crossing.x < b->crossing.x
                                          : position(a) < position(b);
}

static int compare_edges(const void *first, const void *second)
{
    const struct edge *a = first, *b = second;

    if (a->first != b->first)
        return a->first < b->first ? -1 : 1;
    return is_left_of(b, a) - is_left_of(a, b);
}

/* An edge has the row at its smaller y but not the one at its larger, so a corner counts once. */
static void add_edge(struct scan *scan, struct fbs_point from, struct fbs_point to)
{
    bool down = to.y > from.y;
    struct fbs_point top = down ? from : to, bottom = down ? to : from;
    int64_t x = fbs_round(top.x * UNIT), run = fbs_round(bottom.x * UNIT) - x;
    int64_t y = fbs_round(top.y * UNIT), rise = fbs_round(bottom.y * UNIT) - y;
    int64_t first = -fbs_floor_divide(-y, UNIT), last = fbs_floor_divide(y + rise - 1, UNIT);

    if (first <= last)
        scan->table[scan->count++] = (struct edge){
            (int)first, (int)last, down ? 1 : -1,
            fbs_crossing_start(x * rise + (first * UNIT - y) * run, run * UNIT, rise * UNIT)};
}

static void build_table(struct scan *scan, struct fbs_points polygon)
{
    for (size_t i = 0; i < polygon.count; i++)
        add_edge(scan, polygon.at[i], fbs_next_corner(polygon, i));
    qsort(scan->table, scan->count, sizeof *scan->table, compare_edges);
    for (const struct edge *edge = scan->table; edge < scan->table + scan->count; edge++)
        FBS_OBSERVE(
            scan->observer, FBS_STEP_EDGE, "", edge->first, edge->last, position(edge),
            quotient(edge->crossing.step, edge->crossing.step_shortfall, edge->crossing.rise),
            edge->winding);
}

/* An insertion sort, since the order seldom changes from row to row. */
static void activate(struct scan *scan, int y)
{
    struct edge *active = scan->active;

    while (scan->next < scan->count && scan->table[scan->next].first == y)
        active[scan->active_count++] = scan->table[scan->next++];
    for (size_t i = 1; i < scan->active_count; i++) {
        for (size_t j = i; j > 0 && is_left_of(&active[j], &active[j - 1]); j--) {
            struct edge swapped = active[j];

            active[j] = active[j - 1];
            active[j - 1] = swapped;
        }
    }
}

static void observe_row(const struct scan *scan, int y)
{
    scan->row[0] = y;
    for (size_t i = 0; i < scan->active_count; i++)
        scan->row[i + 1] = position(&scan->active[i]);
    fbs_observe(scan->observer,
                (struct fbs_step){FBS_STEP_ROW, "", scan->row, scan->active_count + 1});
}

static enum fbs_status fill_row(const struct scan *scan, int y, enum fbs_rule rule,
                                const struct fbs_plotter *plotter)
{
    int winding = 0, start = 0;

    for (size_t i = 0; i < scan->active_count; i++) {
        int x = (int)scan->active[i].crossing.x;

        if (!fbs_rule_encloses(rule, winding))
            start = x;
        winding += scan->active[i].winding;
        if (!fbs_rule_encloses(rule, winding) && x > start)
            FBS_TRY(fbs_plot_run(plotter, start, y, x - start));
    }
    return FBS_OK;
}

static void leave_row(struct scan *scan, int y)
{
    size_t kept = 0;

    for (size_t i = 0; i < scan->active_count; i++) {
        if (scan->active[i].last > y) {
            scan->active[kept] = scan->active[i];
            fbs_crossing_step(&scan->active[kept++].crossing);
        }
    }
    scan->active_count = kept;
}

static enum fbs_status fill_rows(struct scan *scan, enum fbs_rule rule,
                                 const struct fbs_plotter *plotter)
{
    for (int y = scan->table[0].first; scan->next < scan->count || scan->active_count > 0; y++) {
        activate(scan, y);
        if (scan->observer)
            observe_row(scan, y);
        FBS_TRY(fill_row(scan, y, rule, plotter));
        leave_row(scan, y);
    }
    return FBS_OK;
}

enum fbs_status fbs_scan_polygon_observed(struct fbs_points polygon, enum fbs_rule rule,
                                          const struct fbs_plotter *plotter,
                                          const struct fbs_observer *observer)
{
    FBS_TRY(fbs_check_polygon(polygon, GREATEST_COORDINATE, "polygon"));
    if (rule != FBS_RULE_NONZERO && rule != FBS_RULE_EVENODD)
        return fbs_fail(FBS_ERROR_ARGUMENT, "there is no fill rule %d", rule);

    struct scan scan = {.table = fbs_allocate(polygon.count, sizeof *scan.table),
                        .active = fbs_allocate(polygon.count, sizeof *scan.active),
                        .row = fbs_allocate(polygon.count + 1, sizeof *scan.row),
                        .observer = observer};
    enum fbs_status status = FBS_ERROR_MEMORY;

    if (scan.table && scan.active && scan.row) {
        build_table(&scan, polygon);
        status = fill_rows(&scan, rule, plotter);
    }
    free(scan.table);
    free(scan.active);
    free(scan.row);
    return status;
}

enum fbs_status fbs_scan_polygon(struct fbs_points polygon, enum fbs_rule rule,
                                 const struct fbs_plotter *plotter)
{
    return fbs_scan_polygon_observed(polygon, rule, plotter, NULL);
}
