/* Glyphs beside FreeType's own bitmaps, line breaks beside Unicode's, and damaged fonts. */
#include <unistd.h>

#include "base/library.h"
#include "base/memory.h"
#include "media/sample.h"
#include "text/breaks.h"
#include "text/layout.h"

#define FONTS "/usr/share/fonts/"
#define DEJAVU FONTS "truetype/dejavu/DejaVuSans.ttf"
#define OTB FONTS "opentype/terminus/terminus-normal.otb"
#define PCF FONTS "X11/misc/ter-u12n_unicode.pcf.gz"
#define TERMINUS FONTS "truetype/terminus/TerminusTTF-4.46.0.ttf"

static enum fbs_status lay_out(struct fbs_font *font, const char *text, int size,
                               struct fbs_laid_out_text **layout)
{
    struct fbs_font_list list = {
        .fonts = {font}, .count = 1, .setting = {.pixels = size, .hinted = true, .crisp = true}};

    return fbs_lay_out(&list, text, &(struct fbs_text_style){.layout.size = size}, layout);
}

/* Whether the pixel is inside a path of level and upright lines. */
static bool covers(const struct fbs_path *path, int x, int y)
{
    const struct fbs_point *at = path->points, *start = at;
    int winding = 0;

    for (size_t i = 0; i < path->verb_count; at += fbs_verb_points(path->verbs[i++])) {
        const struct fbs_point *to = path->verbs[i] == FBS_PATH_CLOSE ? start : at;

        if (path->verbs[i] == FBS_PATH_MOVE)
            start = at;
        else if (to->x < x + 0.5)
            winding += (to->y > y + 0.5) - (at[-1].y > y + 0.5);
    }
    return winding != 0;
}

static void check_nothing_vanishes(struct fbs_font *font)
{
    struct fbs_laid_out_text *layout;

    for (int size = 8; size < 24; size++) {
        for (int c = '!'; c <= '~'; c++) {
            size_t contours = 0;

            assert_ok(lay_out(font, (char[]){(char)c, 0}, size, &layout));
            for (size_t i = 0; i < layout->parts[0].path->verb_count; i++)
                contours += layout->parts[0].path->verbs[i] == FBS_PATH_MOVE;
            if (contours < (strchr("!:;=?ij", c) ? 2 : 1))
                fail_msg("'%c' has lost a part at size %d", c, size);
            fbs_object_release(&layout->object);
        }
    }
    fbs_font_destroy(font);
}

TEST(no_part_of_the_builtin_font_vanishes)
{
    struct fbs_font *font;

    assert_ok(fbs_font_load(NULL, &font));
    check_nothing_vanishes(font);
}

TEST(the_pixel_font_has_all_of_latin_1)
{
    struct fbs_font *font;
    uint32_t id;

    assert_ok(fbs_pixel_font_create(&font));
    for (uint32_t code = ' '; code <= 0xff; code = code == '~' ? 0xa0 : code + 1)
        assert_true(code == FBS_SOFT_HYPHEN || font->find(font, code, &id));

    struct fbs_laid_out_text *layout;

    assert_ok(lay_out(font, "_", 8, &layout));
    for (int x = 0; x < 6; x++)
        assert_int_equal(covers(layout->parts[0].path, x, 0), x < 5);
    fbs_object_release(&layout->object);
    fbs_font_destroy(font);
}

#ifdef HAVE_FREETYPE

#include <ft2build.h>
#include FT_FREETYPE_H

static void compare_glyph(struct fbs_font *font, FT_Face face, char c, int size)
{
    const FT_Bitmap *bitmap = &face->glyph->bitmap;
    struct fbs_laid_out_text *layout;

    assert_int_equal(FT_Set_Pixel_Sizes(face, 0, size), 0);
    assert_int_equal(FT_Load_Char(face, c, FT_LOAD_RENDER | FT_LOAD_TARGET_MONO), 0);
    assert_ok(lay_out(font, (char[]){(char)c, 0}, size, &layout));
    assert_int_equal(layout->width * 64, face->glyph->advance.x);
    for (int y = -1; y <= (int)bitmap->rows; y++) {
        for (int x = -1; x <= (int)bitmap->width; x++) {
            bool set = x >= 0 && y >= 0 && x < (int)bitmap->width && y < (int)bitmap->rows &&
                       bitmap->buffer[y * bitmap->pitch + x / 8] & 0x80 >> x % 8;

            assert_int_equal(covers(layout->parts[0].path, x + face->glyph->bitmap_left,
                                    y - face->glyph->bitmap_top),
                             set);
        }
    }
    fbs_object_release(&layout->object);
}

static void compare_font(const char *path, int smallest, int largest, int step)
{
    struct fbs_font *font;
    FT_Library library;
    FT_Face face;

    if (access(path, R_OK) != 0 || fbs_library_load(FBS_LIBRARY_ZLIB) != FBS_OK)
        skip();
    assert_ok(fbs_font_load_any(path, 0, &font));
    assert_int_equal(FT_Init_FreeType(&library), 0);
    assert_int_equal(FT_New_Face(library, path, 0, &face), 0);
    for (int size = smallest; size <= largest; size += step)
        for (int c = '!'; c <= '~'; c++)
            compare_glyph(font, face, (char)c, size);
    FT_Done_FreeType(library);
    fbs_font_destroy(font);
}

