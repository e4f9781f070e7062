/* Runs one classic algorithm on fixed input, for algorithms.sh to count. Alone, it lists them. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <fbscene/algorithms.h>

#define CALLS 200
#define CORNERS 12
#define SIDE 64

static bool plot(int x, int y, int count, void *context)
{
    (void)x, (void)y, (void)count, (void)context;
    return true;
}

static bool collect(struct fbs_points piece, void *context)
{
    (void)piece, (void)context;
    return true;
}

static const struct fbs_plotter plotter = {plot, NULL};
static const struct fbs_point square[] = {{-16, -16}, {16, -16}, {16, 16}, {-16, 16}};
static const struct fbs_points window = {square, 4};

/* Each call gets new ones, the same for every algorithm. */
static int n[6];
static struct fbs_point corners[CORNERS];
static struct fbs_points star = {corners, CORNERS};

static int next_number(void)
{
    static uint32_t state = 1;

    state = state * 1664525 + 1013904223;
    return (int)(state >> 16) % (SIDE + 1) - SIDE / 2;
}

static void make_input(void)
{
    for (int i = 0; i < 6; i++)
        n[i] = next_number();
    for (int i = 0; i < CORNERS; i++) {
        double radius = 20 + next_number() / 3.0, angle = 2 * M_PI * i / CORNERS;

        corners[i] = (struct fbs_point){round(radius * cos(angle)), round(radius * sin(angle))};
    }
}

static enum fbs_status line(int method)
{
    return fbs_scan_line(method, n[0], n[1], n[2], n[3], &plotter);
}

static enum fbs_status circle(int method)
{
    return fbs_scan_circle(method, SIDE / 2, &plotter);
}

static enum fbs_status ellipse(int method)
{
    return fbs_scan_ellipse(method, 38, 25, &plotter);
}

static enum fbs_status scanline(int rule)
{
    return fbs_scan_polygon(star, rule, &plotter);
}

static enum fbs_status region(int connectivity)
{
    static const fbs_color pixels[SIDE * SIDE];

    return fbs_scan_region(pixels, SIDE, SIDE, 0, 0, connectivity, NULL, &plotter);
}

static bool is_in_star(struct fbs_point point, void *context)
{
    return fbs_polygon_contains(*(struct fbs_points *)context, FBS_RULE_NONZERO, point);
}

static enum fbs_status supersample(int samples)
{
    return fbs_supersample(n[0], n[1], samples, is_in_star, &star, &(double){0});
}

static enum fbs_status clip_line(int method)
{
    return fbs_clip_line(method, (struct fbs_window){square[0], square[2]},
                         &(struct fbs_line){{n[0], n[1]}, {n[2], n[3]}}, &(bool){false});
}

static enum fbs_status clip_line_3d(int method)
{
    return fbs_clip_line_3d(method, (struct fbs_window_3d){{-16, -16, -16}, {16, 16, 16}},
                            &(struct fbs_line_3d){{n[0], n[1], n[4]}, {n[2], n[3], n[5]}},
                            &(bool){false});
}

static enum fbs_status cyrus_beck(int unused)
{
    (void)unused;
    return fbs_clip_line_convex(window, &(struct fbs_line){{n[0], n[1]}, {n[2], n[3]}},
                                &(bool){false});
}

static enum fbs_status clip_polygon(int method)
{
    return fbs_clip_polygon(method, window, star, &(struct fbs_collector){collect, NULL});
}

/* Each is compared with the first of its group. */
static const struct {
    const char *group, *name;
    enum fbs_status (*run)(int variant);
    int variant;
} cases[] = {
    {"line", "midpoint-line", line, FBS_LINE_MIDPOINT},
    {"line", "dda", line, FBS_LINE_DDA},
    {"line", "slope", line, FBS_LINE_SLOPE},
    {"conic", "midpoint-circle", circle, FBS_CIRCLE_MIDPOINT},
    {"conic", "bresenham", circle, FBS_CIRCLE_BRESENHAM},
    {"conic", "direct", circle, FBS_CIRCLE_DIRECT},
    {"conic", "polar", circle, FBS_CIRCLE_POLAR},
    {"conic", "ellipse", ellipse, FBS_ELLIPSE_FROM_SHORT_AXIS},
    {"conic", "ellipse-from-x", ellipse, FBS_ELLIPSE_FROM_X_AXIS},
    {"area", "scanline", scanline, FBS_RULE_NONZERO},
    {"area", "region", region, 4},
    {"area", "supersample", supersample, 4},
    {"segment", "liang-barsky", clip_line, FBS_CLIP_LIANG_BARSKY},
    {"segment", "cohen-sutherland", clip_line, FBS_CLIP_COHEN_SUTHERLAND},
    {"segment", "liang-barsky-3d", clip_line_3d, FBS_CLIP_LIANG_BARSKY},
    {"segment", "cohen-sutherland-3d", clip_line_3d, FBS_CLIP_COHEN_SUTHERLAND},
    {"segment", "cyrus-beck", cyrus_beck, 0},
    {"segment", "subdivision", clip_line, FBS_CLIP_SUBDIVISION},
    {"polygon", "sutherland-hodgman", clip_polygon, FBS_CLIP_SUTHERLAND_HODGMAN},
    {"polygon", "weiler-atherton", clip_polygon, FBS_CLIP_WEILER_ATHERTON},
};

/* Only the instructions under this function are counted. */
__attribute__((noinline)) static bool counted_call(size_t i)
{
    return cases[i].run(cases[i].variant) == FBS_OK;
}

int main(int count, char **words)
{
    for (size_t i = 0; i < sizeof cases / sizeof cases[0]; i++) {
        if (count == 1)
            printf("%s %s %d\n", cases[i].group, cases[i].name, CALLS);
        for (int call = 0; count > 1 && strcmp(words[1], cases[i].name) == 0 && call < CALLS;
             call++) {
            make_input();
            if (!counted_call(i)) {
                fprintf(stderr, "%s: %s\n", cases[i].name, fbs_error_message());
                return EXIT_FAILURE;
            }
        }
    }
    return EXIT_SUCCESS;
}
