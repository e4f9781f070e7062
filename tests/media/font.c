/* Text layout; and glyphs, against FreeType's own rasterizer and kerning table. */
#include "text/font.h"
#include "base/memory.h"
#include "media/sample.h"
#include "text/breaks.h"

#define SIDE 96

static const char *const font_file = FBS_DEFAULT_FONT;

static struct fbs_font *load_font(bool from_file)
{
    struct fbs_font *font = NULL;

    if (!from_file)
        assert_ok(fbs_font_load(NULL, &font));
    else if (!font_file || !strstr(font_file, "DejaVuSans.") ||
             fbs_font_load(font_file, &font) != FBS_OK)
        skip();
    return font;
}

/* Its hash and bounds. */
static struct fbs_path summary(struct fbs_font *font, const char *text,
                               struct fbs_text_layout layout)
{
    struct fbs_path *path;

    layout.size = layout.size > 0 ? layout.size : font->em;
    assert_ok(fbs_font_lay_out(font, text, &layout, &path));

    struct fbs_path copy = *path;

    fbs_path_release(path);
    return copy;
}

#define LAID_OUT(text, ...) summary(font, text, (struct fbs_text_layout){__VA_ARGS__})
#define assert_lays_out_as(text, expected, ...)                                                    \
    assert_int_equal(LAID_OUT(text, __VA_ARGS__).object.hash,                                      \
                     LAID_OUT(expected, .wrap = 0).object.hash)

static void check_layout(struct fbs_font *font)
{
    double em = font->em, width = LAID_OUT("HHH", .wrap = 0).bounds.x0 -
                                  LAID_OUT("HHH", .align = FBS_ALIGN_RIGHT).bounds.x0;

    assert_float_equal(LAID_OUT("HHH", .align = FBS_ALIGN_CENTER).bounds.x0,
                       LAID_OUT("HHH", .wrap = 0).bounds.x0 - width / 2, 1e-3);
    assert_in_range(100 * LAID_OUT("H", .valign = FBS_VALIGN_TOP).bounds.y0 / em, 15, 25);
    assert_in_range(-100 * LAID_OUT("H\nH", .valign = FBS_VALIGN_BOTTOM).bounds.y1 / em, 20, 30);

    struct fbs_bounds middle = LAID_OUT("H\nH\nH", .valign = FBS_VALIGN_MIDDLE).bounds;

    assert_true(fabs(middle.y0 + middle.y1) < 0.1 * em);
    assert_lays_out_as("HHH  HHH H H", "HHH\nHHH\nH H", .wrap = width * 1.01);
    assert_lays_out_as("HHHHHHH", "HHH\nHHH\nH", .wrap = width * 1.01);
    assert_lays_out_as("H-HH\n\nH", "H-\nHH\n\nH", .wrap = width * 1.01);
    assert_lays_out_as("HH", "H\nH", .wrap = 1e-3);
    assert_lays_out_as("HHH", "HHH", .max_width = width * 1.01);
    assert_lays_out_as("HHHH\nHH\nH HHH", "H…\nHH\nH…", .max_width = width * 0.95);
    assert_lays_out_as("HHH", "", .max_width = 1e-3);
    assert_lays_out_as("a\r\n\x1b\tb\xff", "a\n b\xef\xbf\xbd", .wrap = 0);
    for (int tenths = 1; tenths < 100; tenths++)
        assert_true(LAID_OUT("AVATAR office, To WAVE", .max_width = tenths * em / 10).bounds.x1 <=
                    tenths * em / 10);
    fbs_font_destroy(font);
}

TEST(the_builtin_font_is_laid_out)
{
    check_layout(load_font(false));
}

TEST(a_font_file_is_laid_out)
{
    check_layout(load_font(true));
}

