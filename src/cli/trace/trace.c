/* fbscene trace */
#include <stdio.h>
#include <string.h>

#include "algorithms/clippers.h"
#include "algorithms/polygon.h"
#include "algorithms/scan.h"
#include "base/number.h"
#include "cli/options.h"
#include "cli/report.h"
#include "cli/trace/trace.h"
#include "codec/save.h"
#include "scene/suggest.h"

#define DEFAULT_ROWS 100
#define MOST_ROWS 100000

/* A longer scan conversion is cut short, so that the answer comes at once. */
#define MOST_RUNS 10000000

#define NOT_GIVEN (-1)

struct numbers {
    double *at;
    size_t count, capacity;
};

struct trace {
    const struct algorithm *algorithm;
    struct numbers numbers, window_numbers;
    int ties, method, from, rule; /* positions in each option's list of words */
    const char *output;

    struct fbs_point_list points, window;
    struct fbs_table table;
    struct fbs_sketch sketch;
    struct fbs_observer observer;
    struct fbs_plotter plotter;
    size_t runs;
    unsigned long long pixels;
    struct fbs_line_3d kept; /* if a line clipper left the sketch a piece */
};

struct algorithm {
    const char *name, *operands;
    size_t counts[2];   /* of numbers that it takes; with none, any number of points */
    const char *option; /* the one that is its own, or NULL */
    enum fbs_status (*run)(struct trace *trace);
    int method;
};

/* Numbers may share a word, with commas between them. */
static enum fbs_status read_numbers(struct numbers *numbers, const char *word)
{
    for (const char *at = word;; at++) {
        double value;

        at = fbs_scan_number(at + strspn(at, " "), &value);
        if (!at || (*at && *at != ',' && *at != ' '))
            return fbs_fail(FBS_ERROR_ARGUMENT, "expected numbers, such as 12 or -0.5,3");
        if (fabs(value) > FBS_MAX_COORDINATE)
            return fbs_fail(FBS_ERROR_RANGE, "out of range: the limit is 1e9 either way");
        FBS_TRY(FBS_RESERVE(numbers->at, numbers->capacity, numbers->count + 1));
        numbers->at[numbers->count++] = value;
        if (!*at)
            return FBS_OK;
    }
}

static enum fbs_status parse_window(const struct fbs_option *option, const char *text)
{
    struct numbers *numbers = option->target;

    numbers->count = 0;
    FBS_TRY(read_numbers(numbers, text));
    if (numbers->count % 2 != 0)
        return fbs_fail(FBS_ERROR_ARGUMENT, "expected an x and a y for each corner");
    return FBS_OK;
}

static enum fbs_status parse_rows(const struct fbs_option *option, const char *text)
{
    return fbs_parse_between(option, text, 0, MOST_ROWS);
}

static enum fbs_status add_pairs(struct fbs_point_list *list, const double *numbers, size_t count)
{
    for (size_t i = 0; i + 1 < count; i += 2)
        FBS_TRY(fbs_point_list_add(list, (struct fbs_point){numbers[i], numbers[i + 1]}));
    return FBS_OK;
}

/* Sketches a shape of `count` numbers, in the window if there is one. */
static enum fbs_status sketch_points(struct trace *trace, enum fbs_shape_kind kind,
                                     const double *numbers, size_t count)
{
    struct fbs_sketch *sketch = &trace->sketch;

    FBS_TRY(add_pairs(&trace->points, numbers, count));
    FBS_TRY(add_pairs(&trace->window, trace->window_numbers.at, trace->window_numbers.count));
    sketch->ideal = (struct fbs_shape){kind, .points = {trace->points.at, trace->points.count}};
    sketch->window = (struct fbs_points){trace->window.at, trace->window.count};
    fbs_sketch_frame(sketch);
    return FBS_OK;
}

static enum fbs_status check_whole(const struct numbers *numbers)
{
    for (size_t i = 0; i < numbers->count; i++)
        if (numbers->at[i] != floor(numbers->at[i]))
            return fbs_fail(FBS_ERROR_ARGUMENT, "expected whole numbers of pixels, not %.15g",
                            numbers->at[i]);
    return FBS_OK;
}

static bool plot(int x, int y, int count, void *context)
{
    struct trace *trace = context;

    fbs_sketch_add_pixels(&trace->sketch, x, y, count);
    trace->pixels += count;
    return ++trace->runs < MOST_RUNS;
}

static enum fbs_status trace_line(struct trace *trace)
{
    const double *n = trace->numbers.at;

