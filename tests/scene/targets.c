/* Hit testing, against the pixels of a picture and against geometry that is worked out here. */
#include "scene/targets.h"

#include <math.h>

#include "base/buffer.h"
#include "support.h"
#include "support/random.h"

/* The number that the target at a pixel is named by, or 0. */
static uint32_t target_at(struct fbs_scene *scene, struct fbs_canvas *canvas, int x, int y)
{
    char *name;

    assert_ok(fbs_scene_find_target(scene, canvas, (struct fbs_point){x + 0.25, y + 0.75}, &name));

    uint32_t number = name ? (uint32_t)strtoul(name, NULL, 10) : 0;

    free(name);
    return number;
}

/* One scene to tap, and a map of it: only its targets, each crisp in the colour of its number. */
struct twins {
    struct fbs_buffer scene, map;
    int targets;
};

FBS_PRINTF(2) static void add(struct fbs_buffer *text, const char *format, ...)
{
    char part[512];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(part, sizeof part, format, arguments);
    va_end(arguments);
    assert_ok(fbs_buffer_add_text(text, part));
}

static void add_to_both(struct twins *twins, struct fbs_buffer text)
{
    add(&twins->scene, "%s", text.bytes);
    add(&twins->map, "%s", text.bytes);
    free(text.bytes);
}

#define PICK(...)                                                                                  \
    pick((const char *const[]){__VA_ARGS__}, FBS_COUNT(((const char *[]){__VA_ARGS__})))

static const char *pick(const char *const *words, size_t count)
{
    return words[random_int(0, (int)count - 1)];
}

/* In the pattern, x is a coordinate, s a size, a an angle and k a scale. */
static struct fbs_buffer fill_in(const char *pattern)
{
    struct fbs_buffer text = {0};

    for (const char *at = pattern; *at; at++) {
        if (*at != '%')
            add(&text, "%c", *at);
        else if (*++at == 'x' || *at == 's')
            add(&text, "%de-3", *at == 'x' ? random_int(-4000, 44000) : random_int(500, 24000));
        else
            add(&text, "%de-3", *at == 'a' ? random_int(-200000, 200000) : random_int(500, 1600));
    }
    return text;
}

static const char *closed_shape(void)
{
    return PICK("rect %x %x %s %s", "rect %x %x %s %s radius=%s", "circle %x %x %s",
                "ellipse %x %x %s %s angle=%a", "arc %x %x %s %a %a",
                "polygon %x %x %x %x %x %x %x %x %x %x rule=evenodd",
                "path \"M%x %x C%x %x %x %x %x %x Z M%x %x L%x %x %x %x\"");
}

static void add_shape(struct twins *twins, int inherited)
{
    int own = random_one_in(3) ? 0 : ++twins->targets, number = own ? own : inherited;
    bool is_open = random_one_in(4), filled = !is_open && !random_one_in(4);
    struct fbs_buffer shape =
        fill_in(is_open ? PICK("line %x %x %x %x", "polyline %x %x %x %x %x %x") : closed_shape());
    bool stroked = !filled || random_one_in(2);

    add(&shape, " %s",
        PICK("", "width=3", "width=5 cap=round join=round", "width=2.5 dash=4,3", "width=0"));
    add(&twins->scene, "%s fill=%s stroke=%s %s", shape.bytes,
        filled ? PICK("red", "transparent", "ramp") : "none", stroked ? "#00ff0040" : "none",
        PICK("", "opacity=0", "mode=xor", "aa=off"));
    if (own)
        add(&twins->scene, " tap=\"%d\"", own);
    add(&twins->scene, "\n");
    if (number)
        add(&twins->map, "%s fill=#%06x stroke=#%06x %s %s\n", shape.bytes, number, number,
            filled ? "" : "fill=none", stroked ? "" : "stroke=none");
    free(shape.bytes);
}

static void add_statements(struct twins *twins, int depth, int inherited)
{
    for (int count = random_int(2, 5); count > 0; count--) {
        int kind = depth < 3 ? random_int(0, 6) : 6, number = inherited;

        if (kind > 2) {
            add_shape(twins, inherited);
            continue;
        }
        if (kind == 0) {
            number = random_one_in(2) ? ++twins->targets : inherited;
            add(&twins->scene, "%s",
                PICK("group", "group opacity=.3", "layer blur=2 shadow=4,4,1"));
            add(&twins->map, "group");
            if (number != inherited)
                add(&twins->scene, " tap=\"%d\"", number);
            add_to_both(twins, fill_in(" translate=%s,%s rotate=%a scale=%k,-%k"));
        } else if (kind == 1) {
            add_to_both(twins, fill_in("clip "));
            add_to_both(twins, fill_in(closed_shape()));
        } else {
            add_to_both(twins, fill_in("viewport %x %x %s %s window=0,40,40,0"));
        }
        add_to_both(twins, fill_in(" {\n"));
        add_statements(twins, depth + 1, number);
        add_to_both(twins, fill_in("}\n"));
    }
}

