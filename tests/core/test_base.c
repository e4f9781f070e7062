/* Our own arithmetic and containers, against the C library and against brute force. */
#include <malloc.h>
#include <stdio.h>

#include "base/arena.h"
#include "base/number.h"
#include "pixel/region.h"
#include "support/check.h"
#include "support/random.h"

TEST(numbers_are_read_as_strtod_reads_them)
{
    FOR_EACH_SEED (20000) {
        char text[64];
        double value;

        snprintf(text, sizeof text, random_one_in(2) ? "%.*f" : "%.*e", random_int(0, 6),
                 random_real(-1e8, 1e8));
        assert_ptr_equal(fbs_scan_number(text, &value), text + strlen(text));
        assert_true(value == strtod(text, NULL));
    }
}

TEST(a_number_ends_where_svg_says)
{
    static const struct {
        const char *text;
        int length;
        double value;
    } cases[] = {{"1.5.5", 3, 1.5},      {"1-2", 1, 1},
                 {"-.5", 3, -0.5},       {"2e", 1, 2},
                 {"2e+", 1, 2},          {"3.", 2, 3},
                 {"1e999", 5, INFINITY}, {"1e-999", 6, 0},
                 {"0e999", 5, 0},        {"100000000000000000000000e-23", 28, 1}};
    double value;

    for (size_t i = 0; i < FBS_COUNT(cases); i++) {
        assert_ptr_equal(fbs_scan_number(cases[i].text, &value), cases[i].text + cases[i].length);
        assert_true(value == cases[i].value);
    }
    assert_null(fbs_scan_number("-", &value));
    assert_null(fbs_scan_number(".e1", &value));
}

TEST(trigonometry_agrees_with_the_c_library)
{
    FOR_EACH_SEED (20000) {
        double degrees = random_real(-180, 180), radians = degrees * FBS_RADIANS_PER_DEGREE;
        struct fbs_point unit = fbs_direction(degrees + 360 * random_int(-4, 4));

        assert_true(fabs(unit.x - cos(radians)) < 1e-14 && fabs(unit.y - sin(radians)) < 1e-14);
        assert_true(fabs(fbs_angle(7 * cos(radians), 7 * sin(radians)) - degrees) < 1e-12);
    }
}

TEST(round_angles_are_exact)
{
    assert_true(fbs_direction(90).x == 0 && fbs_direction(90).y == 1);
    assert_true(fbs_direction(-540).x == -1 && fbs_direction(-540).y == 0);
    assert_true(fbs_direction(30).y == 0.5 && fbs_direction(60).x == 0.5);
    assert_true(fbs_direction(45).x == fbs_direction(45).y);
    assert_true(fbs_angle(-3, 3) == 135 && fbs_angle(0, -2) == -90 && fbs_angle(0, 0) == 0);
}

TEST(arena_allocations_do_not_overlap_and_are_reused)
{
    struct fbs_arena arena = {0};
    char *blocks[200], *first = NULL;

    for (int round = 0; round < 3; round++) {
        for (size_t i = 0; i < FBS_COUNT(blocks); i++) {
            blocks[i] = fbs_arena_take(&arena, 1 + 3 * i * i);
            assert_int_equal((uintptr_t)blocks[i] % 8, 0);
            memset(blocks[i], (int)i, 1 + 3 * i * i);
        }
        for (size_t i = 0; i < FBS_COUNT(blocks); i++)
            assert_true(blocks[i][0] == (char)i && blocks[i][3 * i * i] == (char)i);
        assert_true(round == 0 || blocks[0] == first);
        first = blocks[0];
        fbs_arena_reset(&arena);
    }
    assert_null(fbs_arena_take(&arena, SIZE_MAX - 3));
    fbs_arena_finish(&arena);
}

static int count_boxes_over(const struct fbs_box *boxes, int count, int x, int y)
{
    int found = 0;

    for (int i = 0; i < count; i++)
        found += x >= boxes[i].x0 && x < boxes[i].x1 && y >= boxes[i].y0 && y < boxes[i].y1;
    return found;
}

TEST(a_region_holds_each_added_pixel_once)
{
    FOR_EACH_SEED (100) {
        struct fbs_region region = {0};
        struct fbs_box added[40];

        for (int i = 0; i < 40; i++) {
            int x = random_int(0, 60), y = random_int(0, 60);

            added[i] = (struct fbs_box){x, y, x + random_int(0, 4), y + random_int(0, 4)};
            fbs_region_add(&region, added[i]);
        }
        for (int at = 0; at < 64 * 64; at++)
            assert_in_range(count_boxes_over(region.boxes, region.count, at % 64, at / 64),
                            count_boxes_over(added, 40, at % 64, at / 64) > 0, 1);
    }
}

TEST(large_blocks_hold_their_size_however_it_is_rounded)
{
    const size_t step = (size_t)512 * 1024;

    for (size_t middle = step; middle <= 9 * step; middle += step)
        for (size_t size = middle - 1; size <= middle + 1; size++) {
            void *allocation, *block = fbs_allocate_to_fill(size);
            char *pixels = fbs_allocate_pixels(size, &allocation);

            assert_true(block && malloc_usable_size(block) >= size);
            assert_true(pixels && pixels >= (char *)allocation);
            assert_true(pixels + size <= (char *)allocation + malloc_usable_size(allocation));
            assert_true(pixels && pixels[0] == 0 && memcmp(pixels, pixels + 1, size - 1) == 0);
            free(block);
            free(allocation);
        }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_are_read_as_strtod_reads_them),
        cmocka_unit_test(a_number_ends_where_svg_says),
        cmocka_unit_test(trigonometry_agrees_with_the_c_library),
        cmocka_unit_test(round_angles_are_exact),
        cmocka_unit_test(arena_allocations_do_not_overlap_and_are_reused),
        cmocka_unit_test(large_blocks_hold_their_size_however_it_is_rounded),
        cmocka_unit_test(a_region_holds_each_added_pixel_once),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
