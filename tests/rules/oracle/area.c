#include "rules/oracle/area.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "support/check.h"

#define MAX_CROSSINGS 8192

struct crossing {
    double x;
    int winding;
};

static void append_edge(struct area *area, struct area_edge edge)
{
    if (area->count == area->capacity) {
        area->capacity = 2 * area->capacity + 64;
        struct area_edge *edges = realloc(area->edges, area->capacity * sizeof edge);
        if (!edges)
            abort();
        area->edges = edges;
    }
    area->edges[area->count++] = edge;
}

static bool same_point(struct fbs_point a, struct fbs_point b)
{
    return a.x == b.x && a.y == b.y;
}

void area_add_edge(struct area *area, struct fbs_point from, struct fbs_point to)
{
    struct area_edge edge =
        from.y < to.y ? (struct area_edge){from, to, 1} : (struct area_edge){to, from, -1};

    if (from.y == to.y || edge.bottom.y < 0 || edge.top.y > FIELD_HEIGHT)
        return;
    /* An edge that neighbouring pieces share cancels, and dropping it saves most of the work. */
    for (size_t i = area->count > 8 ? area->count - 8 : 0; i < area->count; i++) {
        struct area_edge *other = &area->edges[i];

        if (other->winding == -edge.winding && same_point(other->top, edge.top) &&
            same_point(other->bottom, edge.bottom) && area->is_union) {
            *other = area->edges[--area->count];
            return;
        }
    }
    append_edge(area, edge);
}

void area_add_piece(struct area *area, const struct fbs_point *corners, int count)
{
    struct fbs_point origin = corners[0];
    double size = 0;

    for (int i = 2; i < count; i++)
        size += (corners[i - 1].x - origin.x) * (corners[i].y - origin.y) -
                (corners[i].x - origin.x) * (corners[i - 1].y - origin.y);
    area->is_union = true;
    for (int i = 0; i < count; i++) {
        struct fbs_point from = corners[i], to = corners[(i + 1) % count];

        area_add_edge(area, size < 0 ? from : to, size < 0 ? to : from);
    }
}

void area_finish(struct area *area)
{
    free(area->edges);
}

static int add_crossing(struct crossing *crossings, int count, double x, int winding)
{
    int i = count;

    if (count == MAX_CROSSINGS)
        fail_msg("too many crossings for the oracle");
    for (; i > 0 && crossings[i - 1].x > x; i--)
        crossings[i] = crossings[i - 1];
    crossings[i] = (struct crossing){x, winding};
    return count + 1;
}

/* Where the line at `y` crosses the outline, from left to right. */
static int find_crossings(const struct area *area, double y, struct crossing *crossings)
{
    int count = 0;

    for (size_t i = 0; i < area->count; i++) {
        struct fbs_point top = area->edges[i].top, bottom = area->edges[i].bottom;

        if (top.y <= y && y < bottom.y)
            count = add_crossing(crossings, count,
                                 top.x + (bottom.x - top.x) * (y - top.y) / (bottom.y - top.y),
                                 area->edges[i].winding);
    }
    for (int i = 0; i < area->oval_count; i++) {
        const struct fbs_matrix *m = &area->ovals[i].matrix;
        double reach2 = m->b * m->b + m->d * m->d, dy = y - m->f;

        if (dy * dy >= reach2)
            continue;
        double middle = m->e + dy * (m->a * m->b + m->c * m->d) / reach2;
        double half = fabs(m->a * m->d - m->b * m->c) * sqrt(reach2 - dy * dy) / reach2;
        count = add_crossing(crossings, count, middle - half, area->ovals[i].winding);
        count = add_crossing(crossings, count, middle + half, -area->ovals[i].winding);
    }
    return count;
}

static bool is_inside(const struct area *area, int winding)
{
    return area->rule == FBS_RULE_EVENODD ? winding % 2 != 0 : winding != 0;
}

static double onto_field(double x)
{
    return x < 0 ? 0 : x > FIELD_WIDTH ? FIELD_WIDTH : x;
}

/* Adds one line's inside lengths to `lengths`. */
static void measure_line(const struct area *area, double y, double *lengths)
{
    static struct crossing crossings[MAX_CROSSINGS];
    int count = find_crossings(area, y, crossings), winding = 0;
    double left = 0;

    for (int i = 0; i <= count; i++) {
        double right = i < count ? onto_field(crossings[i].x) : FIELD_WIDTH;
        bool inside = is_inside(area, winding);

        for (int x = (int)left; inside && x < right; x++)
            lengths[x] += (right < x + 1 ? right : x + 1) - (left > x ? left : x);
        left = right;
        winding += i < count ? crossings[i].winding : 0;
    }
}

void area_measure(const struct area *area, int lines, struct coverage *coverage)
{
    struct area row = *area;

    row.edges = NULL;
    row.capacity = 0;
    memset(coverage, 0, sizeof *coverage);
    for (int y = 0; y < FIELD_HEIGHT; y++) {
        row.count = 0;
        for (size_t i = 0; i < area->count; i++)
            if (area->edges[i].top.y < y + 1 && area->edges[i].bottom.y > y)
                append_edge(&row, area->edges[i]);
        if (row.count == 0 && row.oval_count == 0)
            continue;
        for (int line = 0; line < lines; line++)
            measure_line(&row, y + (line + 0.5) / lines, coverage->share[y]);
        for (int x = 0; x < FIELD_WIDTH; x++)
            coverage->share[y][x] /= lines;
    }
    area_finish(&row);
}

void area_sample_row(const struct area *area, int y, struct fbs_point offset,
                     bool inside[FIELD_WIDTH])
{
    static struct crossing crossings[MAX_CROSSINGS];
    int count = find_crossings(area, y + offset.y, crossings), winding = 0;

    for (int x = 0, i = 0; x < FIELD_WIDTH; x++) {
        for (; i < count && crossings[i].x <= x + offset.x; i++)
            winding += crossings[i].winding;
        inside[x] = is_inside(area, winding);
    }
}