    FBS_TRY(check_whole(&trace->numbers));
    FBS_TRY(sketch_points(trace, FBS_POLYLINE, n, 4));
    return fbs_scan_line_observed(
        trace->ties == 0 ? FBS_LINE_MIDPOINT_TIES_UP : trace->algorithm->method, (int)n[0],
        (int)n[1], (int)n[2], (int)n[3], &trace->plotter, &trace->observer);
}

static enum fbs_status trace_conic(struct trace *trace)
{
    int rx = (int)trace->numbers.at[0], ry = (int)trace->numbers.at[trace->numbers.count - 1];

    FBS_TRY(check_whole(&trace->numbers));
    trace->sketch.ideal = (struct fbs_shape){FBS_ELLIPSE, .ellipse = {.rx = rx, .ry = ry}};
    fbs_sketch_frame(&trace->sketch);
    if (trace->numbers.count == 1)
        return fbs_scan_circle_observed(fbs_max(trace->method, 0), rx, &trace->plotter,
                                        &trace->observer);
    return fbs_scan_ellipse_observed(fbs_max(trace->from, 0), rx, ry, &trace->plotter,
                                     &trace->observer);
}

static enum fbs_status trace_scanline(struct trace *trace)
{
    FBS_TRY(sketch_points(trace, FBS_POLYGON, trace->numbers.at, trace->numbers.count));
    return fbs_scan_polygon_observed(trace->sketch.ideal.points, fbs_max(trace->rule, 0),
                                     &trace->plotter, &trace->observer);
}

static enum fbs_status keep_line(struct trace *trace, struct fbs_line_3d line)
{
    const struct fbs_point ends[] = {{line.from.x, line.from.y}, {line.to.x, line.to.y}};

    trace->kept = line;
    return fbs_sketch_add_piece(&trace->sketch, (struct fbs_points){ends, 2});
}

static enum fbs_status trace_box_clipper(struct trace *trace)
{
    int axes = (int)trace->numbers.count / 4;
    struct fbs_point_3d p[4];
    bool visible;

    for (size_t i = 0; i < FBS_COUNT(p); i++) {
        const double *n = trace->numbers.at + i * axes;

        p[i] = (struct fbs_point_3d){n[0], n[1], axes == 3 ? n[2] : 0};
    }

    const double corners[] = {p[0].x, p[0].y, p[1].x, p[0].y, p[1].x, p[1].y, p[0].x, p[1].y};
    struct fbs_line_3d line = {p[2], p[3]};

    trace->table.axes = axes;
    FBS_TRY(add_pairs(&trace->window, corners, FBS_COUNT(corners)));
    FBS_TRY(sketch_points(trace, FBS_POLYLINE, (double[]){p[2].x, p[2].y, p[3].x, p[3].y}, 4));
    FBS_TRY(fbs_clip_line_observed(trace->algorithm->method, axes,
                                   (struct fbs_window_3d){p[0], p[1]}, &line, &visible,
                                   &trace->observer));
    return visible ? keep_line(trace, line) : FBS_OK;
}

static enum fbs_status trace_cyrus_beck(struct trace *trace)
{
    const double *n = trace->numbers.at;
    struct fbs_line line = {{n[0], n[1]}, {n[2], n[3]}};
    bool visible;

    FBS_TRY(sketch_points(trace, FBS_POLYLINE, n, 4));
    FBS_TRY(fbs_clip_line_convex_observed(trace->sketch.window, &line, &visible, &trace->observer));
    if (!visible)
        return FBS_OK;
    return keep_line(
        trace, (struct fbs_line_3d){{line.from.x, line.from.y, 0}, {line.to.x, line.to.y, 0}});
}

static bool collect(struct fbs_points piece, void *context)
{
    return fbs_sketch_add_piece(context, piece) == FBS_OK;
}

static enum fbs_status trace_polygon_clipper(struct trace *trace)
{
    struct fbs_sketch *sketch = &trace->sketch;

    FBS_TRY(sketch_points(trace, FBS_POLYGON, trace->numbers.at, trace->numbers.count));

    enum fbs_status status =
        fbs_clip_polygon_observed(trace->algorithm->method, sketch->window, sketch->ideal.points,
                                  &(struct fbs_collector){collect, sketch}, &trace->observer);

    return status == FBS_ERROR_INTERRUPTED ? fbs_out_of_memory() : status;
}

#define SEGMENT "X0 Y0 X1 Y1"
#define BOX_AND_SEGMENT "XMIN YMIN XMAX YMAX " SEGMENT ", or those with a Z after each Y"
#define POLYGON "an X and a Y for each corner"

