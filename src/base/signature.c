#include "base/signature.h"

#include <string.h>

#include "base/memory.h"
#include "base/system.h"

#define HEAD_SIZE 64

#define AT(offset, bytes) offset, sizeof(bytes) - 1, bytes

/* The first that matches counts. */
static const struct {
    uint8_t offset, size;
    const char *bytes;
    struct fbs_identity identity;
} signatures[] = {
    {AT(0, "\x89PNG"), {FBS_CONTENT_PNG, "a PNG image"}},
    {AT(0, "\xff\xd8"), {FBS_CONTENT_JPEG, "a JPEG image"}},
    {AT(0, "GIF8"), {FBS_CONTENT_GIF, "a GIF image"}},
    {AT(0, "BM"), {FBS_CONTENT_BMP, "a BMP image"}},
    {AT(8, "WEBP"), {FBS_CONTENT_WEBP, "a WebP image"}},
    {AT(0, "P2"), {FBS_CONTENT_PPM, "a PGM image"}},
    {AT(0, "P3"), {FBS_CONTENT_PPM, "a PPM image"}},
    {AT(0, "P5"), {FBS_CONTENT_PPM, "a PGM image"}},
    {AT(0, "P6"), {FBS_CONTENT_PPM, "a PPM image"}},
    {AT(0, "\0\1\0\0"), {FBS_CONTENT_FONT, "a TrueType font"}},
    {AT(0, "true"), {FBS_CONTENT_FONT, "a TrueType font"}},
    {AT(0, "OTTO"), {FBS_CONTENT_FONT, "an OpenType font"}},
    {AT(0, "ttcf"), {FBS_CONTENT_FONT, "a font collection"}},

    {AT(0, "P1"), {.name = "a PBM image"}},
    {AT(0, "P4"), {.name = "a PBM image"}},
    {AT(0, "P7"), {.name = "a PAM image"}},
    {AT(0, "II*\0"), {.name = "a TIFF image"}},
    {AT(0, "MM\0*"), {.name = "a TIFF image"}},
    {AT(4, "ftypavi"), {.name = "an AVIF image"}},
    {AT(4, "ftyphei"), {.name = "a HEIC image"}},
    {AT(4, "jP  "), {.name = "a JPEG 2000 image"}},
    {AT(4, "JXL "), {.name = "a JPEG XL image"}},
    {AT(0, "\xff\x0a"), {.name = "a JPEG XL image"}},
    {AT(0, "<"), {.name = "an SVG image or other markup"}},
    {AT(0, "\xef\xbb\xbf<"), {.name = "an SVG image or other markup"}},
    {AT(0, "wOFF"), {.name = "a WOFF font"}},
    {AT(0, "wOF2"), {.name = "a WOFF2 font"}},
    {AT(0, "%!PS-AdobeFont"), {.name = "a Type 1 font"}},
    {AT(6, "%!PS-AdobeFont"), {.name = "a Type 1 font"}},
    {AT(0, "STARTFONT"), {.name = "a BDF font"}},
    {AT(0, "\1fcp"), {.name = "a PCF font"}},
    {AT(0, "\x36\x04"), {.name = "a PSF console font"}},
    {AT(0, "\x72\xb5\x4a\x86"), {.name = "a PSF console font"}},
    {AT(0, "%PDF-"), {.name = "a PDF document"}},
    {AT(0, "{\\rtf"), {.name = "an RTF document"}},
    {AT(0, "\x1f\x8b"), {.name = "a gzip archive"}},
    {AT(0, "PK\3\4"), {.name = "a ZIP archive or an office document"}},
    {AT(0, "version https://git-lfs"), {.name = "a Git LFS pointer"}},
};

struct fbs_identity fbs_identify_bytes(const void *bytes, size_t size)
{
    /* Past its start, a text may spell anything. */
    bool binary = memchr(bytes, 0, size < HEAD_SIZE ? size : HEAD_SIZE) != NULL;

    for (size_t i = 0; i < FBS_COUNT(signatures); i++) {
        size_t offset = signatures[i].offset, length = signatures[i].size;

        if ((binary || offset == 0) && size >= offset + length &&
            memcmp((const char *)bytes + offset, signatures[i].bytes, length) == 0)
            return signatures[i].identity;
    }
    return (struct fbs_identity){FBS_CONTENT_OTHER, NULL};
}

enum fbs_status fbs_identify(FILE *stream, struct fbs_identity *found)
{
    uint8_t head[HEAD_SIZE];
    size_t size = fread(head, 1, sizeof head, stream);

    *found = (struct fbs_identity){FBS_CONTENT_OTHER, NULL};
    if (ferror(stream) || fseeko(stream, 0, SEEK_SET) != 0)
        return fbs_system_failure();
    if (size == 0)
        return fbs_fail(FBS_ERROR_SYNTAX, "it is empty");
    *found = fbs_identify_bytes(head, size);
    return FBS_OK;
}

enum fbs_status fbs_refuse_content(struct fbs_identity found, const char *wanted)
{
    return found.name ? fbs_fail(FBS_ERROR_SYNTAX, "it is not %s, but %s", wanted, found.name)
                      : fbs_fail(FBS_ERROR_SYNTAX, "it is not %s", wanted);
}
