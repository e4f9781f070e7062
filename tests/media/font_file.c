/* TrueType files that are put together here, table by table, as the format's definition says. */
#include "media/sample.h"
#include "text/font.h"

#ifdef HAVE_FREETYPE

#define EM 1000
#define SIDE 500 /* of the one glyph, a square that stands for A */
#define ADVANCE 600
#define KERNING (-100)
#define HINTED_SHIFT 3

struct recipe {
    bool in_collection, has_no_height;
    int platform, encoding, first_code;
    const char *family; /* of 8 letters */
    const char *left_out;
};

static const struct recipe plain = {
    .platform = 3, .encoding = 1, .first_code = 'A', .family = "Ordinary", .left_out = ""};

struct file {
    uint8_t bytes[1024];
    size_t size, entry;
    const struct recipe *recipe;
};

#define WORDS(...) (const int[]){__VA_ARGS__}, FBS_COUNT(((const int[]){__VA_ARGS__}))

static size_t put_words(struct file *file, size_t at, const int *words, size_t count)
{
    assert_true(at + 2 * count <= sizeof file->bytes);
    for (size_t i = 0; i < count; i++) {
        file->bytes[at++] = (uint8_t)((unsigned)words[i] >> 8);
        file->bytes[at++] = (uint8_t)words[i];
    }
    return at;
}

/* Neither library looks at checksums. */
static void put_table(struct file *file, const char *tag, const int *words, size_t count)
{
    size_t start = (file->size + 3) / 4 * 4;

    memcpy(file->bytes + file->entry, tag, 4);
    if (strcmp(tag, file->recipe->left_out) == 0)
        file->bytes[file->entry + 3] = '_';
    file->entry = put_words(file, file->entry + 4, WORDS(0, 0, 0, (int)start, 0, 2 * (int)count));
    file->size = put_words(file, start, words, count);
}

static struct file assemble(const struct recipe *recipe)
{
    enum { TABLES = 9 };
    struct file file = {.recipe = recipe};
    const char *name = recipe->family;
    int ascent = recipe->has_no_height ? 0 : 800, code = recipe->first_code;

    if (recipe->in_collection)
        file.entry = put_words(&file, 0, WORDS(0x7474, 0x6366, 1, 0, 0, 1, 0, 16));
    file.entry = put_words(&file, file.entry, WORDS(1, 0, TABLES, 128, 3, 16));
    file.size = file.entry + (size_t)TABLES * 16;
    put_table(&file, "cmap",
              WORDS(0, 1, recipe->platform, recipe->encoding, 0, 12, 6, 12, 0, code, 1, 1));
    /* Its program, SVTCA[x] PUSHB[1] SHPIX SVTCA[x], moves the third point to the right. */
    put_table(&file, "glyf",
              WORDS(1, 0, 0, SIDE, SIDE, 3, 6, 0x01b1, 0x0200 + 64 * HINTED_SHIFT, 0x3801, 0x0101,
                    0x0101, 0, 0, SIDE, 0, 0, SIDE, 0, -SIDE));
    put_table(&file, "head",
              WORDS(1, 0, 1, 0, 0, 0, 0x5f0f, 0x3cf5, 3, EM, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, SIDE,
                    SIDE, 0, 8, 2, 0, 0));
    put_table(&file, "hhea",
              WORDS(1, 0, ascent, -ascent / 4, 0, ADVANCE, 0, 0, SIDE, 1, 0, 0, 0, 0, 0, 0, 0, 2));
    put_table(&file, "hmtx", WORDS(ADVANCE, 0, ADVANCE, 0));
    put_table(&file, "kern", WORDS(0, 1, 0, 20, 1, 1, 6, 0, 0, 1, 1, KERNING));
    put_table(&file, "loca", WORDS(0, 0, 20));
    put_table(&file, "maxp", WORDS(1, 0, 2, 4, 1, 0, 0, 2, 0, 0, 0, 0, 8, 6, 0, 0));
    put_table(&file, "name",
              WORDS(0, 1, 18, 3, 1, 0x409, 1, 16, 0, name[0], name[1], name[2], name[3], name[4],
                    name[5], name[6], name[7]));
    return file;
}

