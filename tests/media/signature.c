/* A file of the wrong type is named for what it is. */
#include "media/sample.h"

#define FILE_OF(text) text, sizeof(text) - 1

TEST(other_types_are_named)
{
    static const struct {
        const char *bytes;
        size_t size;
        const char *cause;
    } files[] = {
        {FILE_OF(""), "it is empty"},
        {FILE_OF("Plain text"), "it is not a PNG, JPEG, WebP, GIF, BMP or PPM file"},
        {FILE_OF("<?xml version=\"1.0\"?><svg/>"), "SVG"},
        {FILE_OF("\xef\xbb\xbf<svg/>"), "SVG"},
        {FILE_OF("MM\0*\0\0\0\10"), "or PPM file, but a TIFF image"},
        {FILE_OF("\0\0\0\30ftypheic"), "HEIC"},
        {FILE_OF("\xff\x0a\xfa\x7f"), "JPEG XL"},
        {FILE_OF("P4 1 1 a"), "PBM"},
        {FILE_OF("P7\nWIDTH 1\n"), "PAM"},
        {FILE_OF("\0\1\0\0\0\11"), "TrueType"},
        {FILE_OF("version https://git-lfs.github.com/spec/v1\n"), "Git LFS"},
    };
    struct fbs_image *image;

    for (size_t i = 0; i < FBS_COUNT(files); i++)
        assert_fails(load_image(files[i].bytes, files[i].size, &image), FBS_ERROR_SYNTAX,
                     files[i].cause);
}

int main(void)
{
    const struct CMUnitTest tests[] = {cmocka_unit_test(other_types_are_named)};

    return cmocka_run_group_tests(tests, NULL, NULL);
}
