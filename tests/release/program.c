/*
 * A program written for release 0.1.0. It is compiled against that release's headers, linked with
 * today's library, and calls every function. The expected values follow from the headers' comments.
 */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <fbscene/fbscene.h>

#define CHECK(condition) check(condition, #condition, __LINE__)
#define CHECK_OK(call) CHECK((call) == FBS_OK)

#define SIDE 16
#define BLACK 0xff000000u
#define WHITE 0xffffffffu
#define RED 0xffff0000u
#define GREEN 0xff00ff00u
#define BLUE 0xff0000ffu

static const struct fbs_point square_corners[] = {{0, 0}, {4, 0}, {4, 4}, {0, 4}};
static const struct fbs_points square = {square_corners, 4};
static const struct fbs_shape everything = {FBS_RECT, .rect = {0, 0, SIDE, SIDE, 0}};

static char folder[] = "release-XXXXXX";
static struct fbs_canvas *canvas;

static void check(bool holds, const char *condition, int line)
{
    if (holds)
        return;
    printf("line %d: %s is false; the last error was: %s\n", line, condition, fbs_error_message());
    exit(1);
}

/* In static storage, until the next call. */
static const char *path_of(const char *name)
{
    static char path[64];

    snprintf(path, sizeof path, "%s/%s", folder, name);
    return path;
}

static fbs_color pixel_at(int x, int y)
{
    fbs_color pixels[SIDE][SIDE + 1];
    struct fbs_surface *surface;

    CHECK_OK(fbs_surface_wrap(pixels, sizeof pixels[0], SIDE, SIDE, FBS_FORMAT_ARGB8888, &surface));
    CHECK_OK(fbs_canvas_render(canvas, surface));
    fbs_surface_destroy(surface);
    return pixels[y][x];
}

static void fill(struct fbs_shape shape, struct fbs_paint paint)
{
    CHECK_OK(fbs_canvas_draw(canvas, &shape, &(struct fbs_style){.fill = paint}));
}

static void test_shapes(void)
{
    static const struct fbs_point ends[] = {{4, 8}, {12, 8}}, peak[] = {{4, 12}, {8, 4}, {12, 12}};
    struct fbs_path *created, *parsed;

    CHECK_OK(fbs_path_create("MHVHZ", (double[]){6, 6, 10, 10, 6}, 5, &created));
    CHECK_OK(fbs_path_parse("M6 6h4v4h-4z", &parsed));

    const struct fbs_shape central[] = {
        {FBS_POINT, .point = {8, 8}},
        {FBS_LINE, .line = {{4, 8}, {12, 8}}},
        {FBS_POLYLINE, .points = {ends, 2}},
        {FBS_POLYGON, .points = {peak, 3}},
        {FBS_RECT, .rect = {5, 6, 7, 5, 1}},
        {FBS_CIRCLE, .circle = {8, 8, 3}},
        {FBS_ELLIPSE, .ellipse = {8, 8, 9, 2, -45}},
        {FBS_ARC, .arc = {6, 6, 6, 0, 90}},
        {FBS_PATH, .path = created},
        {FBS_PATH, .path = parsed},
    };

    for (size_t i = 0; i < sizeof central / sizeof central[0]; i++) {
        struct fbs_style style = {.fill = fbs_solid(RED)};

        if (central[i].kind < FBS_POLYGON)
            style = (struct fbs_style){.stroke = fbs_solid(RED)};
        fbs_canvas_clear(canvas, BLUE);
        CHECK_OK(fbs_canvas_draw(canvas, &central[i], &style));
        CHECK(pixel_at(8, 8) == RED && pixel_at(3, 3) == BLUE);
    }
    fbs_path_release(created);
    fbs_path_release(parsed);
    CHECK(pixel_at(8, 8) == RED);
    CHECK(fbs_path_parse("M1 x", &parsed) == FBS_ERROR_SYNTAX && !parsed);
    CHECK(fbs_canvas_draw(canvas, &(struct fbs_shape){FBS_CIRCLE, .circle = {2e9, 0, 1}},
                          &(struct fbs_style){.fill = fbs_solid(RED)}) == FBS_ERROR_RANGE);
}

