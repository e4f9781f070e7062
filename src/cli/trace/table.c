/* Prints an algorithm's steps as aligned tables. */
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

#include "base/math.h"
#include "cli/trace/trace.h"

enum content {
    STEP,    /* the row's number */
    REMARK,  /* these two take none of the step's values */
    NUMBER,  /* NaN is left blank */
    OUTCODE, /* as bits */
    RATIO,   /* p and q, shown with q / p */
    POINT,
    PLACE,     /* a point in space */
    EDGE,      /* two points */
    POINTS,    /* all that are left */
    CROSSINGS, /* the same, of numbers */
};

static const struct layout {
    const char *title;
    bool has_start; /* which is step 0 */
    struct {
        const char *heading;
        enum content content;
    } columns[FBS_TABLE_COLUMNS];
} layouts[] = {
/* clang-format off */
#define DECISIONS {{"step", STEP}, {"d", NUMBER}, {"pixel", POINT}, {"move", REMARK}}
#define INTERVAL {"p t <= q", RATIO}, {"t enter", NUMBER}, {"t leave", NUMBER}
    [FBS_STEP_DECISION] = {NULL, true, DECISIONS},
    [FBS_STEP_REGION_1] = {"Region 1", true, DECISIONS},
    [FBS_STEP_REGION_2] = {"Region 2", false, DECISIONS},
    [FBS_STEP_TIP] = {"Along the axis, to the tip", false, {{"step", STEP}, {"pixel", POINT}}},
    [FBS_STEP_ROUNDING] = {NULL, true,
        {{"step", STEP}, {"point", POINT}, {"pixel", POINT}, {"", REMARK}}},
    [FBS_STEP_EDGE] = {"Edge table", false,
        {{"first y", NUMBER}, {"last y", NUMBER}, {"x", NUMBER}, {"dx/dy", NUMBER},
         {"winding", NUMBER}}},
    [FBS_STEP_ROW] = {"Active edge table", false, {{"y", NUMBER}, {"crossings", CROSSINGS}}},
    [FBS_STEP_OUTCODES] = {NULL, false,
        {{"step", STEP}, {"start", PLACE}, {"outcode", OUTCODE}, {"end", PLACE},
         {"outcode", OUTCODE}, {"action", REMARK}}},
    [FBS_STEP_HALVING] = {NULL, false,
        {{"step", STEP}, {"midpoint", PLACE}, {"outcode", OUTCODE}, {"action", REMARK}}},
    [FBS_STEP_SIDE] = {NULL, false, {{"step", STEP}, {"side", REMARK}, INTERVAL}},
    [FBS_STEP_WINDOW_EDGE] = {NULL, false, {{"step", STEP}, {"window edge", EDGE}, INTERVAL}},
    [FBS_STEP_CLIPPED] = {NULL, false,
        {{"step", STEP}, {"window edge", EDGE}, {"corners left", POINTS}}},
    [FBS_STEP_CONTACT] = {"Where the outlines meet", false,
        {{"point", POINT}, {"polygon edge", NUMBER}, {"window edge", NUMBER},
         {"a piece goes on along", REMARK}}},
    [FBS_STEP_PIECE_CORNER] = {"The walk", false,
        {{"piece", NUMBER}, {"from", POINT}, {"along", REMARK}}},
    /* clang-format on */
};

/* What does not fit ends in dots. */
FBS_PRINTF(2) static void append(struct fbs_cell *cell, const char *format, ...)
{
    size_t length = strlen(cell->text), room = sizeof cell->text - length;
    va_list arguments;

    va_start(arguments, format);
    if ((size_t)vsnprintf(cell->text + length, room, format, arguments) >= room)
        memcpy(cell->text + sizeof cell->text - sizeof "...", "...", sizeof "...");
    va_end(arguments);
}

/* With no zeros at the end. A small number keeps as many digits as a larger one has decimals. */
static void append_number(struct fbs_cell *cell, double value, int decimals)
{
    char text[64];
    bool small = fabs(value) < 0.1;
    bool huge = fabs(value) > 1e19;
    int length =
        snprintf(text, sizeof text, small || huge ? "%.*g" : "%.*f", decimals, value + 0.0);

    while (!small && !huge && text[length - 1] == '0')
        length--;
    append(cell, "%.*s", length - (text[length - 1] == '.'), text);
}

static void append_point(struct fbs_cell *cell, const double *coordinates, int axes)
{
    double largest = 0;

    for (int i = 0; i < axes; i++)
        largest = fbs_fmax(largest, fabs(coordinates[i]));
    for (int i = 0; i < axes; i++) {
        append(cell, i == 0 ? "(" : ",");
        /* Rounding noise would show as 1e-14. */
        append_number(cell, fabs(coordinates[i]) < largest * 1e-13 ? 0 : coordinates[i], 4);
    }
    append(cell, ")");
}

struct fbs_cell fbs_format_point(const double *coordinates, int axes)
{
    struct fbs_cell cell = {""};

    append_point(&cell, coordinates, axes);
    return cell;
}