static enum fbs_status measure(const struct file *file, const char *text, struct fbs_bounds *bounds)
{
    struct fbs_font *font;
    struct fbs_path *path;

    FBS_TRY(fbs_font_load(sample_file(file->bytes, file->size), &font));

    enum fbs_status status =
        fbs_font_lay_out(font, text, &(struct fbs_text_layout){.size = EM}, &path);

    fbs_font_destroy(font);
    FBS_TRY(status);
    *bounds = path->bounds;
    fbs_path_release(path);
    return FBS_OK;
}

static void check_corner(struct recipe recipe, const char *text, double right, double bottom)
{
    struct file file = assemble(&recipe);
    struct fbs_bounds bounds = {0};

    assert_ok(measure(&file, text, &bounds));
    assert_true(bounds.x0 == 0 && bounds.y0 == -SIDE);
    assert_float_equal(bounds.x1, right, 0);
    assert_float_equal(bounds.y1, bottom, 0);
}

TEST(collections_and_symbol_fonts_are_read)
{
    struct recipe collection = plain, symbol = plain;

    collection.in_collection = true;
    symbol.encoding = 0;
    symbol.first_code += 0xf000;
    check_corner(plain, "AA\nA", ADVANCE + KERNING + SIDE, EM);
    check_corner(collection, "AA\nA", ADVANCE + KERNING + SIDE, EM);
    check_corner(symbol, "AA\nA", ADVANCE + KERNING + SIDE, EM);
}

TEST(only_tricky_fonts_are_hinted)
{
    struct recipe tricky = plain;

    tricky.family = "DFKai-SB";
    check_corner(plain, "A", SIDE, 0);
    check_corner(tricky, "A", SIDE + HINTED_SHIFT, 0);
}

TEST(lines_stay_apart_in_a_font_of_no_height)
{
    struct recipe flat = plain;

    flat.has_no_height = true;
    check_corner(flat, "A\nA", SIDE, SIDE);
}

TEST(every_truncation_is_refused)
{
    struct recipe recipe = plain;
    struct fbs_bounds bounds;

    for (int i = 0; i < 2; i++) {
        recipe.in_collection = i;
        for (struct file file = assemble(&recipe); --file.size >= 4;)
            assert_fails(measure(&file, "A", &bounds), FBS_ERROR_SYNTAX, "cut short");
    }
}

TEST(faults_are_named)
{
    static const char *const missing[][2] = {
        {"cmap", "no Unicode character map"}, {"glyf", "no outlines"}, {"head", "damaged"}};
    struct recipe recipe = plain;
    struct fbs_bounds bounds;
    struct fbs_font *font;
    struct file file = assemble(&plain);
    uint8_t *program = memmem(file.bytes, file.size, "\0\6\1\xb1", 4);

    program[0] = 0x7f; /* its length */
    assert_fails(measure(&file, "A", &bounds), FBS_ERROR_SYNTAX, "a glyph of the font is damaged");
    assert_int_equal(truncate(sample_path, ((off_t)128 << 20) + 1), 0);
    assert_fails(fbs_font_load(sample_path, &font), FBS_ERROR_LIMIT, "128 MiB");
    assert_null(font);
    memcpy(file.bytes, (uint8_t[]){'w', 'O', 'F', '2'}, 4);
    assert_fails(measure(&file, "A", &bounds), FBS_ERROR_SYNTAX, "but a WOFF2 font");
    for (size_t i = 0; i < FBS_COUNT(missing); i++) {
        recipe.left_out = missing[i][0];
        file = assemble(&recipe);
        assert_fails(measure(&file, "A", &bounds), FBS_ERROR_SYNTAX, missing[i][1]);
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(collections_and_symbol_fonts_are_read),
        cmocka_unit_test(only_tricky_fonts_are_hinted),
        cmocka_unit_test(lines_stay_apart_in_a_font_of_no_height),
        cmocka_unit_test(every_truncation_is_refused),
        cmocka_unit_test(faults_are_named),
    };

    /* This shaper does not kern, and the environment must not be able to choose it. */
    setenv("HB_SHAPER_LIST", "fallback", 1);
    return cmocka_run_group_tests(tests, NULL, NULL);
}
#else
int main(void)
{
    puts("skipped: this build has no FreeType");
    return 77;
}
#endif
