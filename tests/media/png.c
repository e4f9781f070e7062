/* PNG files that are put together here, chunk by chunk, as the format's definition says. */
#include "codec/save.h"
#include "media/sample.h"

enum { GRAY = 0, RGB = 2, PALETTE = 3, GRAY_ALPHA = 4, RGBA = 6 };

struct bytes {
    uint8_t at[512];
    size_t size;
};

#define BYTES(...)                                                                                 \
    {                                                                                              \
        {__VA_ARGS__}, sizeof((uint8_t[]){__VA_ARGS__})                                            \
    }

/* Two pixels in a row. `rows` is the data before compression, with its filter bytes. */
struct sample {
    uint8_t type, depth, interlace;
    struct bytes rows;
    fbs_color expected[2];
    struct bytes transparency;
};

static const struct sample samples[] = {
    {GRAY, 1, 0, BYTES(0, 0x80), {0xffffffff, 0xff000000}, {{0}, 0}},
    {GRAY, 2, 0, BYTES(0, 0x60), {0xff555555, 0xffaaaaaa}, {{0}, 0}},
    {GRAY, 4, 0, BYTES(0, 0x3c), {0x00333333, 0xffcccccc}, BYTES(0, 3)},
    {GRAY, 8, 0, BYTES(0, 7, 200), {0xff070707, 0xffc8c8c8}, {{0}, 0}},
    {GRAY, 16, 0, BYTES(0, 0x00, 0xff, 0xff, 0x00), {0xff010101, 0xfffefefe}, {{0}, 0}},
    {GRAY_ALPHA, 8, 0, BYTES(0, 1, 2, 3, 4), {0x02010101, 0x04030303}, {{0}, 0}},
    {GRAY_ALPHA, 16, 0, BYTES(0, 1, 1, 2, 2, 3, 3, 4, 4), {0x02010101, 0x04030303}, {{0}, 0}},
    {RGB, 8, 0, BYTES(0, 1, 2, 3, 4, 5, 6), {0xff010203, 0x00040506}, BYTES(0, 4, 0, 5, 0, 6)},
    {RGB, 8, 1, BYTES(0, 1, 2, 3, 0, 4, 5, 6), {0xff010203, 0xff040506}, {{0}, 0}},
    {RGB, 16, 0, BYTES(0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6), {0xff010203, 0xff040506}, {{0}, 0}},
    {RGBA, 8, 0, BYTES(0, 1, 2, 3, 4, 5, 6, 7, 8), {0x04010203, 0x08050607}, {{0}, 0}},
    {RGBA,
     16,
     0,
     BYTES(0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 7, 7, 8, 8),
     {0x04010203, 0x08050607},
     {{0}, 0}},
    {PALETTE, 1, 0, BYTES(0, 0x80), {0xff040506, 0xff010203}, {{0}, 0}},
    {PALETTE, 4, 1, BYTES(0, 0x10, 0, 0x00), {0xff040506, 0xff010203}, {{0}, 0}},
    {PALETTE, 8, 0, BYTES(0, 0, 1), {0x09010203, 0xff040506}, BYTES(9)},
};

static void put(struct bytes *to, const void *bytes, size_t size)
{
    assert_true(to->size + size <= sizeof to->at);
    memcpy(to->at + to->size, bytes, size);
    to->size += size;
}

static void put32(struct bytes *to, uint32_t value)
{
    put(to, (uint8_t[]){value >> 24, value >> 16, value >> 8, value}, 4);
}

static void put_chunk(struct bytes *file, const char *name, const struct bytes *data)
{
    size_t start = file->size + 4;
    uint32_t crc = UINT32_MAX;

    put32(file, data->size);
    put(file, name, 4);
    put(file, data->at, data->size);
    for (size_t i = start; i < file->size; i++) {
        crc ^= file->at[i];
        for (int bit = 0; bit < 8; bit++)
            crc = crc >> 1 ^ (crc & 1 ? 0xedb88320 : 0);
    }
    put32(file, ~crc);
}

/* A zlib stream of one stored block. */
static struct bytes store(const struct bytes *data)
{
    struct bytes stream = BYTES(0x78, 0x01, 1, data->size, 0, ~data->size, 0xff);
    uint32_t sum = 1, sum_of_sums = 0;

    put(&stream, data->at, data->size);
    for (size_t i = 0; i < data->size; i++) {
        sum += data->at[i];
        sum_of_sums += sum;
    }
    put32(&stream, sum_of_sums % 65521 << 16 | sum);
    return stream;
}

static struct bytes assemble(const struct sample *sample, uint32_t width, uint32_t height)
{
    struct bytes file = BYTES(0x89, 'P', 'N', 'G', '\r', '\n', 0x1a, '\n');
    struct bytes header = {0}, data = store(&sample->rows);

    put32(&header, width);
    put32(&header, height);
    put(&header, (uint8_t[]){sample->depth, sample->type, 0, 0, sample->interlace}, 5);
    put_chunk(&file, "IHDR", &header);
    if (sample->type == PALETTE)
        put_chunk(&file, "PLTE", &(struct bytes)BYTES(1, 2, 3, 4, 5, 6));
    if (sample->transparency.size > 0)
        put_chunk(&file, "tRNS", &sample->transparency);
    put_chunk(&file, "IDAT", &data);
    put_chunk(&file, "IEND", &(struct bytes){0});
    return file;
}

