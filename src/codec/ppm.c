#include "codec/ppm.h"

#include "base/color.h"
#include "base/in_file.h"
#include "base/system.h"

#define LARGEST_SAMPLE 65535
#define LARGEST_NUMBER 999999999

struct reader {
    FILE *stream;
    struct fbs_decoding *decoding;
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
static enum fbs_status read_character(struct reader *reader, int *c)
{
    *c = getc_unlocked(reader->stream);
    for (bool in_comment = *c == '#'; in_comment && *c != '\n' && *c != '\r' && *c != EOF;) {
        FBS_TRY(fbs_decoding_note_work(reader->decoding, 1));
        *c = getc_unlocked(reader->stream);
    }
    return FBS_OK;
}

static enum fbs_status read_number(struct reader *reader, uint32_t *number)
{
    int c;

    do
        FBS_TRY(read_character(reader, &c));
    while (is_space(c));
    if (c == EOF)
        return fbs_in_file_failure(reader->stream, "PPM");
    for (*number = 0; c >= '0' && c <= '9';) {
        if (*number > LARGEST_NUMBER / 10)
            return damaged("a number is too large");
        *number = *number * 10 + (uint32_t)(c - '0');
        FBS_TRY(read_character(reader, &c));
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

/* The usual kind: a byte to a sample, as it is. The bytes are spread out from the row's end. */
static enum fbs_status read_row_of_bytes(const struct reader *reader, fbs_color *row)
{
    size_t size = reader->gray ? 1 : 3;

    if (fread(row, size, reader->width, reader->stream) != reader->width)
        return fbs_in_file_failure(reader->stream, "PPM");
    for (size_t x = reader->width; x-- > 0;) {
        const uint8_t *samples = (const uint8_t *)row + x * size;

        row[x] =
            FBS_OPAQUE | (fbs_color)(samples[0] << 16 | samples[size / 2] << 8 | samples[size - 1]);
    }
    return FBS_OK;
}

static enum fbs_status read_row(struct reader *reader, fbs_color *row)
{
    if (!reader->plain && reader->white == 255)
        return read_row_of_bytes(reader, row);
    for (size_t x = 0; x < reader->width; x++) {
        uint32_t color = 0, sample = 0;

        for (int channel = 0; channel < 3; channel++) {
            if (channel == 0 || !reader->gray)
                FBS_TRY(read_sample(reader, &sample));
            color = color << 8 | sample;
        }
        row[x] = FBS_OPAQUE | color;
    }
    return FBS_OK;
}

enum fbs_status fbs_ppm_read(FILE *stream, struct fbs_decoding *decoding)
{
    struct reader reader = {.stream = stream, .decoding = decoding};

    FBS_TRY(read_header(&reader));
    FBS_TRY(
        fbs_decoding_set_size(decoding, reader.width, reader.height, (struct fbs_orientation){0}));
    if (decoding->spec.width == 0)
        return FBS_OK;
    FBS_TRY(fbs_decoding_start_rows(decoding, decoding->width, decoding->height));
    if (!reader.plain && reader.separator == '\r')
        FBS_TRY(pass_line_feed(&reader));
    for (int y = 0; y < decoding->height; y++) {
        FBS_TRY(read_row(&reader, fbs_decoding_row(decoding)));
        FBS_TRY(fbs_decoding_add_row(decoding));
    }
    return FBS_OK;
}
