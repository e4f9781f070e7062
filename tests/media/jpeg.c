/* JPEG files that libjpeg writes here: four flat quarters, which survive compression. */
#include "codec/load.h"
#include "media/sample.h"

#ifdef HAVE_JPEG
#include <jpeglib.h>

#define WIDTH 64
#define HEIGHT 32

#define FRAME "\xff\xc0"
#define TABLES "\xff\xdb"
#define START_OF_SCAN "\xff\xda"
#define END "\xff\xd9"

struct recipe {
    J_COLOR_SPACE given, stored;
    int channels;
    JSAMPLE quarters[4][4];
    fbs_color expected[4];
};

static const struct recipe recipes[] = {
    {JCS_RGB,
     JCS_YCbCr,
     3,
     {{255, 0, 0}, {0, 255, 0}, {0, 0, 255}, {90, 60, 30}},
     {0xff0000, 0x00ff00, 0x0000ff, 0x5a3c1e}},
    {JCS_GRAYSCALE, JCS_GRAYSCALE, 1, {{0}, {80}, {160}, {255}}, {0, 0x505050, 0xa0a0a0, 0xffffff}},
    {JCS_CMYK,
     JCS_CMYK,
     4,
     {{0, 255, 255, 255}, {255, 0, 255, 255}, {255, 255, 0, 128}, {9, 9, 9, 0}},
     {0x00ffff, 0xff00ff, 0x808000, 0}},
    {JCS_CMYK,
     JCS_YCCK,
     4,
     {{0, 255, 255, 255}, {255, 0, 255, 255}, {255, 255, 0, 128}, {9, 9, 9, 0}},
     {0x00ffff, 0xff00ff, 0x808000, 0}},
};

struct file {
    unsigned char *bytes;
    unsigned long size;
};

static unsigned restart_interval;

static struct file encode(const struct recipe *recipe, bool progressive, const uint8_t *exif,
                          unsigned exif_size)
{
    struct jpeg_error_mgr errors;
    struct jpeg_compress_struct jpeg = {.err = jpeg_std_error(&errors)};
    struct file file = {0};
    JSAMPLE row[WIDTH * 4];

    jpeg_create_compress(&jpeg);
    jpeg_mem_dest(&jpeg, &file.bytes, &file.size);
    jpeg.image_width = WIDTH;
    jpeg.image_height = HEIGHT;
    jpeg.input_components = recipe->channels;
    jpeg.in_color_space = recipe->given;
    jpeg_set_defaults(&jpeg);
    jpeg_set_colorspace(&jpeg, recipe->stored);
    jpeg_set_quality(&jpeg, 100, TRUE);
    jpeg.restart_interval = restart_interval;
    if (progressive)
        jpeg_simple_progression(&jpeg);
    jpeg_start_compress(&jpeg, TRUE);
    if (exif)
        jpeg_write_marker(&jpeg, JPEG_APP0 + 1, exif, exif_size);
    for (size_t y = 0; y < HEIGHT; y++) {
        for (size_t x = 0; x < WIDTH; x++)
            memcpy(row + x * recipe->channels,
                   recipe->quarters[y / (HEIGHT / 2) * 2 + x / (WIDTH / 2)], recipe->channels);
        jpeg_write_scanlines(&jpeg, (JSAMPROW[]){row}, 1);
    }
    jpeg_finish_compress(&jpeg);
    jpeg_destroy_compress(&jpeg);
    return file;
}

/* `order` has the quarter that belongs in each corner. Both count in reading order. */
static void check_file(struct file file, const struct recipe *recipe, int width, const int order[4])
{
    struct fbs_image *image;

    assert_ok(load_image(file.bytes, file.size, &image));
    assert_int_equal(image->width, width);
    assert_int_equal(image->height, WIDTH + HEIGHT - width);
    for (int i = 0; i < 4; i++) {
        fbs_color got = image->pixels[i / 2 * (image->height - 1) * width + i % 2 * (width - 1)];
        fbs_color wanted = 0xff000000 | recipe->expected[order[i]];

        for (int shift = 0; shift < 32; shift += 8)
            assert_in_range(abs((int)(got >> shift & 255) - (int)(wanted >> shift & 255)), 0, 2);
    }
    fbs_image_release(image);
    free(file.bytes);
}

TEST(every_colour_space_is_read)
{
    for (size_t i = 0; i < 2 * FBS_COUNT(recipes); i++)
        check_file(encode(&recipes[i / 2], i % 2, NULL, 0), &recipes[i / 2], WIDTH,
                   (int[]){0, 1, 2, 3});
}