static void test_style_and_state(void)
{
    struct fbs_style dashed = {
        .stroke = fbs_solid(WHITE),
        .pen = {2, FBS_CAP_SQUARE, FBS_JOIN_BEVEL, 4, (const double[]){2, 6}, 2, 1},
        .mode = FBS_MODE_XOR,
        .crisp = true};

    fbs_canvas_clear(canvas, RED);
    CHECK_OK(
        fbs_canvas_draw(canvas, &(struct fbs_shape){FBS_LINE, .line = {{0, 4}, {16, 4}}}, &dashed));
    CHECK(pixel_at(5, 3) == RED && pixel_at(6, 3) == (GREEN | BLUE) && pixel_at(10, 3) == RED);

    fbs_canvas_clear(canvas, BLACK);
    CHECK_OK(fbs_canvas_save(canvas));
    fbs_canvas_transform(canvas, &(struct fbs_matrix){2, 0, 0, 1, 3, 5});
    fbs_canvas_fade(canvas, 0.2);
    CHECK_OK(fbs_canvas_clip(canvas, &(struct fbs_shape){FBS_POLYGON, .points = square},
                             FBS_RULE_EVENODD, true));
    fill(everything, fbs_solid(WHITE));
    CHECK_OK(fbs_canvas_restore(canvas));
    CHECK(pixel_at(10, 8) == 0xff333333 && pixel_at(11, 8) == BLACK && pixel_at(10, 9) == BLACK);
    CHECK(fbs_canvas_restore(canvas) == FBS_ERROR_ARGUMENT && *fbs_error_message());

    CHECK_OK(fbs_canvas_flood(canvas, (struct fbs_point){0, 0}, 4, NULL,
                              &(struct fbs_style){.fill = fbs_solid(GREEN)}));
    CHECK(pixel_at(15, 15) == GREEN && pixel_at(10, 8) == 0xff333333);
}

static void fill_and_release(struct fbs_shader *shader)
{
    fbs_canvas_clear(canvas, BLACK);
    fill(everything, fbs_shaded(shader));
    fbs_shader_release(shader);
}

static void test_paints(void)
{
    static const struct fbs_stop stops[] = {{0, BLACK}, {1, WHITE}};
    static const struct fbs_point corners[] = {{0.5, 0.5}, {15.5, 0.5}, {0.5, 15.5}};
    const struct fbs_point start = corners[0];
    const struct fbs_style plain = {0};
    struct fbs_shader *shader;
    struct fbs_image *image;

    CHECK_OK(fbs_shader_create_linear(start, corners[1], stops, 2, &shader));
    fill_and_release(shader);
    CHECK(pixel_at(3, 9) == 0xff333333);
    CHECK_OK(fbs_shader_create_radial(start, 15, stops, 2, &shader));
    fill_and_release(shader);
    CHECK(pixel_at(3, 4) == 0xff555555);
    CHECK_OK(fbs_canvas_draw_triangle(canvas, corners, (fbs_color[]){RED, GREEN, BLUE}, &plain));
    CHECK(pixel_at(3, 6) == 0xff663366);

    CHECK_OK(fbs_image_create((fbs_color[]){RED, 0x330000ff}, 2, 1, &image));
    CHECK_OK(fbs_shader_create_pattern(image, false, &shader));
    fill_and_release(shader);
    CHECK(pixel_at(6, 5) == RED && pixel_at(7, 5) == 0xff000033);
    fbs_canvas_clear(canvas, GREEN);
    CHECK_OK(fbs_canvas_draw_image(canvas, image, &(struct fbs_rect){2, 2, 8, 4, 0}, &plain));
    fbs_image_release(image);
    CHECK(pixel_at(2, 5) == RED && pixel_at(9, 5) == 0xff00cc33 && pixel_at(10, 5) == GREEN);
}

static void test_surfaces_and_files(void)
{
    struct fbs_surface *surface;
    struct fbs_image *image;
    int width, height;

    fbs_canvas_clear(canvas, 0xff040404);
    fill((struct fbs_shape){FBS_RECT, .rect = {0, 0, 1, 1, 0}}, fbs_solid(RED));
    CHECK_OK(fbs_surface_create(SIDE, SIDE, FBS_FORMAT_RGB565, &surface));
    CHECK(fbs_surface_stride(surface) == SIDE * sizeof(uint16_t));
    CHECK(fbs_surface_set_rotation(surface, 45) == FBS_ERROR_ARGUMENT);
    CHECK_OK(fbs_surface_set_rotation(surface, 90));
    fbs_surface_set_dither(surface, false);
    CHECK_OK(fbs_canvas_render(canvas, surface));

    const uint16_t *pixels = fbs_surface_pixels(surface);

    for (int i = 0; i < SIDE * SIDE; i++)
        CHECK(pixels[i] == (i == SIDE - 1 ? 0xf800 : 0x0020));
    CHECK(fbs_surface_save(surface, path_of("dot.unknown")) == FBS_ERROR_ARGUMENT);
    CHECK_OK(fbs_surface_save(surface, path_of("dot.ppm")));
    fbs_surface_destroy(surface);
    CHECK(fbs_surface_create(FBS_MAX_SURFACE_SIDE + 1, 1, FBS_FORMAT_GRAY8, &surface) ==
          FBS_ERROR_LIMIT);

    CHECK_OK(fbs_image_load(path_of("dot.ppm"), &image));
    fbs_image_size(image, &width, &height);
    CHECK(width == SIDE && height == SIDE);
    CHECK_OK(fbs_canvas_draw_image(canvas, image, &everything.rect, &(struct fbs_style){0}));
    CHECK(pixel_at(SIDE - 1, 0) == RED);
    fbs_image_release(image);
    CHECK(unlink(path_of("dot.ppm")) == 0);
    CHECK(fbs_image_load(path_of("dot.ppm"), &image) == FBS_ERROR_IO && !image);
}

