/* Reading a binary file at any offset, and the integers in its bytes. */
#ifndef FBS_CODEC_INPUT_H
#define FBS_CODEC_INPUT_H

#include <stdio.h>

#include "base/error.h"

struct fbs_input {
    FILE *stream;       /* borrowed */
    const char *format; /* its name in messages, such as "BMP" */
    int64_t size;
};

/* Measures the stream, and leaves it at its start. Errors: IO. */
enum fbs_status fbs_input_init(struct fbs_input *input, FILE *stream, const char *format);

/* Each fails with IO, or with SYNTAX if the file does not have that many bytes there. */
enum fbs_status fbs_input_check(const struct fbs_input *input, int64_t offset, int64_t size);
enum fbs_status fbs_input_seek(const struct fbs_input *input, int64_t offset);
enum fbs_status fbs_input_read(const struct fbs_input *input, void *bytes, size_t size);
enum fbs_status fbs_input_read_at(const struct fbs_input *input, int64_t offset, void *bytes,
                                  size_t size);

static inline enum fbs_status fbs_input_damaged(const struct fbs_input *input, const char *cause)
{
    return fbs_fail(FBS_ERROR_SYNTAX, "the %s is damaged (%s)", input->format, cause);
}

/* An unsigned integer of 1 to 4 bytes. */
static inline uint32_t fbs_little_endian(const uint8_t *bytes, int size)
{
    uint32_t number = 0;

    while (size-- > 0)
        number = number << 8 | bytes[size];
    return number;
}

static inline uint32_t fbs_big_endian(const uint8_t *bytes, int size)
{
    uint32_t number = 0;

    for (int i = 0; i < size; i++)
        number = number << 8 | bytes[i];
    return number;
}

#endif