static const struct algorithm algorithms[] = {
    {"line", SEGMENT, {4, 4}, "--ties", trace_line, FBS_LINE_MIDPOINT},
    {"dda", SEGMENT, {4, 4}, NULL, trace_line, FBS_LINE_DDA},
    {"slope", SEGMENT, {4, 4}, NULL, trace_line, FBS_LINE_SLOPE},
    {"circle", "R", {1, 1}, "--method", trace_conic, 0},
    {"ellipse", "RX RY", {2, 2}, "--from", trace_conic, 0},
    {"scanline", POLYGON, {0}, "--rule", trace_scanline, 0},
    {"cohen-sutherland",
     BOX_AND_SEGMENT,
     {8, 12},
     NULL,
     trace_box_clipper,
     FBS_CLIP_COHEN_SUTHERLAND},
    {"liang-barsky", BOX_AND_SEGMENT, {8, 12}, NULL, trace_box_clipper, FBS_CLIP_LIANG_BARSKY},
    {"subdivision", BOX_AND_SEGMENT, {8, 12}, NULL, trace_box_clipper, FBS_CLIP_SUBDIVISION},
    {"cyrus-beck", SEGMENT, {4, 4}, "--window", trace_cyrus_beck, 0},
    {"sutherland-hodgman",
     POLYGON,
     {0},
     "--window",
     trace_polygon_clipper,
     FBS_CLIP_SUTHERLAND_HODGMAN},
    {"weiler-atherton", POLYGON, {0}, "--window", trace_polygon_clipper, FBS_CLIP_WEILER_ATHERTON},
};

static const struct algorithm *find_algorithm(const char *name)
{
    struct fbs_suggestion suggestion = {.wrong = {name, strlen(name)}};

    for (size_t i = 0; i < FBS_COUNT(algorithms); i++) {
        if (strcmp(name, algorithms[i].name) == 0)
            return &algorithms[i];
        fbs_suggest(&suggestion, algorithms[i].name);
    }
    fbs_cli_unknown_word("algorithm", name, suggestion.best.text);
}

/* Returns whether the option is the algorithm's own. */
static bool check_option(const struct algorithm *algorithm, const char *option, bool given)
{
    bool own = algorithm->option && strcmp(algorithm->option, option) == 0;

    if (given && !own)
        fbs_cli_usage_error("%s does not apply to %s", option, algorithm->name);
    return own;
}

static void check_request(const struct trace *trace)
{
    const struct algorithm *algorithm = trace->algorithm;
    size_t count = trace->numbers.count;
    bool has_window = trace->window_numbers.count > 0;
    enum fbs_file_type type;

    check_option(algorithm, "--ties", trace->ties != NOT_GIVEN);
    check_option(algorithm, "--method", trace->method != NOT_GIVEN);
    check_option(algorithm, "--from", trace->from != NOT_GIVEN);
    check_option(algorithm, "--rule", trace->rule != NOT_GIVEN);
    if (check_option(algorithm, "--window", has_window) && !has_window)
        fbs_cli_usage_error("%s needs --window X,Y,X,Y,X,Y...", algorithm->name);
    if (algorithm->counts[0] ? count != algorithm->counts[0] && count != algorithm->counts[1]
                             : count == 0 || count % 2 != 0)
        fbs_cli_usage_error("%s takes %s; got %zu number%s", algorithm->name, algorithm->operands,
                            count, count == 1 ? "" : "s");
    if (trace->output && fbs_file_type_for(trace->output, &type) != FBS_OK)
        fbs_cli_usage_error("-o: %s", fbs_error_message());
}

static void parse_request(struct trace *trace, char **words)
{
    struct fbs_words operands = {0};
    int rows = DEFAULT_ROWS;
    /* The words of --method, --from and --rule are in the order of their enums. */
    const struct fbs_option options[] = {
        {"--ties", "up", "At a tie, take the larger y (the larger x, if steep)", fbs_parse_choice,
         &trace->ties},
        {"--method", "midpoint|bresenham|direct|polar", "How to find the circle (midpoint)",
         fbs_parse_choice, &trace->method},
        {"--from", "short-axis|x-axis|y-axis", "Where the ellipse starts (short-axis)",
         fbs_parse_choice, &trace->from},
        {"--rule", "nonzero|evenodd", "What scanline fills (nonzero)", fbs_parse_choice,
         &trace->rule},
        {"--window", "X,Y,...", "The corners of the window", parse_window, &trace->window_numbers},
        {"--steps", "N", "Print at most N rows of each table (100)", parse_rows, &rows},
        {"-o", "FILE", "Also draw an enlarged grid, into a .png or .ppm", fbs_parse_text,
         &trace->output},
        {0},
    };

    trace->ties = trace->method = trace->from = trace->rule = NOT_GIVEN;
    fbs_cli_parse(words, (const struct fbs_option *[]){options, NULL}, &operands);
    if (operands.count == 0)
        fbs_cli_usage_error("name an algorithm, as in 'fbscene trace line 5 8 9 11'");
    trace->algorithm = find_algorithm(operands.at[0]);
    for (size_t i = 1; i < operands.count; i++) {
        enum fbs_status status = read_numbers(&trace->numbers, operands.at[i]);

        if (status == FBS_ERROR_MEMORY)
            fbs_cli_exit(fbs_cli_finish(status));
        if (status != FBS_OK)
            fbs_cli_usage_error("'%s': %s", operands.at[i], fbs_error_message());
    }
    free(operands.at);
    trace->table = (struct fbs_table){.axes = 2, .limit = rows};
    check_request(trace);
}