static void test_text(void)
{
    struct fbs_text_layout layout = {{8, 8}, 40, FBS_ALIGN_CENTER, FBS_VALIGN_MIDDLE, 0, 0};
    struct fbs_font *font;
    struct fbs_path *path;

    CHECK(fbs_font_load(path_of("missing.ttf"), &font) != FBS_OK && !font);
    CHECK_OK(fbs_font_load(NULL, &font));
    CHECK_OK(fbs_font_lay_out(font, "|", &layout, &path));

    struct fbs_style style = {
        .stroke = fbs_solid(WHITE),
        .pen = {.width = fbs_font_pen_width(font) * layout.size, .cap = FBS_CAP_ROUND}};

    fbs_font_destroy(font);
    CHECK(style.pen.width > 2);
    fbs_canvas_clear(canvas, BLACK);
    CHECK_OK(fbs_canvas_draw(canvas, &(struct fbs_shape){FBS_PATH, .path = path}, &style));
    fbs_path_release(path);
    CHECK(pixel_at(8, 8) == WHITE && pixel_at(3, 8) == BLACK && pixel_at(12, 8) == BLACK);
}

static void count_warning(const char *message, void *count)
{
    *(int *)count += *message != '\0';
}

static void test_scenes(void)
{
    static const char text[] = "size 8 7.5 fit=stretch\nvar n 0\nbackground rgb(n, t, hour)\n"
                               "circle 0 0 (1 / (n - 1))\n";
    struct fbs_scene *scene;
    int width, height, warnings = 0;
    FILE *file = fopen(path_of("a.scene"), "w");

    CHECK(file && fputs("background blue\n", file) >= 0 && fclose(file) == 0);
    CHECK_OK(fbs_scene_load(path_of("a.scene"), &scene));
    CHECK(unlink(path_of("a.scene")) == 0);
    CHECK(!fbs_scene_size(scene, &width, &height));
    CHECK_OK(fbs_scene_draw(scene, canvas));
    fbs_scene_destroy(scene);
    CHECK(pixel_at(0, 0) == BLUE);

    CHECK_OK(fbs_scene_parse(text, strlen(text), NULL, &scene));
    CHECK(fbs_scene_size(scene, &width, &height) && width == 8 && height == 8);
    CHECK(fbs_scene_set(scene, "n", "one") == FBS_ERROR_ARGUMENT);
    CHECK_OK(fbs_scene_set(scene, "n", "1"));
    fbs_scene_set_time(scene, 2);
    fbs_scene_set_clock(scene, &(struct tm){.tm_year = 100, .tm_mday = 1, .tm_hour = 3});
    fbs_set_warning_handler(count_warning, &warnings);
    CHECK_OK(fbs_scene_draw(scene, canvas));
    fbs_set_warning_handler(NULL, NULL);
    fbs_scene_destroy(scene);
    CHECK(pixel_at(8, 8) == 0xff010203 && warnings == 1);

    CHECK(fbs_scene_parse("\ncircel", 7, "name", &scene) == FBS_ERROR_SYNTAX && !scene);
    CHECK(strstr(fbs_error_message(), "name:2:1: error: ") == fbs_error_message());
}

struct tally {
    int pixels, sum_x, sum_y;
};

static bool add_span(int x, int y, int count, void *context)
{
    struct tally *tally = context;

    tally->pixels += count;
    tally->sum_x += count * x + count * (count - 1) / 2;
    tally->sum_y += count * y;
    return tally->pixels < 100;
}

/* Also starts the tally again. */
static bool tally_was(struct tally *tally, int pixels, int sum_x, int sum_y)
{
    bool equal = tally->pixels == pixels && tally->sum_x == sum_x && tally->sum_y == sum_y;

    *tally = (struct tally){0};
    return equal;
}

static bool is_left_of(struct fbs_point point, void *x)
{
    return point.x < *(double *)x;
}

