/*
 * Each statement draws what the canvas calls that it stands for would, or what a plainer scene
 * does.
 */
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

TEST(scenes_match_plainer_ones)
{
    static const char *const pairs[][2] = {
        {"style fill=red\nrect 1 1 9 9\nrect 5 5 9 9 fill=none stroke=blue",
         "rect 1 1 9 9 fill=red\nrect 5 5 9 9 stroke=blue"},
        {"group {\nstyle stroke=red width=3\n}\nline 0 0 9 9", "line 0 0 9 9"},
        {"style width=5 dash=2\nline 0 0 9 9 width=hairline dash=none", "line 0 0 9 9"},
        {"rect 1 1 9 9 fill=red stroke=blue width=0", "rect 1 1 9 9 fill=red"},
        {"group translate=20,4 rotate=90 scale=2,3 matrix=1,0,0,1,1,0 fill=red {\nrect 0 0 4 2\n}",
         "rect 14 6 6 8 fill=red"},
        {"group scale=2 { rect 1 1 4 2 fill=red }", "rect 2 2 8 4 fill=red"},
        {"group opacity=.5 {\ngroup opacity=.8 {\nrect 1 1 9 9 fill=red opacity=.5\n}\n}",
         "rect 1 1 9 9 fill=#ff000033"},
        {"style opacity=.5\nrect 1 1 9 9 fill=red opacity=1", "rect 1 1 9 9 fill=red"},
        {"clip rect 4 4 8 8 {\nrect 0 0 9 9 fill=red\n}\npoint 0 0",
         "rect 4 4 5 5 fill=red\npoint 0 0"},
        {"clip path \"M0 0H9V9H0z M3 3H6V9H3z\" rule=evenodd {\nrect 0 3 9 9 fill=red\n}",
         "rect 0 3 3 6 fill=red\nrect 6 3 3 6 fill=red"},
        {"clip rect 1.4 1.4 5 5 aa=off {\nrect 0 0 9 9 fill=red\n}", "rect 1 1 5 5 fill=red"},
        {"viewport 4 2 20 10 window=0,1,1,0 {\nrect .5 -1 2 1.5 fill=red\n}",
         "rect 14 7 10 5 fill=red"},
        {"size 8 8\nrect -9 -9 99 99 fill=red", "rect 8 0 32 32 fill=red"},
        {"size 12 12 fit=cover\nrect 0 3 1 1 fill=red", "rect 0 4 4 4 fill=red"},
        {"size 12 4 fit=stretch\nrect 1 1 1 1 fill=red", "rect 4 8 4 8 fill=red"},
        {"size 5 5 fit=none\nrect -9 -9 99 99 fill=red", "rect 21 13 5 5 fill=red"},
        {"rect 0 0 (W/2) (H/2) fill=red\nsize 24 16", "rect 0 0 24 16 fill=red"},
        {"rect 0 0 (W/2) (H/2) fill=red", "rect 0 0 24 16 fill=red"},
        {"repeat y 2 {\nrepeat x (y+1.5) {\npoint (x*3) y\n}\n}\nrepeat i 0 {\npoint 9 9\n}",
         "point 0 0\npoint 0 1\npoint 3 1"},
        {"repeat i 4 {\nif (i==0) {\npoint i 1\n} else if (i==1) {\npoint i 3\n"
         "} else if (i==2) {\npoint i 5\n} else {\npoint i 7\n}\n}",
         "point 0 1\npoint 1 3\npoint 2 5\npoint 3 7"},
        {"let x 1\nif 1 {\nlet x (x+4)\npoint x 0\n}\npoint x 0", "point 5 0\npoint 1 0"},
        {"let W 3\nlet red blue\npoint W 0 stroke=red", "point 3 0 stroke=blue"},
        {"var n 2\nvar c red\npolyline 1 1 (n*9) n 9 20 stroke=c width=n dash=(n*2),n dashoffset=n",
         "polyline 1 1 18 2 9 20 stroke=red width=2 dash=4,2 dashoffset=2"},
        {"var r -2\ncircle 9 9 r\nrect 1 1 (-4) 4\nline 0 0 9 9 width=r\npoint 1 1", "point 1 1"},
        {"point 1 1\nif (W > 9) {\nbackground navy\n}", "background navy\npoint 1 1"},
        {"repeat i 2 {\ngradient g linear 0 0 (9+i) 0 0 red 1 blue\nrect 0 (i*5) 20 4 fill=g\n}",
         "gradient a linear 0 0 9 0 0 red 1 blue\ngradient b linear 0 0 10 0 0 red 1 blue\n"
         "rect 0 0 20 4 fill=a\nrect 0 5 20 4 fill=b"},
        {"gradient g radial 0 0 2 0 red 1 blue\nrect 9 9 9 9 fill=(W < 9 ? red : g)",
         "rect 9 9 9 9 fill=blue"},
        {"pattern p bits none red \"01\" \"00\"\nrect 0 0 4 2 fill=p",
         "point 1 0 stroke=red\npoint 3 0 stroke=red"},
        {"triangle 1 1 red 20 3 red 5 20 red aa=off", "polygon 1 1 20 3 5 20 fill=red aa=off"},
        {"rect 1 1 9 9\nflood 5 5 fill=red", "rect 1 1 9 9\nrect 2 2 8 8 fill=red"},
        {"rect 1 1 9 9\npoint 4 4 stroke=blue\nflood 5 5 fill=red boundary=white",
         "rect 1 1 9 9\nrect 2 2 8 8 fill=red"},
        {"point 1 1\npoint 2 2\nflood 1 1 fill=red connect=8",
         "point 1 1 stroke=red\npoint 2 2 stroke=red"},
        {"rect 1 1 9 9 fill=white\nrect 1 1 9 9 fill=red mode=xor", "rect 1 1 9 9 fill=cyan"},
        {"rect 0 0 99 99 fill=#0000ff80 mode=copy", "background #0000ff80"},
        {"fbscene 1\n#a\n  #b\npoint \\\n 1 \\  \n 2 stroke=\\\n#f00 # c\npoint 3 3 #",
         "point 1 2 stroke=red\npoint 3 3"},
    };

    for (size_t i = 0; i < FBS_COUNT(pairs); i++) {
        struct picture expected = picture_of(pairs[i][1]);

        assert_false(same_picture(expected, picture_of("")));
        if (!same_picture(picture_of(pairs[i][0]), expected))
            fail_msg("%s", pairs[i][0]);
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
        cmocka_unit_test(scenes_match_plainer_ones),
        cmocka_unit_test(computed_values_out_of_range_warn_once),
    };

    return cmocka_run_group_tests_name("drawing", tests, NULL, NULL);
}