TEST(every_orientation_is_turned_upright)
{
    /* From where each code says that the stored first row and first column belong. */
    static const int orders[10][4] = {
        {0, 1, 2, 3}, {0, 1, 2, 3}, {1, 0, 3, 2}, {3, 2, 1, 0}, {2, 3, 0, 1},
        {0, 2, 1, 3}, {2, 0, 3, 1}, {3, 1, 2, 0}, {1, 3, 0, 2}, {0, 1, 2, 3},
    };
    uint8_t little[] = "Exif\0\0II*\0\10\0\0\0\1\0\x12\1\3\0\1\0\0\0?\0\0\0";
    uint8_t big[] = "Exif\0\0MM\0*\0\0\0\10\0\1\1\x12\0\3\0\0\0\1\0?\0\0";

    for (uint8_t code = 0; code < 10; code++) {
        int width = code >= 5 && code <= 8 ? HEIGHT : WIDTH;

        little[24] = big[25] = code;
        check_file(encode(recipes, false, little, sizeof little), recipes, width, orders[code]);
        check_file(encode(recipes, false, big, sizeof big), recipes, width, orders[code]);
    }
    big[25] = 6;
    for (unsigned size = 1; size < 26; size++)
        check_file(encode(recipes, false, big, size), recipes, WIDTH, orders[0]);
}

/* These sizes take each of libjpeg's scales, and a reducer after it. */
TEST(a_reduced_copy_is_read_at_a_reduced_scale)
{
    static const uint8_t turned[] = "Exif\0\0MM\0*\0\0\0\10\0\1\1\x12\0\3\0\0\0\1\0\6\0\0";

    for (int width = 3; width < HEIGHT; width++) {
        struct file file = encode(&recipes[1], width % 2, turned, sizeof turned);
        struct fbs_decoding decoding = {.spec = {.width = width, .height = 2 * width}};

        assert_ok(fbs_decode_file(sample_file(file.bytes, file.size), &(struct fbs_file_stamp){0},
                                  &decoding));
        assert_int_equal(decoding.width, HEIGHT);
        assert_int_equal(decoding.image->width, width);
        assert_int_equal(decoding.image->height, 2 * width);
        assert_int_equal(decoding.image->pixels[0], 0xffa0a0a0);
        assert_int_equal(decoding.image->pixels[2 * width * width - 1], 0xff505050);
        fbs_image_release(decoding.image);
        free(file.bytes);
    }
}

TEST(damage_is_refused)
{
    struct fbs_image *image;

    for (int progressive = 0; progressive < 2; progressive++) {
        struct file file = encode(recipes, progressive, NULL, 0);

        for (size_t size = 0; size < file.size - 2; size++)
            assert_int_equal(load_image(file.bytes, size, &image), FBS_ERROR_SYNTAX);
        assert_non_null(strstr(fbs_error_message(), "cut short"));
        /* An end marker in the middle of the last scan. */
        memcpy(file.bytes + file.size - (progressive ? 4 : 20), (uint8_t[]){0xff, 0xd9}, 2);
        assert_int_equal(load_image(file.bytes, file.size, &image), FBS_ERROR_SYNTAX);
        free(file.bytes);
    }
}

static uint8_t *find(struct file file, const char *marker)
{
    uint8_t *found = memmem(file.bytes, file.size, marker, 2);

    assert_non_null(found);
    return found;
}

/* Puts `count` copies of some bytes before a marker. */
static struct file insert(struct file file, const char *marker, const void *bytes, size_t size,
                          size_t count)
{
    size_t at = (size_t)(find(file, marker) - file.bytes);
    struct file longer = {malloc(file.size + size * count), file.size + size * count};

    assert_non_null(longer.bytes);
    memcpy(longer.bytes, file.bytes, at);
    for (size_t i = 0; i < count; i++)
        memcpy(longer.bytes + at + i * size, bytes, size);
    memcpy(longer.bytes + at + size * count, file.bytes + at, file.size - at);
    free(file.bytes);
    return longer;
}

static struct file plain(void)
{
    return encode(recipes, false, NULL, 0);
}

TEST(the_quirks_of_cameras_are_taken)
{
    static const int upright[] = {0, 1, 2, 3};
    struct file file = plain();
    uint8_t *scan = find(file, START_OF_SCAN);

    scan[scan[3]] = 0; /* the last coefficient, which is 63 in a sequential file */
    check_file(file, recipes, WIDTH, upright);
    assert_string_equal(sample_warning, "");
    check_file(insert(plain(), END, END "a film", 8, 1), recipes, WIDTH, upright);
    assert_string_equal(sample_warning, "");
    check_file(insert(plain(), TABLES, "", 1, 32), recipes, WIDTH, upright);
    assert_non_null(strstr(sample_warning, "stray bytes"));
    check_file(insert(plain(), END, "", 1, 32), recipes, WIDTH, upright);
    assert_non_null(strstr(sample_warning, "stray bytes"));
}