TEST(glyphs_are_those_of_freetype)
{
    compare_font(DEJAVU, 8, 23, 1);
    compare_font(TERMINUS, 12, 16, 1);
    compare_font(OTB, 12, 24, 2);
    compare_font(PCF, 12, 12, 1);
}

TEST(no_part_of_dejavu_vanishes)
{
    struct fbs_font *font;

    if (access(DEJAVU, R_OK) != 0)
        skip();
    assert_ok(fbs_font_load(DEJAVU, &font));
    check_nothing_vanishes(font);
}

#endif

TEST(a_damaged_font_is_refused_or_drawn)
{
    static const char *const names[] = {"halves.ttf", "halves.woff", "one.bdf", "two.psf"};
    uint8_t bytes[4096];
    char path[4096];

    for (size_t i = 0; i < FBS_COUNT(names); i++) {
        snprintf(path, sizeof path, "%s/tests/language/fonts/%s", getenv("TOP_SRCDIR"), names[i]);

        FILE *file = fopen(path, "rb");

        assert_non_null(file);

        size_t size = fread(bytes, 1, sizeof bytes, file);

        fclose(file);
        for (size_t at = 0; at < size; at++) {
            struct fbs_laid_out_text *layout = NULL;
            struct fbs_font *font;

            bytes[at] ^= 0xff;

            enum fbs_status status = fbs_font_load_any(sample_file(bytes, size), 0, &font);

            if (status == FBS_OK)
                status = lay_out(font, "AH\U0001f600", 11, &layout);
            assert_true(status == FBS_OK || status == FBS_ERROR_SYNTAX ||
                        status == FBS_ERROR_LIMIT || status == FBS_ERROR_UNSUPPORTED);
            if (layout)
                fbs_object_release(&layout->object);
            fbs_font_destroy(font);
            bytes[at] ^= 0xff;
        }
    }
}

/* Whether the case, by the rules and classes that its comment names, is one to pass over. */
static bool is_out_of_scope(const char *comment)
{
    static const char *const marks[] = {
        /* Paragraphs are split before they get here, and their first blanks are no line. */
        "(BK)", "(CR)", "(LF)", "(NL)", "[0.3] SPACE",
        /* Classes and rules that libunibreak 1.1 lacks, or has in an older form. */
        "(RI)", "(EB)", "(EM)", "ZWJ", "(CB)", "(OP)", "[21.1]", "[21.2]", "[22.0]", "[24.0",
        /* The file follows an optional tailoring for numbers, which allows these breaks. */
        "[999.0] DIGIT", "[999.0] PERCENT", "[999.0] DOLLAR", "[999.0] LEFT PAREN",
        "[999.0] LEFT CURLY"};

    for (size_t i = 0; i < FBS_COUNT(marks); i++)
        if (strstr(comment, marks[i]))
            return true;
    return false;
}

TEST(lines_break_as_unicode_says)
{
    FILE *file = fopen("/usr/share/unicode/auxiliary/LineBreakTest.txt", "r");
    int compared = 0, wrong = 0;
    char line[8192];

    if (!file || fbs_library_load(FBS_LIBRARY_UNIBREAK) != FBS_OK)
        skip();
    while (fgets(line, sizeof line, file)) {
        char *comment = strchr(line, '#');
        bool expected[256], found[256];
        uint32_t text[256];
        size_t count = 0;

        if (!comment || comment == line || is_out_of_scope(comment))
            continue;
        /* Each character follows a sign of two bytes, which says whether a break may precede it. */
        for (char *at = line; at + 4 < comment && count < FBS_COUNT(text); at++) {
            expected[count] = strncmp(at, "÷", 2) == 0;
            text[count++] = (uint32_t)strtoul(at + 2, &at, 16);
        }
        assert_int_not_equal(fbs_find_breaks(text, count, found), FBS_ERROR_MEMORY);
        compared++;
        if (memcmp(expected + 1, found + 1, count - 1) != 0) {
            printf("broken otherwise: %.*s\n", (int)(comment - line), line);
            wrong++;
        }
    }
    fclose(file);
    printf("%d cases compared\n", compared);
    assert_true(compared > 3000);
    assert_int_equal(wrong, 0);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(no_part_of_the_builtin_font_vanishes),
        cmocka_unit_test(the_pixel_font_has_all_of_latin_1),
#ifdef HAVE_FREETYPE
        cmocka_unit_test(glyphs_are_those_of_freetype),
        cmocka_unit_test(no_part_of_dejavu_vanishes),
#endif
        cmocka_unit_test(a_damaged_font_is_refused_or_drawn),
        cmocka_unit_test(lines_break_as_unicode_says),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
