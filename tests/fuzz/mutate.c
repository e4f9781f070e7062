/* Random changes to an input, for a build that has no libFuzzer. */
#include "fuzz/fuzz.h"
#include "support/random.h"

#define LONGEST_PIECE 24

static size_t random_size(size_t most)
{
    return (size_t)random_int(0, (int)most);
}

/* Puts `length` bytes in the place of up to `dropped`. */
static void splice(struct fbs_buffer *input, size_t at, size_t dropped, const char *bytes,
                   size_t length)
{
    struct fbs_buffer result = {0};
    size_t rest = dropped < input->size - at ? at + dropped : input->size;

    REQUIRE(fbs_buffer_add(&result, input->bytes, at) == FBS_OK &&
            fbs_buffer_add(&result, bytes, length) == FBS_OK &&
            fbs_buffer_add(&result, input->bytes + rest, input->size - rest) == FBS_OK);
    free(input->bytes);
    *input = result;
}

/* A changed number leaves most texts well formed, so it reaches the code behind the parser. */
static void change_number(struct fbs_buffer *input, size_t at)
{
    static const char *const numbers[] = {"0", "-1", "3", ".001", "257", "65536", "1e9", "1e300"};
    const char *number = numbers[random_size(FBS_COUNT(numbers) - 1)];

    at += strcspn(input->bytes + at, "0123456789");
    splice(input, at, strspn(input->bytes + at, "0123456789."), number, strlen(number));
}

void mutate(struct fbs_buffer *input, const struct fbs_buffer *other)
{
    do {
        size_t at = random_size(input->size), length = random_size(LONGEST_PIECE);
        size_t from = random_size(other->size);
        char byte = (char)(random_one_in(2) ? random_int(-2, 1) : random_int(0, 127));

        switch (random_int(0, 7)) {
        case 0:
            splice(input, at, random_one_in(8) ? input->size : length, "", 0);
            break;
        case 1:
            length = length < other->size - from ? length : other->size - from;
            splice(input, at, random_one_in(2) ? length : 0, other->bytes + from, length);
            break;
        case 2:
        case 3:
        case 4:
            splice(input, at, 1, &byte, 1);
            break;
        default:
            change_number(input, at);
        }
    } while (random_one_in(2));
}
