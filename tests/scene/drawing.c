/* Statements draw what the canvas calls that they stand for would, and warn only in one frame. */
#include "support.h"

#define RED .kind = FBS_PAINT_COLOR, .color = 0xffff0000
#define WHITE .kind = FBS_PAINT_COLOR, .color = 0xffffffff

TEST(shapes_match_the_canvas)
{
    static const struct fbs_point star[] = {{5, 5}, {40, 8}, {8, 28}, {22, 2}, {38, 27}};
    static const double dashes[] = {5, 3, 1};
    static const struct {
        const char *text;
        struct fbs_shape shape;
        struct fbs_style style;
    } cases[] = {
        {"point 3 4", {FBS_POINT, .point = {3, 4}}, {.stroke = {WHITE}}},
        {"line 1 2 30 -.5e1 fill=red", {FBS_LINE, .line = {{1, 2}, {30, -5}}}, {.stroke = {WHITE}}},
        {"rect 1.5 2 30 20 radius=4 fill=red",
         {FBS_RECT, .rect = {1.5, 2, 30, 20, 4}},
         {.fill = {RED}}},
        {"circle 20,15,9 fill=#f00 stroke=#ffff aa=off",
         {FBS_CIRCLE, .circle = {20, 15, 9}},
         {.fill = {RED}, .stroke = {WHITE}, .crisp = true}},
        {"ellipse 20 15 14 6 angle=25 fill=#10203040",
         {FBS_ELLIPSE, .ellipse = {20, 15, 14, 6, 25}},
         {.fill = {FBS_PAINT_COLOR, 0x40102030, NULL}}},
        {"arc 20 15 10 30 200 width=4 cap=round",
         {FBS_ARC, .arc = {20, 15, 10, 30, 200}},
         {.stroke = {WHITE}, .pen = {.width = 4, .cap = FBS_CAP_ROUND}}},
        {"polygon 5 5 40 8 8 28 22 2 38 27 fill=red rule=evenodd",
         {FBS_POLYGON, .points = {star, 5}},
         {.fill = {RED}, .rule = FBS_RULE_EVENODD}},
        {"polyline 5 5 40 8 8 28 width=3 join=bevel cap=square",
         {FBS_POLYLINE, .points = {star, 3}},
         {.stroke = {WHITE}, .pen = {3, FBS_CAP_SQUARE, FBS_JOIN_BEVEL, 0, NULL, 0, 0}}},
        {"polyline 5 5 40 8 8 28 width=2 miterlimit=9",
         {FBS_POLYLINE, .points = {star, 3}},
         {.stroke = {WHITE}, .pen = {.width = 2, .miter_limit = 9}}},
        {"polyline 5 5 40 8 8 28 dash=5,3,1 dashoffset=2",
         {FBS_POLYLINE, .points = {star, 3}},
         {.stroke = {WHITE}, .pen = {.dashes = dashes, .dash_count = 3, .dash_offset = 2}}},
    };

    for (size_t i = 0; i < FBS_COUNT(cases); i++) {
        struct fbs_canvas *canvas = new_canvas();

        assert_ok(fbs_canvas_draw(canvas, &cases[i].shape, &cases[i].style));
        if (!same_picture(picture_of(cases[i].text), picture_of_canvas(canvas)))
            fail_msg("%s", cases[i].text);
    }
}

static void count_warning(const char *message, void *count)
{
    assert_non_null(strstr(message, "test:2:1: "));
    ++*(int *)count;
}

TEST(computed_values_out_of_range_warn_once)
{
    static const char *const statements[] = {
        "circle (1/z) 5 5",
        "circle 5 5 (1/0)",
        "line 0 0 (sqrt(z-1)) 5",
        "point (z+2e9) 5",
        "line 0 0 5 5 width=(z/z)",
        "line 0 0 5 5 dash=(z/z)",
        "rect 0 0 5 5 fill=rgb(z/z, 0, 0)",
        "group scale=(1/z) { point 5 5 }",
        "clip circle (1/z) 5 5 { point 5 5 }",
        "viewport 0 0 9 9 window=0,0,z,1 { point 0 0 }",
        "gradient g radial 0 0 (1/z) 0 red\nrect 0 0 5 5 fill=g",
    };

    for (size_t i = 0; i < FBS_COUNT(statements); i++) {
        char *text = repeated("var z 0\n", statements[i], 1, "\npoint 1 1");
        struct fbs_scene *scene = parse(text);
        int warnings = 0;

        fbs_set_warning_handler(count_warning, &warnings);
        for (int frame = 0; frame < 2; frame++)
            if (!same_picture(picture_of_scene(scene), picture_of("point 1 1")) || warnings != 1)
                fail_msg("%s: %d warnings", statements[i], warnings);
        fbs_set_warning_handler(NULL, NULL);
        fbs_scene_destroy(scene);
        free(text);
    }
}

int run_drawing_tests(void)
{
    static const struct CMUnitTest tests[] = {
        cmocka_unit_test(shapes_match_the_canvas),
        cmocka_unit_test(computed_values_out_of_range_warn_once),
    };

    return cmocka_run_group_tests_name("drawing", tests, NULL, NULL);
}