TEST(only_the_pixels_must_be_whole)
{
    static const int upright[] = {0, 1, 2, 3};

    for (int i = 0; i < 4; i++) {
        struct file file = encode(recipes, i % 2, NULL, 0);

        file.size -= 1 + i / 2;
        check_file(file, recipes, WIDTH, upright);
        assert_non_null(strstr(sample_warning, "no end marker"));
    }
    /* A webcam's next frame starts where the end marker should be. */
    check_file(insert(plain(), END, "\xff\xd8", 2, 1), recipes, WIDTH, upright);
    assert_non_null(strstr(sample_warning, "stray bytes"));

    struct file file = encode(&recipes[3], false, NULL, 0);

    find(file, "\xff\xee")[15] = 9; /* Adobe's colour transform */
    check_file(file, &recipes[3], WIDTH, upright);
    assert_non_null(strstr(sample_warning, "colour transform"));
}

TEST(restart_markers_may_be_misnumbered_but_not_lost)
{
    struct fbs_image *image;

    restart_interval = 1;

    struct file file = plain(), lost = plain();
    uint8_t *from = find(lost, "\xff\xd2"), *to = find(lost, "\xff\xd1");

    restart_interval = 0;
    find(file, "\xff\xd1")[1] = 0xd5;
    check_file(file, recipes, WIDTH, (int[]){0, 1, 2, 3});
    assert_non_null(strstr(sample_warning, "restart markers"));
    memmove(to, from, (size_t)(lost.bytes + lost.size - from));
    assert_int_equal(load_image(lost.bytes, lost.size - (size_t)(from - to), &image),
                     FBS_ERROR_SYNTAX);
    free(lost.bytes);
}

/* Were they all kept in libjpeg's list, this would take minutes. */
TEST(orientation_is_found_after_a_flood_of_markers)
{
    static const char exif[] = "\xff\xe1\0\36Exif\0\0II*\0\10\0\0\0\1\0\x12\1\3\0\1\0\0\0\3\0\0";
    struct file file = insert(plain(), TABLES, "\xff\xe1\0\2", 4, 250000);

    check_file(insert(file, TABLES, exif, sizeof exif, 1), recipes, WIDTH, (int[]){3, 2, 1, 0});
}

static void check_refusal(struct file file, enum fbs_status status, const char *cause)
{
    struct fbs_image *image;

    assert_fails(load_image(file.bytes, file.size, &image), status, cause);
    free(file.bytes);
}

/* `at` counts from the marker: the precision is at 4, then come the height and the width. */
static struct file with_frame(size_t at, const char *bytes, size_t size)
{
    struct file file = plain();

    memcpy(find(file, FRAME) + at, bytes, size);
    return file;
}

TEST(limits_and_other_kinds_are_named)
{
    /* A scan of the first component's last coefficient, whose one code ends all 32 blocks. */
    static const char scan[] = "\xff\xc4\0\24\x10\1\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x50" START_OF_SCAN
                               "\0\10\1\1\0\77\77\0\3";

    check_refusal(with_frame(5, "\xf0\xf0\xf0\xf0", 4), FBS_ERROR_LIMIT, "64 megapixels");
    check_refusal(with_frame(7, "\xff\xff", 2), FBS_ERROR_LIMIT, "65500 pixels a side");
    check_refusal(with_frame(4, "\14", 1), FBS_ERROR_SYNTAX, "12 bits a sample");
    check_file(insert(encode(recipes, true, NULL, 0), END, scan, sizeof scan - 1, 90), recipes,
               WIDTH, (int[]){0, 1, 2, 3});
    check_refusal(insert(encode(recipes, true, NULL, 0), END, scan, sizeof scan - 1, 91),
                  FBS_ERROR_LIMIT, "100 scans");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_colour_space_is_read),
        cmocka_unit_test(every_orientation_is_turned_upright),
        cmocka_unit_test(a_reduced_copy_is_read_at_a_reduced_scale),
        cmocka_unit_test(damage_is_refused),
        cmocka_unit_test(the_quirks_of_cameras_are_taken),
        cmocka_unit_test(only_the_pixels_must_be_whole),
        cmocka_unit_test(restart_markers_may_be_misnumbered_but_not_lost),
        cmocka_unit_test(orientation_is_found_after_a_flood_of_markers),
        cmocka_unit_test(limits_and_other_kinds_are_named),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
#else
int main(void)
{
    puts("skipped: this build has no libjpeg");
    return 77;
}
#endif