static void print_piece(struct fbs_points piece, size_t number)
{
    printf("piece %zu:", number);
    for (size_t i = 0; i < piece.count; i++)
        printf(" %s", fbs_format_point((double[]){piece.at[i].x, piece.at[i].y}, 2).text);
    printf("; area %.10g\n", fabs(fbs_polygon_area(piece)));
}

static void print_result(const struct trace *trace)
{
    const struct fbs_sketch *sketch = &trace->sketch;
    struct fbs_point_3d from = trace->kept.from, to = trace->kept.to;

    if (sketch->window.count == 0)
        printf("%s%llu pixel%s\n", trace->runs == MOST_RUNS ? "stopped after the first " : "",
               trace->pixels, trace->pixels == 1 ? "" : "s");
    else if (sketch->piece_count == 0)
        puts("rejected: nothing is inside the window");
    else if (sketch->ideal.kind == FBS_POLYLINE)
        printf("accepted: %s-%s\n",
               fbs_format_point((double[]){from.x, from.y, from.z}, trace->table.axes).text,
               fbs_format_point((double[]){to.x, to.y, to.z}, trace->table.axes).text);
    else
        for (size_t i = 0; i < sketch->piece_count; i++)
            print_piece(fbs_sketch_piece(sketch, i), i + 1);
    putchar('\n');
}

static enum fbs_status show(struct trace *trace)
{
    enum fbs_status status = trace->algorithm->run(trace);

    /* The algorithms check their input before their first step, so nothing has been printed. */
    if (status == FBS_ERROR_ARGUMENT || status == FBS_ERROR_RANGE)
        fbs_cli_usage_error("%s: %s", trace->algorithm->name, fbs_error_message());
    FBS_TRY(fbs_table_finish(&trace->table));
    if (status != FBS_OK && status != FBS_ERROR_INTERRUPTED)
        return status;
    print_result(trace);
    FBS_TRY(fbs_sketch_print(&trace->sketch));
    FBS_TRY(fbs_cli_flush());
    return trace->output ? fbs_sketch_save(&trace->sketch, trace->output) : FBS_OK;
}

static enum fbs_exit run(char **words)
{
    struct trace trace = {.observer = {fbs_table_observe, &trace.table}, .plotter = {plot, &trace}};

    parse_request(&trace, words);

    enum fbs_exit result = fbs_cli_finish(show(&trace));

    fbs_sketch_finish(&trace.sketch);
    free(trace.numbers.at);
    free(trace.window_numbers.at);
    free(trace.points.at);
    free(trace.window.at);
    return result;
}

const struct fbs_command fbs_trace_command = {
    .name = "trace",
    .operands = "ALGORITHM NUMBER... [OPTION]...\n"
                "  line X0 Y0 X1 Y1                  The midpoint line\n"
                "  dda X0 Y0 X1 Y1                   The digital differential analyser\n"
                "  slope X0 Y0 X1 Y1                 y = mx + b\n"
                "  circle R                          A circle, by one of four methods\n"
                "  ellipse RX RY                     The two-region midpoint ellipse\n"
                "  scanline X Y X Y X Y...           Fill a polygon, with an active edge table\n"
                "  cohen-sutherland MIN MAX FROM TO  Clip a line; each point is X Y, or X Y Z\n"
                "  liang-barsky MIN MAX FROM TO      The same, parametrically\n"
                "  subdivision MIN MAX FROM TO       The same, by halving\n"
                "  cyrus-beck X0 Y0 X1 Y1            Clip a line to a convex --window\n"
                "  sutherland-hodgman X Y X Y...     Clip a polygon to a convex --window\n"
                "  weiler-atherton X Y X Y...        Clip a simple polygon to a simple --window",
    .summary = "Print the steps of a classic drawing or clipping algorithm.",
    .run = run};