TEST(a_target_is_hit_where_its_pixels_are)
{
    int hits = 0, scenes = 0;

    FOR_EACH_SEED (24) {
        struct twins twins = {0};
        struct fbs_canvas *canvas = new_canvas();

        add_to_both(&twins, fill_in(PICK("\n", "size 40 40\n", "size 40 40 fit=cover\n",
                                         "size 40 40 fit=stretch\n", "size 41 25 fit=none\n")));
        add(&twins.scene, "background white\ngradient ramp linear 0 0 9 9 0 red 1 blue\n");
        add(&twins.map, "style aa=off\n");
        add_statements(&twins, 0, 0);

        struct picture map = picture_of(twins.map.bytes);
        struct fbs_scene *scene = parse(twins.scene.bytes);

        for (int at = random_int(0, 4); at < WIDTH * HEIGHT; at += 5) {
            int x = at % WIDTH, y = at / WIDTH;
            uint32_t wanted = map.pixels[y][x] & 0xffffff, got = target_at(scene, canvas, x, y);

            if (got != wanted)
                fail_msg("seed %lu: %u, not %u, at %d,%d of\n%s", random_seed(), (unsigned)got,
                         (unsigned)wanted, x, y, twins.scene.bytes);
            hits += got != 0;
        }
        fbs_scene_destroy(scene);
        fbs_canvas_destroy(canvas);
        free(twins.scene.bytes);
        free(twins.map.bytes);
        scenes++;
    }
    assert_true(hits * 24 > 500 * scenes);
}

/* How far inside a box a point is. */
static double depth_in(double x, double y, double width, double height)
{
    return fmin(fmin(x, width - x), fmin(y, height - y));
}

/* A ring over a turned bar, cut by a disc, in a design that is doubled and has margins of 4. */
TEST(a_target_is_hit_by_its_geometry)
{
    FOR_EACH_SEED (3) {
        int degrees = random_int(0, 359), counts[3] = {0};
        double c = cos(degrees * M_PI / 180), s = sin(degrees * M_PI / 180);
        struct fbs_buffer text = {0};
        struct fbs_canvas *canvas = new_canvas();

        add(&text,
            "size 20 16\nclip circle 10 8 9 {\ngroup translate=10,8 rotate=%d scale=2,1 {\n"
            "rect -6 -2 12 4 fill=red tap=\"1\"\n}\n}\ncircle 4 8 6 stroke=red width=2 tap=\"2\"\n",
            degrees);

        struct fbs_scene *scene = parse(text.bytes);

        for (int at = 0; at < WIDTH * HEIGHT; at++) {
            int column = at % WIDTH, row = at / WIDTH;
            double x = (column + 0.5 - 4) / 2 - 10, y = (row + 0.5) / 2 - 8;
            double bar =
                fmin(depth_in((c * x + s * y) / 2 + 6, c * y - s * x + 2, 12, 4), 9 - hypot(x, y));
            double ring = fmin(1 - fabs(hypot(x + 6, y) - 6), x + 10);
            uint32_t wanted = ring > 0 ? 2 : bar > 0;

            if (fabs(bar) < 0.03 || fabs(ring) < 0.03)
                continue;
            assert_int_equal(target_at(scene, canvas, column, row), wanted);
            counts[wanted]++;
        }
        assert_true(counts[0] > 99 && counts[1] > 99 && counts[2] > 99);
        fbs_scene_destroy(scene);
        fbs_canvas_destroy(canvas);
        free(text.bytes);
    }
}

/* Its targets have the name "1" just where the other scene is not black. */
static void assert_hit_as(const char *text, const char *map_text)
{
    struct picture map = picture_of(map_text);
    struct fbs_scene *scene = parse(text);
    struct fbs_canvas *canvas = new_canvas();

    for (int y = 0; y < HEIGHT; y++)
        for (int x = 0; x < WIDTH; x++)
            if (target_at(scene, canvas, x, y) != ((map.pixels[y][x] & 0xffffff) != 0))
                fail_msg("at %d,%d of %s", x, y, text);
    fbs_scene_destroy(scene);
    fbs_canvas_destroy(canvas);
}

