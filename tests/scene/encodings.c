/* Files as people save them. */
#include <uchar.h>

#include "support.h"

#define CLEAN "rect -2 1 9 9 fill=red\npath \"M-1 5 L20 9\"\n"

static void assert_string_read_as(const char *bytes, size_t size, const char *expected)
{
    struct fbs_scene *scene;
    char *value;

    assert_ok(fbs_scene_parse(bytes, size, "test", &scene));
    assert_ok(fbs_scene_get(scene, "s", &value));
    assert_string_equal(value, expected);
    free(value);
    fbs_scene_destroy(scene);
}

TEST(other_spellings_give_the_same_picture)
{
    static const char *const variants[] = {
        "\xef\xbb\xbf" CLEAN,
        "#!/usr/bin/env -S fbscene show\n" CLEAN,
        CLEAN "\x1a",
        "let JXL 1 # where a JPEG XL file has its mark\n" CLEAN,
        "rect -2 1 \\\r\n9 9 fill=red\r\npath \"M-1 5 \\\r\nL20 9\"\r\n",
        "rect -2 1 9 9 fill=red # note\rpath \"M-1 5 L20 9\"",
        "\trect\t-2\t1 9 9\tfill = red \t\n\n path \"M-1 5 L20 9\"",
        "RECT -2 1 9 9 Fill=RED AA=On\nPath \"M-1 5 L20 9\"",
        "rect\u00a0\u22122 1 9 9 fill=red\u00a0\npath \u201cM\u22121\u00a05 L20 9\u201d",
        "rect\xa0-2 1 9 9 fill=red # caf\xe9\npath \x93M-1 5 L20 9\x94",
    };

    for (size_t i = 0; i < FBS_COUNT(variants); i++)
        if (!same_picture(picture_of(variants[i]), picture_of(CLEAN)))
            fail_msg("%s", variants[i]);
}

TEST(strings_keep_their_characters)
{
    static const char *const cases[][2] = {
        {"var s \"\u201ca\u201d\u00a0\u2212 # b\"", "\u201ca\u201d\u00a0\u2212 # b"},
        {"var s \u201ca\\\"\\n\\\\\u201d", "a\"\n\\"},
        {"var s \"\x80 \xe9\"", "\u20ac \u00e9"},
        {"var s \"\u00e9\u00fc\" # caf\xe9", "\u00e9\u00fc"},
        {"var s \"\x93"
         "CAF\xc9\x94\"",
         "\u201cCAF\u00c9\u201d"},
        {"\xef\xbb\xbfvar s \"\xe9\"", "\ufffd"},
    };

    for (size_t i = 0; i < FBS_COUNT(cases); i++)
        assert_string_read_as(cases[i][0], strlen(cases[i][0]), cases[i][1]);
}

TEST(utf16_is_read_in_either_order_with_or_without_a_mark)
{
    static const char16_t units[] = u"\ufeffvar s \"\u00e9\U0001f600\"\r\n";
    char bytes[sizeof units];

    for (int big = 0; big < 2; big++) {
        for (size_t i = 0; i < sizeof bytes; i++)
            bytes[i] = (char)(units[i / 2] >> 8 * ((i % 2) ^ big));
        assert_string_read_as(bytes, sizeof bytes - 2, "\u00e9\U0001f600");
        assert_string_read_as(bytes + 2, sizeof bytes - 4, "\u00e9\U0001f600");
    }
}

TEST(other_formats_are_named)
{
    static const char *const cases[][2] = {
        {"\x89PNG\r\n", "PNG"},       {"\xff\xd8\xff\xe0", "JPEG"},
        {"P6\n1 1\n255\nabc", "PPM"}, {"GIF89a", "GIF"},
        {"{\\rtf1", "RTF"},           {"version https://git-lfs", "Git LFS"},
        {"\n<svg>", "SVG"},           {"\xef\xbb\xbf<?xml version=\"1.0\"?>", "SVG"},
    };
    struct fbs_scene *scene;

    for (size_t i = 0; i < FBS_COUNT(cases); i++) {
        assert_int_equal(try_scene(cases[i][0]), FBS_ERROR_SYNTAX);
        assert_message_has(cases[i][1]);
    }
    assert_int_equal(fbs_scene_parse("point 1 1\n\0x", 12, "test", &scene), FBS_ERROR_SYNTAX);
    assert_message_has("NUL");
}

int run_encoding_tests(void)
{
    static const struct CMUnitTest tests[] = {
        cmocka_unit_test(other_spellings_give_the_same_picture),
        cmocka_unit_test(strings_keep_their_characters),
        cmocka_unit_test(utf16_is_read_in_either_order_with_or_without_a_mark),
        cmocka_unit_test(other_formats_are_named),
    };

    return cmocka_run_group_tests_name("encodings", tests, NULL, NULL);
}