static enum fbs_status decode(const struct bytes *file, struct fbs_image **image)
{
    return load_image(file->at, file->size, image);
}

static void check_pixels(const struct bytes *file, const struct sample *sample)
{
    struct fbs_image *image;

    assert_ok(decode(file, &image));
    assert_memory_equal(image->pixels, sample->expected, sizeof sample->expected);
    fbs_image_release(image);
}

/* The sample's file, with one more chunk before its pixels. */
static struct bytes with_chunk(const struct sample *sample, const char *name, struct bytes data)
{
    struct bytes file = assemble(sample, 2, 1), longer = file;

    longer.size = (size_t)((uint8_t *)memmem(file.at, file.size, "IDAT", 4) - 4 - file.at);

    size_t rest = longer.size;

    put_chunk(&longer, name, &data);
    put(&longer, file.at + rest, file.size - rest);
    return longer;
}

static void spoil_checksum_before_pixels(struct bytes *file)
{
    ((uint8_t *)memmem(file->at, file->size, "IDAT", 4))[-5] ^= 1;
}

TEST(every_color_type_is_read)
{
    for (size_t i = 0; i < FBS_COUNT(samples); i++) {
        struct bytes file = assemble(&samples[i], 2, 1);

        check_pixels(&file, &samples[i]);
        assert_string_equal(sample_warning, "");
    }
}

TEST(other_chunks_change_nothing)
{
    static const char *const names[] = {"gAMA", "iCCP", "sBIT", "bKGD", "acTL", "eXIf", "zTXt"};
    const struct sample *sample = &samples[3];

    for (size_t i = 0; i < FBS_COUNT(names); i++) {
        struct bytes file = with_chunk(sample, names[i], (struct bytes)BYTES(0, 1, 0x86, 0xa0));

        put(&file, "junk", 4);
        check_pixels(&file, sample);
        assert_string_equal(sample_warning, "");
        spoil_checksum_before_pixels(&file);
        check_pixels(&file, sample);
        assert_non_null(strstr(sample_warning, "CRC"));
    }
}

TEST(transparency_is_never_lost_unnoticed)
{
    struct fbs_image *image;

    for (size_t i = 0; i < FBS_COUNT(samples); i++) {
        struct bytes file = assemble(&samples[i], 2, 1);

        if (samples[i].transparency.size > 0) {
            spoil_checksum_before_pixels(&file);
            assert_fails(decode(&file, &image), FBS_ERROR_SYNTAX, "transparency");
            continue;
        }
        /* No colour type takes this length, but those with alpha have no use for the chunk. */
        file = with_chunk(&samples[i], "tRNS", (struct bytes)BYTES(0, 0, 0));
        if (samples[i].type == GRAY_ALPHA || samples[i].type == RGBA)
            check_pixels(&file, &samples[i]);
        else
            assert_fails(decode(&file, &image), FBS_ERROR_SYNTAX, "transparency");
    }
}

TEST(a_huge_image_is_refused_by_its_header)
{
    static const uint32_t sizes[][2] = {{8193, 8192}, {INT32_MAX, INT32_MAX}, {1, INT32_MAX}};

    for (size_t i = 0; i < FBS_COUNT(sizes); i++) {
        struct bytes file = assemble(&samples[0], sizes[i][0], sizes[i][1]);
        struct fbs_image *image;

        assert_int_equal(decode(&file, &image), FBS_ERROR_LIMIT);
    }
}

TEST(any_cut_or_changed_byte_is_an_error)
{
    const struct bytes whole = assemble(&samples[0], 2, 1);

    for (size_t i = 1; i < whole.size; i++) {
        struct bytes cut = whole, changed = whole;
        struct fbs_image *image;

        cut.size = i;
        changed.at[i] ^= 1;
        assert_int_equal(decode(&cut, &image), FBS_ERROR_SYNTAX);
        assert_int_equal(decode(&changed, &image), FBS_ERROR_SYNTAX);
    }
}

TEST(written_alpha_is_not_premultiplied)
{
    uint32_t pixels[] = {0x80800000, 0xdeadbeef, 0xff010203, 0xdeadbeef};
    struct bytes file;
    struct fbs_surface *surface;
    struct fbs_image *image;
    FILE *stream = fmemopen(file.at, sizeof file.at, "w");

    assert_int_equal(fbs_surface_wrap(pixels, 8, 1, 2, FBS_FORMAT_ARGB8888, &surface), FBS_OK);
    assert_int_equal(fbs_surface_write(surface, FBS_FILE_PNG, stream), FBS_OK);
    file.size = ftell(stream);
    fclose(stream);
    assert_int_equal(decode(&file, &image), FBS_OK);
    assert_int_equal(image->pixels[0], 0x80ff0000);
    assert_int_equal(image->pixels[1], 0xff010203);
    fbs_image_release(image);
    fbs_surface_destroy(surface);
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_color_type_is_read),
        cmocka_unit_test(other_chunks_change_nothing),
        cmocka_unit_test(transparency_is_never_lost_unnoticed),
        cmocka_unit_test(a_huge_image_is_refused_by_its_header),
        cmocka_unit_test(any_cut_or_changed_byte_is_an_error),
        cmocka_unit_test(written_alpha_is_not_premultiplied),
    };

    return cmocka_run_group_tests(tests, NULL, NULL);
}