#define BOX(place) "rect " place " fill=red aa=off"

/* The pixel font's cells are 6 by 8, of which one row is under the baseline. */
TEST(other_statements_are_hit_by_their_boxes)
{
    assert_hit_as("text 9 20 \"i .\" font=pixel size=8 tap=\"1\"", BOX("9 13 18 8"));
    assert_hit_as("text 24 16 \"ab\\nabcd\" font=pixel size=8 align=center valign=middle tap=\"1\"",
                  BOX("12 8 24 16"));
    assert_hit_as("gradient g radial 0 0 9 0 red 1 blue\nstyle font=pixel size=16 fill=g\n"
                  "text 40 30 \"a\" align=right valign=bottom tap=\"1\"",
                  BOX("28 14 12 16"));
    assert_hit_as("text 9 20 \"\" font=pixel tap=\"1\"", "\n");
    assert_hit_as("plot 3 4 30 20 [1, 2] tap=\"1\"", BOX("3 4 30 20"));
    assert_hit_as("triangle 2 2 red 40 9 lime 9 30 blue tap=\"1\"",
                  "polygon 2 2 40 9 9 30 fill=red aa=off");
    assert_hit_as("style tap=\"1\"\nflood 9 9 fill=red", "\n");
#ifdef HAVE_QRENCODE
    assert_hit_as("qr 5 1 30 \"a\" tap=\"1\"", BOX("5 1 30 30"));
#endif
}

TEST(a_shape_with_no_paint_named_is_hit_inside)
{
    assert_hit_as("rect 3 4 20 9 tap=\"1\"", BOX("3 4 21 10"));
    assert_hit_as("polyline 3 4 20 4 20 9 tap=\"1\"", "polyline 3 4 20 4 20 9 aa=off");
}

TEST(a_name_is_inherited_computed_or_taken_away)
{
    assert_hit_as("style tap=\"1\" fill=red\nrect 0 0 20 9\nrect 9 0 30 9 tap=\"\"",
                  BOX("0 0 20 9"));
    assert_hit_as("def pair {\nrect 0 0 5 5\nrect 9 0 5 5 tap=\"0\"\n}\n"
                  "pair translate=3,4 fill=red tap=\"1\"",
                  BOX("3 4 5 5"));
    assert_hit_as("repeat i 2 {\nrect (9*i) 0 20 9 fill=red tap=\"{1 - i}\"\n}", BOX("0 0 9 9"));
    assert_hit_as("var n 1\ngroup tap=str(n) {\nrect (W - 9) (H - 9) 99 99 fill=red\n}",
                  BOX("39 23 9 9"));
}

TEST(any_of_many_targets_can_be_the_topmost)
{
    struct fbs_scene *scene = parse("repeat i 70000 {\nrect 0 0 9 9 fill=red tap=\"{i}\"\n}\n"
                                    "circle 0 0 4.2 fill=red tap=\"1\"");
    struct fbs_canvas *canvas = new_canvas();

    assert_int_equal(target_at(scene, canvas, 3, 3), 69999);
    fbs_scene_destroy(scene);
    fbs_canvas_destroy(canvas);
}

TEST(a_scene_knows_whether_it_uses_input)
{
    static const char *const users[] = {"if 0 {\npoint 1 1 tap=\"a\"\n}", "on key \"a\" set n 1"};
    struct fbs_scene *scene = parse("var n 0\npoint (pressed(\"a\")) 1\n");

    for (size_t i = 0; i < FBS_COUNT(users); i++) {
        assert_false(fbs_scene_uses_input(scene));
        assert_ok(fbs_scene_append(scene, users[i], "draw", NULL));
        assert_true(fbs_scene_uses_input(scene));
        fbs_scene_drop_appended(scene, false);
    }
    fbs_scene_destroy(scene);
}

int run_target_tests(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_target_is_hit_where_its_pixels_are),
        cmocka_unit_test(a_target_is_hit_by_its_geometry),
        cmocka_unit_test(other_statements_are_hit_by_their_boxes),
        cmocka_unit_test(a_shape_with_no_paint_named_is_hit_inside),
        cmocka_unit_test(a_name_is_inherited_computed_or_taken_away),
        cmocka_unit_test(any_of_many_targets_can_be_the_topmost),
        cmocka_unit_test(a_scene_knows_whether_it_uses_input),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
