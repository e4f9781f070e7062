#include "codec/ppm.h"

#include "base/color.h"
#include "base/in_file.h"
#include "base/system.h"

#define LARGEST_SAMPLE 65535
#define LARGEST_NUMBER 999999999

struct reader {
    FILE *stream;
    bool plain, gray;
    uint32_t width, height, white;
    int separator; /* what ended the latest number */
};

static enum fbs_status damaged(const char *cause)
{
    return fbs_fail(FBS_ERROR_SYNTAX, "the PPM is damaged (%s)", cause);
}

static bool is_space(int c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

/* A comment reads as the line end that closes it. */
static int next_character(FILE *stream)
{
    int c = getc_unlocked(stream);

    if (c == '#')
        while (c != '\n' && c != '\r' && c != EOF)
            c = getc_unlocked(stream);
    return c;
}

static enum fbs_status read_number(struct reader *reader, uint32_t *number)
{
    int c;

    do
        c = next_character(reader->stream);
    while (is_space(c));
    if (c == EOF)
        return fbs_in_file_failure(reader->stream, "PPM");
    for (*number = 0; c >= '0' && c <= '9'; c = next_character(reader->stream)) {
        if (*number > LARGEST_NUMBER / 10)
            return damaged("a number is too large");
        *number = *number * 10 + (uint32_t)(c - '0');
    }
    if (c == EOF && ferror(reader->stream))
        return fbs_system_failure();
    reader->separator = c;
    return is_space(c) || c == EOF ? FBS_OK : damaged("expected a whole number");
}

static enum fbs_status read_header(struct reader *reader)
{
    int kind = getc(reader->stream) == 'P' ? getc(reader->stream) : EOF;

    if (ferror(reader->stream))
        return fbs_system_failure();
    if (kind != '2' && kind != '3' && kind != '5' && kind != '6')
        return damaged("it does not start with P2, P3, P5 or P6");
    reader->plain = kind <= '3';
    reader->gray = kind == '2' || kind == '5';
    FBS_TRY(read_number(reader, &reader->width));
    FBS_TRY(read_number(reader, &reader->height));
    FBS_TRY(read_number(reader, &reader->white));
    if (reader->width == 0 || reader->height == 0)
        return damaged("it has no pixels");
    if (reader->white == 0 || reader->white > LARGEST_SAMPLE)
        return damaged("its maximum value is not from 1 to 65535");
    return FBS_OK;
}

/*
 * One character should end the header, but some writers put CR LF. Only the file's length can tell
 * that from a first sample of 10.
 */
static enum fbs_status pass_line_feed(const struct reader *reader)
{
    FILE *stream = reader->stream;
    off_t start = ftello(stream), size = (off_t)reader->width * reader->height *
                                         (reader->gray ? 1 : 3) * (reader->white > 255 ? 2 : 1);

    if (start < 0)
        return fbs_system_failure();
    if (getc(stream) == '\n') {
        off_t end = fseeko(stream, 0, SEEK_END) == 0 ? ftello(stream) : -1;

        if (end < 0)
            return fbs_system_failure();
        start += end > start + size;
    }
    return !ferror(stream) && fseeko(stream, start, SEEK_SET) == 0 ? FBS_OK : fbs_system_failure();
}

static enum fbs_status read_sample(struct reader *reader, uint32_t *sample)
{
    if (reader->plain) {
        FBS_TRY(read_number(reader, sample));
    } else {
        int high = reader->white > 255 ? getc_unlocked(reader->stream) : 0;
        int low = getc_unlocked(reader->stream);

        if (high == EOF || low == EOF)
            return fbs_in_file_failure(reader->stream, "PPM");
        *sample = (uint32_t)(high << 8 | low);
    }
    if (*sample > reader->white)
        return damaged("a sample is above its maximum value");
    if (reader->white != 255)
        *sample = (*sample * 255 + reader->white / 2) / reader->white;
    return FBS_OK;
}

static enum fbs_status read_pixels(struct reader *reader, struct fbs_image *image)
{
    size_t count = (size_t)image->width * image->height;

    if (!reader->plain && reader->separator == '\r')
        FBS_TRY(pass_line_feed(reader));
    for (size_t i = 0; i < count; i++) {
        uint32_t color = 0, sample = 0;

        for (int channel = 0; channel < 3; channel++) {
            if (channel == 0 || !reader->gray)
                FBS_TRY(read_sample(reader, &sample));
            color = color << 8 | sample;
        }
        image->pixels[i] = FBS_OPAQUE | color;
    }
    fbs_image_finish(image);
    return FBS_OK;
}

enum fbs_status fbs_ppm_read(FILE *stream, struct fbs_image **image)
{
    struct reader reader = {.stream = stream};

    *image = NULL;
    FBS_TRY(read_header(&reader));
    FBS_TRY(fbs_image_allocate(reader.width, reader.height, image));

    enum fbs_status status = read_pixels(&reader, *image);

    if (status != FBS_OK) {
        fbs_image_release(*image);
        *image = NULL;
    }
    return status;
}