TEST(the_builtin_font_has_all_of_ascii)
{
    struct fbs_font *font = load_font(false);
    uint64_t seen[128] = {LAID_OUT("中", .wrap = 0).object.hash};

    for (int c = '!'; c <= '~'; c++) {
        struct fbs_path glyph = LAID_OUT(((char[]){(char)c, 0}), .wrap = 0);

        assert_true(glyph.verb_count > 0);
        assert_true(glyph.bounds.y0 >= -font->ascent && glyph.bounds.y1 <= font->descent);
        for (int other = 0; other < c; other++)
            assert_int_not_equal(glyph.object.hash, seen[other]);
        seen[c] = glyph.object.hash;
    }
    assert_lays_out_as("Àéñøüÿ ‘a’ “b” –", "Aenouy 'a' \"b\" -", .wrap = 0);
    assert_lays_out_as("\ufeffe\u0301\u00ad\u202fb\ufe0f", "e b", .wrap = 0);
    assert_lays_out_as("i\u200bHH", "i\nHH", .wrap = 1.5 * font->em);
    assert_lays_out_as("\u200b\u200b", "", .wrap = 1, .max_width = 1);
    fbs_font_destroy(font);
}

TEST(bad_layouts_and_long_texts_are_refused)
{
    static const struct fbs_text_layout bad[] = {
        {.size = 0}, {.size = NAN}, {.size = 1, .wrap = -1}, {.size = 1, .max_width = NAN}};
    static char text[FBS_MAX_TEXT_BYTES + 2];
    struct fbs_font *font = load_font(false);
    struct fbs_text_layout layout = {.size = 1e12};
    struct fbs_path *path;

    for (size_t i = 0; i < FBS_COUNT(bad); i++)
        assert_int_equal(fbs_font_lay_out(font, "H", &bad[i], &path), FBS_ERROR_ARGUMENT);
    assert_int_equal(fbs_font_lay_out(font, "H", &layout, &path), FBS_ERROR_RANGE);
    layout.size = INFINITY;
    assert_int_equal(fbs_font_lay_out(font, " ", &layout, &path), FBS_ERROR_RANGE);
    layout.size = 1;
    memset(text, '(', FBS_MAX_TEXT_BYTES + 1);
    assert_fails(fbs_font_lay_out(font, text, &layout, &path), FBS_ERROR_LIMIT, "64 KiB");
#ifdef HAVE_FRIBIDI
    memcpy(text + 4096, "\u05d0", sizeof "\u05d0");
    assert_fails(fbs_font_lay_out(font, text, &layout, &path), FBS_ERROR_LIMIT, "4096 characters");
    assert_true(LAID_OUT(text + 1, .wrap = 0).verb_count > 0);
#endif
    assert_null(path);
    fbs_font_destroy(font);
}

TEST(right_to_left_text_is_put_in_order)
{
#ifndef HAVE_FRIBIDI
    skip();
#endif
    struct fbs_font *font = load_font(true);

    /* U+202D forces what follows to run left to right, so the expected strings are as seen. */
#define AS_SEEN "\xe2\x80\xad"
    assert_lays_out_as("H \u05d0\u05d1 12 \u05d2 H", AS_SEEN "H \u05d2 12 \u05d1\u05d0 H",
                       .wrap = 0);
    assert_lays_out_as("\u05d0 (H)!", AS_SEEN "!(H) \u05d0", .wrap = 0);
    /* Isolates: right to left, by the first letter, and left to right. */
#define ISOLATED(opener, text) "\xe2\x81" opener text "\xe2\x81\xa9"
    assert_lays_out_as("H " ISOLATED("\xa7", "I!") " H", AS_SEEN "H !I H", .wrap = 0);
    assert_lays_out_as("H " ISOLATED("\xa8", "\u05d0!") " H", AS_SEEN "H !\u05d0 H", .wrap = 0);
    assert_lays_out_as("\u05d0 " ISOLATED("\xa6", "H!"), AS_SEEN "H! \u05d0", .wrap = 0);
    /* Arabic letters take their final and initial forms, beside Hebrew in the same run. */
    assert_lays_out_as("\u05d0 \u0628\u0628", AS_SEEN "\ufe90\ufe91 \u05d0", .wrap = 0);
    fbs_font_destroy(font);
}

#ifdef HAVE_FREETYPE
#include <ft2build.h>
#include FT_FREETYPE_H

static void render(struct fbs_font *font, const char *text, double size,
                   uint32_t pixels[SIDE][SIDE])
{
    struct fbs_text_layout layout = {.anchor = {16, 72}, .size = size};
    struct fbs_shape shape = {FBS_PATH, .path = NULL};
    struct fbs_surface *surface;
    struct fbs_canvas *canvas;

    assert_ok(fbs_font_lay_out(font, text, &layout, &shape.path));
    assert_ok(fbs_canvas_create(SIDE, SIDE, &canvas));
    assert_ok(
        fbs_surface_wrap(pixels, sizeof pixels[0], SIDE, SIDE, FBS_FORMAT_XRGB8888, &surface));
    assert_ok(fbs_canvas_draw(canvas, &shape, &(struct fbs_style){.fill = fbs_solid(0xffffffff)}));
    assert_ok(fbs_canvas_render(canvas, surface));
    fbs_surface_destroy(surface);
    fbs_canvas_destroy(canvas);
    fbs_path_release(shape.path);
}