/* Solves p t <= q, as a fraction too if both are whole. */
static void append_bound(struct fbs_cell *cell, double p, double q)
{
    double divisor = fabs(p);

    append_number(cell, p, 4);
    append(cell, " t <= ");
    append_number(cell, q, 4);
    if (p == 0) {
        append(cell, q >= 0 ? ": parallel, inside" : ": parallel, outside");
        return;
    }
    append(cell, p < 0 ? ": t >= " : ": t <= ");
    if (p != floor(p) || q != floor(q) || fmod(q, p) == 0) {
        append_number(cell, q / p, 4);
        return;
    }
    for (double rest = fabs(q); rest > 0;) {
        double next = fmod(divisor, rest);

        divisor = rest;
        rest = next;
    }
    append(cell, "%.0f/%.0f", (p < 0 ? -q : q) / divisor, fabs(p) / divisor);
}

static void append_list(struct fbs_cell *cell, const double *values, const double *end, bool points)
{
    if (values == end)
        append(cell, "none");
    for (const double *at = values; at < end; at += points ? 2 : 1) {
        if (at > values)
            append(cell, " ");
        if (points)
            append_point(cell, at, 2);
        else
            append_number(cell, *at, 2);
    }
}

/* Returns how many of the step's values it took, from `at` on. */
static size_t fill_cell(struct fbs_cell *cell, enum content content, const struct fbs_table *table,
                        const struct fbs_step *step, const double *at)
{
    switch (content) {
    case STEP:
        append(cell, "%zu", table->steps + !layouts[step->kind].has_start);
        return 0;
    case REMARK:
        append(cell, "%s", step->remark);
        return 0;
    case NUMBER:
        if (!isnan(*at))
            append_number(cell, *at, 4);
        return 1;
    case OUTCODE:
        for (int bit = 2 * table->axes; bit-- > 0;)
            append(cell, "%d", (int)*at >> bit & 1);
        return 1;
    case RATIO:
        append_bound(cell, at[0], at[1]);
        return 2;
    case POINT:
        append_point(cell, at, 2);
        return 2;
    case PLACE:
        append_point(cell, at, table->axes);
        return 3;
    case EDGE:
        append(cell, "%s-%s", fbs_format_point(at, 2).text, fbs_format_point(at + 2, 2).text);
        return 4;
    default:
        append_list(cell, at, step->values + step->count, content == POINTS);
        return 0;
    }
}

/* Row 0 is the headings. */
static const char *text_at(const struct fbs_table *table, size_t row, int column)
{
    const char *heading = layouts[table->kind].columns[column].heading;

    return !heading ? "" : row == 0 ? heading : table->rows[row - 1][column].text;
}

static void print_row(const struct fbs_table *table, size_t row, const int *widths)
{
    int owed = 0; /* spaces are put off, so that no line ends in them */

    for (int column = 0; column < FBS_TABLE_COLUMNS; column++) {
        enum content content = layouts[table->kind].columns[column].content;
        const char *text = text_at(table, row, column);
        int slack = widths[column] - (int)strlen(text);
        int before = content == STEP || content == NUMBER ? slack : 0;

        owed += before;
        if (text[0]) {
            printf("%*s%s", owed, "", text);
            owed = 0;
        }
        owed += slack - before + 2;
    }
    putchar('\n');
}

static void print_table(struct fbs_table *table)
{
    size_t rows = table->steps < table->limit ? table->steps : table->limit;
    int widths[FBS_TABLE_COLUMNS] = {0};

    if (table->steps == 0)
        return;
    for (size_t row = 0; row <= rows; row++)
        for (int column = 0; column < FBS_TABLE_COLUMNS; column++)
            widths[column] = fbs_max(widths[column], (int)strlen(text_at(table, row, column)));
    if (layouts[table->kind].title)
        puts(layouts[table->kind].title);
    for (size_t row = 0; row <= rows; row++)
        print_row(table, row, widths);
    if (table->steps > rows)
        printf("... and %zu more; --steps N shows more rows\n", table->steps - rows);
    putchar('\n');
    table->steps = 0;
}

void fbs_table_observe(const struct fbs_step *step, void *context)
{
    struct fbs_table *table = context;
    const struct layout *layout = &layouts[step->kind];
    const double *at = step->values;

    if (step->kind != table->kind)
        print_table(table);
    table->kind = step->kind;
    if (table->status == FBS_OK && table->steps < table->limit)
        table->status = FBS_RESERVE(table->rows, table->capacity, table->steps + 1);
    if (table->status != FBS_OK)
        return;
    for (int i = 0; table->steps < table->limit && layout->columns[i].heading; i++) {
        struct fbs_cell *cell = &table->rows[table->steps][i];

        cell->text[0] = '\0';
        at += fill_cell(cell, layout->columns[i].content, table, step, at);
    }
    table->steps++;
}

enum fbs_status fbs_table_finish(struct fbs_table *table)
{
    print_table(table);
    free(table->rows);
    return table->status;
}
