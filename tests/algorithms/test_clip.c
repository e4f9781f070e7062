/* The clippers against each other and against point sampling, on grids where ties are common. */
#include <math.h>
#include <string.h>

#include "support/check.h"
#include "support/random.h"

#define GRID 5
#define MOST_CORNERS 9

#define POINTS(...)                                                                                \
    ((struct fbs_points){(const struct fbs_point[]){__VA_ARGS__},                                  \
                         FBS_COUNT(((const struct fbs_point[]){__VA_ARGS__}))})

#define REQUIRE(condition)                                                                         \
    do {                                                                                           \
        if (!(condition))                                                                          \
            fail_msg("seed %lu: %s", random_seed(), #condition);                                   \
    } while (0)

static double turn(struct fbs_point a, struct fbs_point b, struct fbs_point c)
{
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

static bool is_near(struct fbs_point a, struct fbs_point b)
{
    return fabs(a.x - b.x) <= 1e-6 && fabs(a.y - b.y) <= 1e-6;
}

static struct fbs_point corner(struct fbs_points polygon, size_t i)
{
    return polygon.at[i % polygon.count];
}

static struct fbs_point_3d random_place(int low, int high, int axes)
{
    struct fbs_point_3d p = {0};

    p.x = random_int(low, high);
    p.y = random_int(low, high);
    p.z = axes == 3 ? random_int(low, high) : 0;
    return p;
}

static struct fbs_point flat(struct fbs_point_3d p)
{
    return (struct fbs_point){p.x, p.y};
}

static struct fbs_point random_point(int low, int high)
{
    return flat(random_place(low, high, 2));
}

/* On a grid of at most 8 units, a line can enter or leave a box only at a multiple of 1/840. */
static bool sample_line(struct fbs_window_3d w, struct fbs_line_3d *line)
{
    struct fbs_point_3d a = line->from, b = line->to;
    bool visible = false;

    for (int i = 0; i <= 840; i++) {
        struct fbs_point_3d p = {a.x + (b.x - a.x) * i / 840, a.y + (b.y - a.y) * i / 840,
                                 a.z + (b.z - a.z) * i / 840};

        if (p.x < w.min.x || p.x > w.max.x || p.y < w.min.y || p.y > w.max.y || p.z < w.min.z ||
            p.z > w.max.z)
            continue;
        *line = (struct fbs_line_3d){visible ? line->from : p, p};
        visible = true;
    }
    return visible;
}

static bool is_same_line(struct fbs_line line, struct fbs_line_3d expected)
{
    return is_near(line.from, flat(expected.from)) && is_near(line.to, flat(expected.to));
}

TEST(line_clippers_agree_with_sampling)
{
    FOR_EACH_SEED (10000) {
        int axes = random_int(2, 3);
        struct fbs_window_3d box;
        struct fbs_line_3d line, expected;
        bool visible;

        box.min = random_place(-2, 0, axes);
        box.max = random_place(0, 2, axes);
        line.from = random_place(-4, 4, axes);
        line.to = random_place(-4, 4, axes);
        expected = line;

        bool expect_visible = sample_line(box, &expected);
        struct fbs_point min = flat(box.min), max = flat(box.max);

        for (int method = 0; method <= FBS_CLIP_SUBDIVISION; method++) {
            struct fbs_line_3d cut = line;
            struct fbs_line flat_cut = {flat(line.from), flat(line.to)};

            if (axes == 3) {
                assert_ok(fbs_clip_line_3d(method, box, &cut, &visible));
                flat_cut = (struct fbs_line){flat(cut.from), flat(cut.to)};
            } else {
                assert_ok(
                    fbs_clip_line(method, (struct fbs_window){min, max}, &flat_cut, &visible));
            }
            REQUIRE(visible == expect_visible && is_same_line(flat_cut, expected));
            REQUIRE(fabs(cut.from.z - expected.from.z) + fabs(cut.to.z - expected.to.z) <= 2e-6);
        }
        if (axes == 2 && min.x < max.x && min.y < max.y) {
            struct fbs_line cut = {flat(line.from), flat(line.to)};
            struct fbs_point others[] = {{min.x, max.y}, {max.x, min.y}};
            int way = random_int(0, 1);

            assert_ok(
                fbs_clip_line_convex(POINTS(min, others[way], max, others[!way]), &cut, &visible));
            REQUIRE(visible == expect_visible && is_same_line(cut, expected));
        }
    }
}

static bool is_on_segment(struct fbs_point p, struct fbs_point a, struct fbs_point b)
{
    return turn(a, b, p) == 0 && (p.x - a.x) * (p.x - b.x) + (p.y - a.y) * (p.y - b.y) <= 0;
}

static bool is_simple(struct fbs_points polygon)
{
    for (size_t i = 0; i < polygon.count; i++) {
        struct fbs_point a = corner(polygon, i), b = corner(polygon, i + 1);

        for (size_t j = i + 2; j < i + polygon.count; j++) {
            struct fbs_point c = corner(polygon, j), d = corner(polygon, j + 1);

            if (is_on_segment(c, a, b) ||
                (turn(a, b, c) * turn(a, b, d) < 0 && turn(c, d, a) * turn(c, d, b) < 0))
                return false;
        }
    }
    return true;
}

static bool is_convex(struct fbs_points polygon)
{
    int sides = 0;

    for (size_t i = 0; i < polygon.count; i++) {
        for (size_t j = 0; j < polygon.count; j++) {
            double side = turn(corner(polygon, i), corner(polygon, i + 1), polygon.at[j]);

            sides |= (side > 0) | (side < 0) << 1;
        }
    }
    return sides != 3 && is_simple(polygon);
}

static bool is_anything(struct fbs_points polygon __attribute__((unused)))
{
    return true;
}

/* Grows a triangle a corner at a time, while it stays acceptable. */
static struct fbs_points random_polygon(struct fbs_point corners[MOST_CORNERS], int grid,
                                        bool (*is_acceptable)(struct fbs_points))
{
    size_t count = 3, wanted = random_int(3, MOST_CORNERS);

    do {
        for (size_t i = 0; i < count; i++)
            corners[i] = random_point(0, grid);
    } while (!is_acceptable((struct fbs_points){corners, count}));
    for (int tries = 0; tries < 30 && count < wanted; tries++) {
        struct fbs_point grown[MOST_CORNERS];
        size_t start = random_int(0, (int)count - 1);

        for (size_t i = 0; i < count; i++)
            grown[i] = corners[(start + i) % count];
        grown[count] = random_point(0, grid);
        if (is_acceptable((struct fbs_points){grown, count + 1}))
            memcpy(corners, grown, ++count * sizeof *corners);
    }
    return (struct fbs_points){corners, count};
}

struct pieces {
    struct fbs_point corners[512];
    struct fbs_points at[64];
    size_t count, corner_count;
};

static bool collect(struct fbs_points piece, void *context)
{
    struct pieces *pieces = context;
    struct fbs_point *copy = pieces->corners + pieces->corner_count;

    pieces->corner_count += piece.count;
    REQUIRE(pieces->count < FBS_COUNT(pieces->at) &&
            pieces->corner_count <= FBS_COUNT(pieces->corners));
    memcpy(copy, piece.at, piece.count * sizeof *copy);
    pieces->at[pieces->count++] = (struct fbs_points){copy, piece.count};
    return true;
}

static const struct pieces *clip(enum fbs_polygon_clipper method, struct fbs_points window,
                                 struct fbs_points polygon)
{
    static struct pieces pieces;

    pieces.count = pieces.corner_count = 0;
    assert_ok(fbs_clip_polygon(method, window, polygon, &(struct fbs_collector){collect, &pieces}));
    return &pieces;
}

/* The offsets keep each sample off every line through two points of the grid. */
static void assert_samples_agree(const struct pieces *pieces, struct fbs_points window,
                                 struct fbs_points polygon, int grid)
{
    for (int row = 0; row < 3 * grid; row++) {
        for (int column = 0; column < 3 * grid; column++) {
            struct fbs_point p = {(column + sqrt(0.2)) / 3, (row + sqrt(0.3)) / 3};
            int winding = 0;

            for (size_t i = 0; i < pieces->count; i++)
                winding += fbs_polygon_winding(pieces->at[i], p);
            REQUIRE(winding ==
                    fbs_polygon_winding(polygon, p) * abs(fbs_polygon_winding(window, p)));
        }
    }
}

static double area_of(const struct pieces *pieces)
{
    double area = 0;

    for (const struct fbs_points *piece = pieces->at; piece < pieces->at + pieces->count; piece++)
        for (size_t i = 2; i < piece->count; i++)
            area += turn(piece->at[0], piece->at[i - 1], piece->at[i]) / 2;
    return area;
}

/* A bridge, a spike or a pinch would put a corner on an edge that is not its own. */
static void assert_clean(struct fbs_points piece)
{
    for (size_t i = 0; i < piece.count; i++) {
        struct fbs_point a = corner(piece, i), b = corner(piece, i + 1);

        for (size_t j = i + 2; j < i + piece.count; j++) {
            struct fbs_point p = corner(piece, j);

            REQUIRE(fabs(turn(a, b, p)) > 1e-9 ||
                    (p.x - a.x) * (p.x - b.x) + (p.y - a.y) * (p.y - b.y) > 1e-9);
        }
    }
}

TEST(sutherland_hodgman_agrees_with_sampling)
{
    FOR_EACH_SEED (2000) {
        struct fbs_point a[MOST_CORNERS], b[MOST_CORNERS];
        struct fbs_points window = random_polygon(a, GRID, is_convex);
        struct fbs_points polygon = random_polygon(b, GRID, is_anything);

        assert_samples_agree(clip(FBS_CLIP_SUTHERLAND_HODGMAN, window, polygon), window, polygon,
                             GRID);
    }
}

/* The exact area of the intersection: the sum over a fan of triangles that makes up the window. */
static double area_by_triangles(struct fbs_points window, struct fbs_points polygon)
{
    double area = 0;

    for (size_t i = 2; i < window.count; i++) {
        struct fbs_points triangle = POINTS(window.at[0], window.at[i - 1], window.at[i]);
        int sign = fbs_polygon_orientation(triangle) * fbs_polygon_orientation(window);

        if (sign)
            area += sign * area_of(clip(FBS_CLIP_SUTHERLAND_HODGMAN, triangle, polygon));
    }
    return area;
}

static void transform(struct fbs_point *corners, size_t count, double scale, double shift)
{
    for (size_t i = 0; i < count; i++)
        corners[i] = (struct fbs_point){corners[i].x * scale + shift, corners[i].y * scale + shift};
}

TEST(weiler_atherton_agrees_with_sampling)
{
    FOR_EACH_SEED (8000) {
        struct fbs_point a[MOST_CORNERS], b[MOST_CORNERS];
        int grid = random_int(2, GRID);
        struct fbs_points window = random_polygon(a, grid, is_simple);
        struct fbs_points polygon = random_polygon(b, grid, is_simple);
        double area = area_by_triangles(window, polygon);
        const struct pieces *pieces = clip(FBS_CLIP_WEILER_ATHERTON, window, polygon);
        size_t count = pieces->count;

        assert_samples_agree(pieces, window, polygon, grid);
        REQUIRE(fabs(area_of(pieces) - area) < 1e-9);
        for (size_t i = 0; i < count; i++) {
            REQUIRE(fbs_polygon_orientation(pieces->at[i]) == fbs_polygon_orientation(polygon));
            assert_clean(pieces->at[i]);
        }

        /* The same figure in tenths, which doubles cannot hold, or out to the end of the range. */
        bool tenths = random_one_in(2);
        double scale = tenths ? 0.1 : floor(2e9 / grid), shift = tenths ? 0.7 : -1e9;

        transform(a, window.count, scale, shift);
        transform(b, polygon.count, scale, shift);
        pieces = clip(FBS_CLIP_WEILER_ATHERTON, window, polygon);
        REQUIRE(pieces->count == count && fabs(area_of(pieces) / scale / scale - area) < 1e-9);
    }
}

static void assert_pieces(struct fbs_points a, struct fbs_points b, size_t count, double area)
{
    for (int swap = 0; swap < 2; swap++) {
        const struct pieces *pieces = clip(FBS_CLIP_WEILER_ATHERTON, swap ? a : b, swap ? b : a);

        assert_int_equal(pieces->count, count);
        assert_true(fabs(fabs(area_of(pieces)) - area) < 1e-12);
    }
}

TEST(weiler_atherton_survives_degenerate_cases)
{
    struct fbs_points square = POINTS({0, 0}, {4, 0}, {4, 4}, {0, 4});

    assert_pieces(square, square, 1, 16);
    assert_pieces(square, POINTS({0, 4}, {4, 4}, {4, 4}, {4, 0}, {0, 0}, {0, 4}), 1, 16);
    assert_pieces(square, POINTS({1, 1}, {3, 1}, {1, 3}), 1, 2);         /* inside */
    assert_pieces(square, POINTS({2, 0}, {4, 2}, {2, 4}, {0, 2}), 1, 8); /* inscribed */
    assert_pieces(square, POINTS({5, 5}, {6, 5}, {5, 6}), 0, 0);         /* apart */
    assert_pieces(square, POINTS({4, 4}, {6, 5}, {5, 6}), 0, 0);         /* corner to corner */
    assert_pieces(square, POINTS({4, 1}, {6, 2}, {4, 3}), 0, 0);         /* back to back */
    /* Two teeth whose notch just touches the square's edge, then two that are well apart. */
    assert_pieces(square, POINTS({0, 2}, {2, 4}, {4, 2}, {4, 6}, {0, 6}), 2, 4);
    assert_pieces(square, POINTS({0, 2}, {2, 6}, {4, 2}, {4, 8}, {0, 8}), 2, 2);
}

TEST(simplicity_and_convexity_are_as_defined)
{
    FOR_EACH_SEED (20000) {
        struct fbs_point corners[MOST_CORNERS];
        struct fbs_points polygon = random_polygon(corners, 3, is_anything);
        struct pieces pieces;
        bool repeats = false;

        for (size_t i = 0; i < polygon.count; i++)
            repeats |= is_near(corner(polygon, i), corner(polygon, i + 1));
        if (repeats)
            continue;
        pieces.count = pieces.corner_count = 0;
        REQUIRE(fbs_polygon_is_convex(polygon) == is_convex(polygon));
        REQUIRE(fbs_clip_polygon(FBS_CLIP_WEILER_ATHERTON, polygon, polygon,
                                 &(struct fbs_collector){collect, &pieces}) ==
                (is_simple(polygon) ? FBS_OK : FBS_ERROR_ARGUMENT));
    }
}

TEST(predicates_on_known_shapes)
{
    struct fbs_points star = POINTS({0, -10}, {6, 8}, {-10, -3}, {10, -3}, {-6, 8});
    struct fbs_point origin = {0, 0};

    assert_int_equal(fbs_polygon_winding(star, origin), 2);
    assert_true(fbs_polygon_contains(star, FBS_RULE_NONZERO, origin));
    assert_false(fbs_polygon_contains(star, FBS_RULE_EVENODD, origin));
    assert_false(fbs_polygon_is_convex(star));
    assert_true(fbs_polygon_is_convex(POINTS({0, 0}, {0, 0}, {2, 0}, {4, 0}, {0, 4}, {0, 0})));
    assert_true(fbs_polygon_is_convex(POINTS({0, 0}, {0.1, 0.3}, {0.3, 0.9}, {0.7, 2.1}, {5, 0})));
    assert_int_equal(fbs_polygon_orientation(POINTS({0, 0}, {1, 0}, {1, 1})), 1);
    assert_int_equal(fbs_polygon_orientation(POINTS({0, 0}, {1, 1}, {1, 0})), -1);
    assert_int_equal(fbs_polygon_orientation((struct fbs_points){0}), 0);
}

TEST(a_window_maps_onto_a_viewport)
{
    struct fbs_window window = {{-1, 2}, {3, 4}}, flipped = {{10, 100}, {50, 0}};
    struct fbs_matrix matrix, expected = {10, 0, 0, -50, 20, 200};

    assert_ok(fbs_window_to_viewport(window, flipped, &matrix));
    assert_memory_equal(&matrix, &expected, sizeof matrix);
    assert_int_equal(fbs_window_to_viewport(flipped, window, &matrix), FBS_ERROR_ARGUMENT);
    window.max.x = NAN;
    assert_int_equal(fbs_window_to_viewport(window, flipped, &matrix), FBS_ERROR_RANGE);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(line_clippers_agree_with_sampling),
        cmocka_unit_test(sutherland_hodgman_agrees_with_sampling),
        cmocka_unit_test(weiler_atherton_agrees_with_sampling),
        cmocka_unit_test(weiler_atherton_survives_degenerate_cases),
        cmocka_unit_test(simplicity_and_convexity_are_as_defined),
        cmocka_unit_test(predicates_on_known_shapes),
        cmocka_unit_test(a_window_maps_onto_a_viewport),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