static void test_scan_conversion(void)
{
    static const fbs_color checks[] = {RED, BLUE, BLUE, RED};
    struct tally tally = {0};
    const struct fbs_plotter plotter = {add_span, &tally};
    double coverage;

    CHECK_OK(fbs_scan_line(FBS_LINE_MIDPOINT, 0, 0, 2, 1, &plotter));
    CHECK(tally_was(&tally, 3, 3, 1));
    CHECK_OK(fbs_scan_line(FBS_LINE_MIDPOINT_TIES_UP, 0, 0, 2, 1, &plotter));
    CHECK(tally_was(&tally, 3, 3, 2));
    CHECK_OK(fbs_scan_circle(FBS_CIRCLE_BRESENHAM, 2, &plotter));
    CHECK(tally_was(&tally, 12, 0, 0));
    CHECK_OK(fbs_scan_ellipse(FBS_ELLIPSE_FROM_SHORT_AXIS, 2, 2, &plotter));
    CHECK(tally_was(&tally, 12, 0, 0));
    CHECK_OK(fbs_scan_polygon(square, FBS_RULE_NONZERO, &plotter));
    CHECK(tally_was(&tally, 16, 24, 24));
    CHECK_OK(fbs_scan_region(checks, 2, 2, 0, 0, 8, NULL, &plotter));
    CHECK(tally_was(&tally, 2, 1, 1));
    CHECK(fbs_scan_circle(FBS_CIRCLE_MIDPOINT, 500, &plotter) == FBS_ERROR_INTERRUPTED);
    CHECK_OK(fbs_supersample(3, 0, 4, is_left_of, &(double){2.75}, &coverage));
    CHECK(coverage == 0.25);
}

static bool is_at(struct fbs_point point, double x, double y)
{
    return fabs(point.x - x) <= 1e-6 && fabs(point.y - y) <= 1e-6;
}

static bool add_area(struct fbs_points piece, void *area)
{
    for (size_t i = 0; i < piece.count; i++) {
        struct fbs_point a = piece.at[i], b = piece.at[(i + 1) % piece.count];

        *(double *)area += (a.x * b.y - b.x * a.y) / 2;
    }
    return true;
}

static void test_clipping(void)
{
    static const struct fbs_point moved[] = {{1, 2}, {5, 2}, {5, 6}, {1, 6}};
    const struct fbs_window window = {{0, 0}, {4, 4}};
    const struct fbs_line across = {{-2, 0}, {6, 4}};
    struct fbs_line line = across;
    struct fbs_line_3d upright = {{1, 2, -4}, {1, 2, 12}};
    struct fbs_matrix m;
    bool visible;

    CHECK_OK(fbs_clip_line(FBS_CLIP_LIANG_BARSKY, window, &line, &visible));
    CHECK(visible && is_at(line.from, 0, 1) && is_at(line.to, 4, 3));
    line = across;
    CHECK_OK(fbs_clip_line_convex(square, &line, &visible));
    CHECK(visible && is_at(line.from, 0, 1) && is_at(line.to, 4, 3));
    CHECK_OK(fbs_clip_line_3d(FBS_CLIP_COHEN_SUTHERLAND,
                              (struct fbs_window_3d){{0, 0, 0}, {4, 4, 4}}, &upright, &visible));
    CHECK(visible && upright.from.z == 0 && upright.to.z == 4 && upright.to.y == 2);
    for (int method = FBS_CLIP_SUTHERLAND_HODGMAN; method <= FBS_CLIP_WEILER_ATHERTON; method++) {
        double area = 0;

        CHECK_OK(fbs_clip_polygon(method, square, (struct fbs_points){moved, 4},
                                  &(struct fbs_collector){add_area, &area}));
        CHECK(fabs(area - 6) < 1e-6);
    }
    CHECK_OK(fbs_window_to_viewport(window, (struct fbs_window){{1, 9}, {9, 5}}, &m));
    CHECK(m.a == 2 && m.b == 0 && m.c == 0 && m.d == -1 && m.e == 1 && m.f == 9);

    CHECK(fbs_polygon_winding(square, moved[0]) == 1);
    CHECK(fbs_polygon_contains(square, FBS_RULE_EVENODD, moved[0]));
    CHECK(!fbs_polygon_contains(square, FBS_RULE_NONZERO, moved[1]));
    CHECK(fbs_polygon_orientation(square) == 1 && fbs_polygon_is_convex(square));
}

int main(void)
{
    CHECK(strspn(fbs_version(), "0123456789.") >= strlen("0.1.0"));
    CHECK(mkdtemp(folder) != NULL);
    CHECK_OK(fbs_canvas_create(SIDE, SIDE, &canvas));
    fbs_canvas_set_threads(canvas, 2);
    CHECK(pixel_at(0, 0) == BLACK);

    test_shapes();
    test_style_and_state();
    test_paints();
    test_surfaces_and_files();
    test_text();
    test_scenes();
    test_scan_conversion();
    test_clipping();

    fbs_canvas_destroy(canvas);
    CHECK(rmdir(folder) == 0);
    return 0;
}
