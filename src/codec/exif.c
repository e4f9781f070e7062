#include "codec/exif.h"

#include <string.h>

#include "base/memory.h"

/* The orientation is near the start, and what follows may be a large thumbnail. */
#define MOST_BYTES 65536

#define PREFIX "Exif\0"
#define ORIENTATION_TAG 0x112
#define ENTRY_SIZE 12

struct tiff {
    const uint8_t *bytes;
    size_t size;
};

/* 0 beyond the end. */
static uint32_t number_at(struct tiff tiff, uint64_t offset, unsigned size)
{
    uint32_t number = 0;

    for (unsigned i = 0; i < size && offset + size <= tiff.size; i++)
        number = number << 8 | tiff.bytes[offset + (tiff.bytes[0] == 'M' ? i : size - 1 - i)];
    return number;
}

static uint32_t find_orientation(struct tiff tiff)
{
    uint64_t directory = number_at(tiff, 4, 4), entry = directory + 2;

    for (uint32_t left = number_at(tiff, directory, 2); left > 0 && entry < tiff.size; left--) {
        if (number_at(tiff, entry, 2) == ORIENTATION_TAG)
            return number_at(tiff, entry + 8, 2);
        entry += ENTRY_SIZE;
    }
    return 0;
}

int fbs_exif_orientation(const uint8_t *bytes, size_t size)
{
    struct tiff tiff = {bytes, size};

    if (size > sizeof PREFIX && memcmp(bytes, PREFIX, sizeof PREFIX) == 0)
        tiff = (struct tiff){bytes + sizeof PREFIX, size - sizeof PREFIX};
    else if (size < 4 || (memcmp(bytes, "II*", 4) != 0 && memcmp(bytes, "MM\0*", 4) != 0))
        return 0;

    uint32_t code = find_orientation(tiff);

    return code <= 8 ? (int)code : 0;
}

enum fbs_status fbs_exif_read_orientation(const struct fbs_input *input, int64_t offset,
                                          int64_t size, int *code)
{
    size_t count = size < MOST_BYTES ? (size_t)size : MOST_BYTES;
    uint8_t *bytes = fbs_allocate(count + 1, 1);
    enum fbs_status status =
        bytes ? fbs_input_read_at(input, offset, bytes, count) : FBS_ERROR_MEMORY;

    if (status == FBS_OK)
        *code = fbs_exif_orientation(bytes, count);
    free(bytes);
    return status;
}
