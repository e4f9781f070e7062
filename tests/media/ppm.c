/* PPM and PGM files, written out from the format's definition. */
#include "media/sample.h"

#define FILE_OF(text) text, sizeof(text) - 1

/* Each is two pixels in a row. */
static const struct {
    const char *bytes;
    size_t size;
    fbs_color expected[2];
} samples[] = {
    {FILE_OF("P6\n2 1\n255\n\1\2\3\4\5\6"), {0xff010203, 0xff040506}},
    {FILE_OF("P6#a\n# b\n2\t1 #c\r255 \n #\0\0\0"), {0xff0a2023, 0xff000000}},
    {FILE_OF("P6\r\n2 1\r\n255\r\n\1\2\3\4\5\6"), {0xff010203, 0xff040506}},
    {FILE_OF("P6 2 1 255\r\n\2\3\4\5\6"), {0xff0a0203, 0xff040506}},
    {FILE_OF("P5 2 1 65535\n\xff\xff\x80\0"), {0xffffffff, 0xff808080}},
    {FILE_OF("P5 2 1 3\n\1\2"), {0xff555555, 0xffaaaaaa}},
    {FILE_OF("P3 2 1 15 15 0 1 # c\n 0 15 0"), {0xffff0011, 0xff00ff00}},
    {FILE_OF("P2 2 1 1000 0 1000\n"), {0xff000000, 0xffffffff}},
};

TEST(every_variant_is_read)
{
    for (size_t i = 0; i < FBS_COUNT(samples); i++) {
        struct fbs_image *image;

        assert_ok(load_image(samples[i].bytes, samples[i].size, &image));
        assert_true(image->width == 2 && image->height == 1);
        assert_memory_equal(image->pixels, samples[i].expected, sizeof samples[i].expected);
        fbs_image_release(image);
    }
}

TEST(every_truncation_is_refused)
{
    struct fbs_image *image;

    for (size_t size = 0; size < samples[0].size; size++)
        assert_int_equal(load_image(samples[0].bytes, size, &image), FBS_ERROR_SYNTAX);
}

TEST(faults_are_named)
{
    static const char *const faults[][2] = {
        {"P6 0 1 255 ", "no pixels"},
        {"P6 1 1 0 abc", "maximum value"},
        {"P6 1 1 65536 abcdef", "maximum value"},
        {"P6 -1 1 255 abc", "whole number"},
        {"P6 1x1 255 abc", "whole number"},
        {"P6 4294967297 1 255 abc", "too large"},
        {"P6 8193 8192 255 ", "64 megapixels"},
        {"P5 1 1 9 a", "above its maximum"},
    };
    struct fbs_image *image;

    for (size_t i = 0; i < FBS_COUNT(faults); i++) {
        assert_int_not_equal(load_image(faults[i][0], strlen(faults[i][0]), &image), FBS_OK);
        if (!strstr(fbs_error_message(), faults[i][1]))
            fail_msg("%s: %s", faults[i][0], fbs_error_message());
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_variant_is_read),
        cmocka_unit_test(every_truncation_is_refused),
        cmocka_unit_test(faults_are_named),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
