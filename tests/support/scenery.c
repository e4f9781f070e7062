#include "support/scenery.h"

#include "support/check.h"
#include "support/random.h"

#define IMAGE_SIDE 7
#define MOST_PRINTED 12

struct scenery random_scenery(int width, int height, double zoom, int count)
{
    struct scenery scenery = {width, height, zoom, random_color(), count, {0}};

    for (int i = 0; i < count; i++)
        scenery.items[i] = random_bits();
    return scenery;
}

static struct fbs_image *random_image(void)
{
    fbs_color pixels[IMAGE_SIDE * IMAGE_SIDE];
    bool opaque = random_one_in(2);
    struct fbs_image *image;

    for (size_t i = 0; i < FBS_COUNT(pixels); i++)
        pixels[i] = opaque ? random_opaque() : random_color();
    assert_ok(fbs_image_create(pixels, random_int(1, IMAGE_SIDE), IMAGE_SIDE, &image));
    return image;
}

static struct fbs_shader *random_shader(void)
{
    struct fbs_stop stops[] = {{0, 0}, {random_real(0, 1), 0}, {1, 0}};
    struct fbs_point from = random_point(256);
    struct fbs_shader *shader;

    for (size_t i = 0; i < FBS_COUNT(stops); i++)
        stops[i].color = random_color();
    if (random_one_in(3)) {
        struct fbs_image *image = random_image();

        assert_ok(fbs_shader_create_pattern(image, random_one_in(2), &shader));
        fbs_image_release(image);
    } else if (random_one_in(2)) {
        assert_ok(fbs_shader_create_linear(from, random_point(256), stops, 3, &shader));
    } else {
        assert_ok(fbs_shader_create_radial(from, random_real(1, 60), stops, 3, &shader));
    }
    return shader;
}

static struct fbs_paint random_paint(void)
{
    if (random_one_in(5))
        return (struct fbs_paint){FBS_PAINT_SHADER, 0, random_shader()};
    return fbs_solid(random_color());
}

static void draw_triangle(struct fbs_canvas *canvas, const struct fbs_style *style)
{
    struct fbs_point corners[3];
    fbs_color colors[3];

    for (int i = 0; i < 3; i++) {
        corners[i] = random_point(256);
        colors[i] = random_color();
    }
    assert_ok(fbs_canvas_draw_triangle(canvas, corners, colors, style));
}

static void draw_image(struct fbs_canvas *canvas, const struct fbs_style *style)
{
    struct fbs_rect place = random_shape(FBS_RECT).shape.rect;
    struct fbs_image *image = random_image();

    place.radius = 0;
    assert_ok(fbs_canvas_draw_image(canvas, image, &place, style));
    fbs_image_release(image);
}

static void draw_something(struct fbs_canvas *canvas, bool print)
{
    struct figure figure = random_white_figure();
    struct fbs_style *style = &figure.style;
    int choice = random_int(0, 15);

    if (random_one_in(4))
        style->mode = random_one_in(2) ? FBS_MODE_COPY : FBS_MODE_XOR;
    if (choice < 2) {
        if (print)
            print_error("# %s\n", choice ? "triangle" : "image");
        (choice ? draw_triangle : draw_image)(canvas, style);
        return;
    }
    if (style->stroke.kind != FBS_PAINT_NONE)
        style->stroke = random_paint();
    if (style->fill.kind != FBS_PAINT_NONE || random_one_in(3))
        style->fill = random_paint();
    if (random_one_in(6))
        figure.opacity = random_on_grid(0, 1, 16);
    if (print)
        figure_print(&figure);
    assert_ok(figure_draw(&figure, canvas));
    fbs_shader_release(style->fill.shader);
    fbs_shader_release(style->stroke.shader);
}

static void draw_item(const struct scenery *scenery, struct fbs_canvas *canvas, bool print)
{
    double zoom = scenery->zoom;
    double x = random_int(0, scenery->width) - (int)(zoom * FIELD_WIDTH / 2);
    double y = random_int(0, scenery->height) - (int)(zoom * FIELD_HEIGHT / 2);

    if (print)
        print_error("# moved by %g,%g and scaled by %g\n", x, y, zoom);
    assert_ok(fbs_canvas_save(canvas));
    fbs_canvas_transform(canvas, &(struct fbs_matrix){zoom, 0, 0, zoom, x, y});
    do {
        if (random_one_in(4)) {
            struct figure clip = random_closed_shape();

            clip.style.crisp = random_one_in(2);
            if (print) {
                print_error("clip ");
                figure_print(&clip);
            }
            figure_clip(&clip, canvas);
        }
        draw_something(canvas, print);
    } while (random_one_in(3));
    assert_ok(fbs_canvas_restore(canvas));
}

static void draw_items(const struct scenery *scenery, struct fbs_canvas *canvas, bool print)
{
    uint64_t outer = random_swap_state(0);

    for (int i = 0; i < scenery->count; i++) {
        random_swap_state(scenery->items[i]);
        draw_item(scenery, canvas, print);
    }
    random_swap_state(outer);
}

void scenery_draw(const struct scenery *scenery, struct fbs_canvas *canvas)
{
    draw_items(scenery, canvas, false);
}

struct fbs_canvas *scenery_record(const struct scenery *scenery)
{
    struct fbs_canvas *canvas = canvas_create(scenery->width, scenery->height, scenery->background);

    scenery_draw(scenery, canvas);
    return canvas;
}

void scenery_fail(const struct scenery *scenery)
{
    struct fbs_canvas *canvas = canvas_create(scenery->width, scenery->height, BLACK);

    print_error("# %d items on %dx%d pixels of %08x\n", scenery->count, scenery->width,
                scenery->height, scenery->background);
    draw_items(scenery, canvas, scenery->count <= MOST_PRINTED);
    fbs_canvas_destroy(canvas);
    fail_msg("FBSCENE_TEST_SEED=%lu", random_seed());
}