static void compare_glyph(struct fbs_font *font, FT_Face face, char c)
{
    static uint32_t pixels[SIDE][SIDE];
    const FT_Bitmap *bitmap = &face->glyph->bitmap;
    int worst = 0, total = 0, ink = 0;

    render(font, (char[]){c, 0}, 64, pixels);
    assert_int_equal(FT_Load_Char(face, c, FT_LOAD_NO_HINTING | FT_LOAD_RENDER), 0);
    for (int y = 0; y < SIDE; y++) {
        for (int x = 0; x < SIDE; x++) {
            unsigned column = x - 16 - face->glyph->bitmap_left,
                     row = y - 72 + face->glyph->bitmap_top;
            int theirs = column < bitmap->width && row < bitmap->rows
                             ? bitmap->buffer[row * bitmap->pitch + column]
                             : 0;
            int error = abs((int)(pixels[y][x] >> 8 & 255) - theirs);

            worst = fbs_max(worst, error);
            total += error;
            ink += theirs;
        }
    }
    /* Each side flattens curves to within about a sixteenth of a pixel. */
    if (worst > 32 || total > ink / 50)
        fail_msg("'%c': a pixel is off by %d, and all by %d of %d", c, worst, total, ink);
}

static void compare_advance(struct fbs_font *font, FT_Face face, const char *pair)
{
    FT_UInt left = FT_Get_Char_Index(face, pair[0]), right = FT_Get_Char_Index(face, pair[1]);
    FT_Vector kerning;

    assert_int_equal(FT_Get_Kerning(face, left, right, FT_KERNING_UNSCALED, &kerning), 0);
    assert_int_equal(kerning.x == 0, pair[0] == 'H');
    assert_int_equal(FT_Load_Glyph(face, left, FT_LOAD_NO_SCALE), 0);
    assert_float_equal(LAID_OUT(pair, .wrap = 0).bounds.x1 -
                           LAID_OUT(pair + 1, .wrap = 0).bounds.x1,
                       face->glyph->advance.x + kerning.x, 1e-3);
}

TEST(glyphs_agree_with_freetype)
{
    struct fbs_font *font = load_font(true);
    FT_Library library;
    FT_Face face;

    assert_int_equal(FT_Init_FreeType(&library), 0);
    assert_int_equal(FT_New_Face(library, font_file, 0, &face), 0);
    assert_int_equal(FT_Set_Pixel_Sizes(face, 0, 64), 0);
    for (int c = '!'; c <= '~'; c++)
        compare_glyph(font, face, (char)c);
    compare_advance(font, face, "HH");
    compare_advance(font, face, "AV");
    compare_advance(font, face, "To");
    FT_Done_FreeType(library);
    fbs_font_destroy(font);
}
#else
TEST(glyphs_agree_with_freetype)
{
    skip();
}
#endif

TEST(a_line_may_break_after_a_blank_whatever_character_is_near)
{
    for (uint32_t code = ' '; code <= 0x10ffff; code += code < 0x20000 ? 1 : 61) {
        const uint32_t text[] = {'a', code, code, 'b', ' ', 'c'};
        bool breaks[FBS_COUNT(text)];
        enum fbs_status status = fbs_find_breaks(text, FBS_COUNT(text), breaks);

        assert_true(status == FBS_OK || status == FBS_ERROR_UNSUPPORTED);
        assert_true(breaks[5]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_builtin_font_is_laid_out),
        cmocka_unit_test(a_font_file_is_laid_out),
        cmocka_unit_test(the_builtin_font_has_all_of_ascii),
        cmocka_unit_test(bad_layouts_and_long_texts_are_refused),
        cmocka_unit_test(right_to_left_text_is_put_in_order),
        cmocka_unit_test(a_line_may_break_after_a_blank_whatever_character_is_near),
        cmocka_unit_test(glyphs_agree_with_freetype),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
