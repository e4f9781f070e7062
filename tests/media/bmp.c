/* BMP files that are put together here, of 3x2 pixels. */
#include "media/sample.h"

#define R 0xffff0000
#define G 0xff00ff00
#define B 0xff0000ff
#define K 0xff000000

#define DATA(text) text, sizeof(text) - 1
#define PALETTE DATA("\0\0\xff\0\0\xff\0\0\xff\0\0\0")
#define ARGB_MASKS "\0\0\xff\0\0\xff\0\0\xff\0\0\0\0\0\0\xff"

/* `table` is the palette, or the masks, which a long header holds. */
static const struct sample {
    int header_size, height, depth, compression;
    const char *table;
    size_t table_size;
    const char *data;
    size_t data_size;
    fbs_color expected[6];
} samples[] = {
    {40, 2, 1, 0, PALETTE, DATA("\xa0\0\0\0\x40"), {R, G, R, G, R, G}},
    {40, 2, 2, 0, PALETTE, DATA("\x18\0\0\0\xe4"), {K, B, G, R, G, B}},
    {16, 2, 4, 0, PALETTE, DATA("\x01\x20\0\0\x21\0"), {B, G, R, R, G, B}},
    {12, 2, 8, 0, DATA("\0\0\xff\0\xff\0"), DATA("\0\1\1\0\1\0\0"), {G, R, R, R, G, G}},
    {124, -2, 8, 0, PALETTE, DATA("\0\1\2\0\2\2\x09"), {R, G, B, B, B, K}},
    {40,
     -2,
     16,
     0,
     DATA(""),
     DATA("\0\x7c\xe0\3\x1f\0\0\0\0\0\0\x80\x10\0"),
     {R, G, B, K, K, K | 132}},
    {40,
     -2,
     16,
     3,
     DATA("\0\xf8\0\0\xe0\7\0\0\x1f\0\0\0"),
     DATA("\0\xf8\xe0\7\x1f\0\0\0\0\0\0\0\x20\0"),
     {R, G, B, K, K, K | 0x400}},
    {40,
     2,
     24,
     0,
     DATA(""),
     DATA("\1\2\3\0\0\0\0\0\0pad\0\0\xff\0\xff\0\xff\0\0"),
     {R, G, B, K | 0x030201, K, K}},
    {40,
     -2,
     32,
     0,
     DATA(""),
     DATA("\1\0\0\7\2\0\0\0\3\0\0\0\4\0\0\0\5\0\0\0\6\0\0\0"),
     {K | 1, K | 2, K | 3, K | 4, K | 5, K | 6}},
    {108,
     -2,
     32,
     3,
     DATA(ARGB_MASKS),
     DATA("\1\0\0\0\2\0\0\0\3\0\0\0\4\0\0\0\5\0\0\0\6\0\0\x80"),
     {1, 2, 3, 4, 5, 0x80000006}},
    {40,
     -2,
     32,
     6,
     DATA(ARGB_MASKS),
     DATA("\1\0\0\0\2\0\0\0\3\0\0\0\4\0\0\0\5\0\0\0\6\0\0\0"),
     {K | 1, K | 2, K | 3, K | 4, K | 5, K | 6}},
    {40, 2, 8, 1, PALETTE, DATA("\0\3\0\1\2\0\0\0\1\2\x09\1"), {B, G, G, R, G, B}},
    {40, 2, 8, 1, PALETTE, DATA("\0\2\1\1\1\2\0\1"), {0, B, 0, 0, 0, 0}},
    {40, 2, 4, 2, PALETTE, DATA("\3\x12\0\0\0\3\x21\0"), {B, G, R, G, B, G}},
};

static uint8_t file[256];

static void put(size_t at, size_t number, int size)
{
    for (int i = 0; i < size; i++)
        file[at + i] = (uint8_t)(number >> 8 * i);
}

static size_t assemble(const struct sample *sample)
{
    size_t header_end = 14 + sample->header_size,
           table = sample->compression >= 3 ? 54 : header_end;
    size_t start =
        table + sample->table_size > header_end ? table + sample->table_size : header_end;
    int size = sample->header_size == 12 ? 2 : 4;

    memset(file, 0, sizeof file);
    put(0, 'B' | 'M' << 8, 2);
    put(10, start, 4);
    put(14, sample->header_size, 4);
    put(18, 3, size);
    put(18 + size, sample->height, size);
    put(20 + 2 * size, sample->depth, 2);
    put(30, sample->compression, 4);
    memcpy(file + table, sample->table, sample->table_size);
    memcpy(file + start, sample->data, sample->data_size);
    return start + sample->data_size;
}

TEST(every_kind_is_read_and_none_when_cut_short)
{
    struct fbs_image *image;

    for (size_t i = 0; i < FBS_COUNT(samples); i++) {
        size_t size = assemble(&samples[i]);

        assert_ok(load_image(file, size, &image));
        assert_true(image->width == 3 && image->height == 2);
        for (int at = 0; at < 6; at++)
            assert_int_equal(image->pixels[at], samples[i].expected[at]);
        fbs_image_release(image);
        while (--size >= 2)
            assert_fails(load_image(file, size, &image), FBS_ERROR_SYNTAX, "cut short");
    }
}

TEST(faults_are_named)
{
    static const struct {
        size_t at, number;
        const char *cause;
    } faults[] = {{10, 20, "inside its header"},
                  {14, 200, "no known size"},
                  {18, 0, "no pixels"},
                  {18, 0x7fffffff, "megapixels"},
                  {28, 0x30007, "7 bits"},
                  {30, 5, "compression 5"},
                  {54, 0x8800, "gap"}};
    struct fbs_image *image;

    for (size_t i = 0; i < FBS_COUNT(faults); i++) {
        size_t size = assemble(&samples[6]);

        put(faults[i].at, faults[i].number, 4);
        assert_int_not_equal(load_image(file, size, &image), FBS_OK);
        assert_non_null(strstr(fbs_error_message(), faults[i].cause));
    }
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_kind_is_read_and_none_when_cut_short),
        cmocka_unit_test(faults_are_named),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
