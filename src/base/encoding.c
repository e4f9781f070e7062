#include "base/encoding.h"

#include <string.h>

#include "base/memory.h"
#include "base/utf8.h"

#define INVALID FBS_NOT_UTF8

enum encoding { UTF8, WINDOWS_1252, UTF16_LE, UTF16_BE, UTF32_LE, UTF32_BE };

struct input {
    const uint8_t *at, *end;
    enum encoding encoding;
};

static struct input input_of(const char *bytes, size_t size, enum encoding encoding)
{
    return (struct input){(const uint8_t *)bytes, (const uint8_t *)bytes + size, encoding};
}

static uint32_t next_utf8(struct input *input)
{
    return fbs_next_utf8(&input->at, input->end);
}

static uint32_t next_windows_1252(struct input *input)
{
    /* Where it differs from Latin-1, from 0x80 on. */
    static const uint16_t codes[32] = {
        0x20ac, 0xfffd, 0x201a, 0x0192, 0x201e, 0x2026, 0x2020, 0x2021, 0x02c6, 0x2030, 0x0160,
        0x2039, 0x0152, 0xfffd, 0x017d, 0xfffd, 0xfffd, 0x2018, 0x2019, 0x201c, 0x201d, 0x2022,
        0x2013, 0x2014, 0x02dc, 0x2122, 0x0161, 0x203a, 0x0153, 0xfffd, 0x017e, 0x0178};
    uint8_t byte = *input->at++;

    return byte >= 0x80 && byte < 0xa0 ? codes[byte - 0x80] : byte;
}

static uint32_t next_unit(struct input *input, int size)
{
    bool big_endian = input->encoding == UTF16_BE || input->encoding == UTF32_BE;
    uint32_t unit = 0;

    if (input->end - input->at < size) {
        input->at = input->end;
        return INVALID;
    }
    for (int i = 0; i < size; i++)
        unit = unit << 8 | input->at[big_endian ? i : size - 1 - i];
    input->at += size;
    return unit;
}

static uint32_t next_utf16(struct input *input)
{
    uint32_t high = next_unit(input, 2);
    struct input rest = *input;

    if (high >> 10 != 0xd800 >> 10)
        return high;

    uint32_t low = next_unit(&rest, 2);

    if (low >> 10 != 0xdc00 >> 10)
        return INVALID;
    *input = rest;
    return 0x10000 + ((high & 0x3ff) << 10 | (low & 0x3ff));
}

static uint32_t next_character(struct input *input)
{
    uint32_t code = input->encoding == UTF8           ? next_utf8(input)
                    : input->encoding == WINDOWS_1252 ? next_windows_1252(input)
                    : input->encoding <= UTF16_BE     ? next_utf16(input)
                                                      : next_unit(input, 4);

    return fbs_is_scalar(code) ? code : FBS_REPLACEMENT_CHARACTER;
}

static enum fbs_status to_utf8(struct input input, struct fbs_text *text)
{
    char scratch[4];
    size_t size = 0;

    for (struct input rest = input; rest.at < rest.end;)
        size += fbs_put_utf8(scratch, next_character(&rest));
    *text = (struct fbs_text){fbs_allocate(size + 1, 1), size};
    if (!text->bytes)
        return FBS_ERROR_MEMORY;
    for (char *out = text->bytes; input.at < input.end;)
        out += fbs_put_utf8(out, next_character(&input));
    return FBS_OK;
}

static bool is_ascii(const struct fbs_text *text)
{
    uint64_t bits = 0, word;
    size_t i = 0;

    for (; i + sizeof word <= text->size; i += sizeof word) {
        memcpy(&word, text->bytes + i, sizeof word);
        bits |= word;
    }
    for (; i < text->size; i++)
        bits |= (uint8_t)text->bytes[i];
    return (bits & 0x8080808080808080) == 0;
}

/* By the byte-order mark, or else by the zeros in a first character that is ASCII. */
static enum encoding find_unit_encoding(const struct fbs_text *text)
{
    static const enum encoding candidates[] = {UTF32_LE, UTF32_BE, UTF16_LE, UTF16_BE};

    for (size_t i = 0; i < FBS_COUNT(candidates); i++) {
        struct input input = input_of(text->bytes, text->size, candidates[i]);
        uint32_t first = next_character(&input);

        if (first == FBS_BYTE_ORDER_MARK || (first >= '\t' && first < 0x7f))
            return candidates[i];
    }
    return UTF8;
}

static void unify_line_ends(struct fbs_text *text)
{
    char *out = strchr(text->bytes, '\r');

    if (!out)
        return;
    for (const char *at = out; *at; at++) {
        if (*at != '\r')
            *out++ = *at;
        else if (at[1] != '\n')
            *out++ = '\n';
    }
    *out = '\0';
    text->size = (size_t)(out - text->bytes);
}

static enum fbs_status transcode(struct fbs_text *text, enum encoding encoding)
{
    struct input input = input_of(text->bytes, text->size, encoding), rest = input;
    struct fbs_text decoded;

    if (next_character(&rest) == FBS_BYTE_ORDER_MARK)
        input = rest;
    FBS_TRY(to_utf8(input, &decoded));
    free(text->bytes);
    *text = decoded;
    return FBS_OK;
}

/* One stray byte should not garble the rest, and a code page is seldom valid UTF-8 by chance. */
static enum fbs_status transcode_unless_utf8(struct fbs_text *text, enum fbs_repertoire *found)
{
    size_t valid = 0, invalid = 0;

    for (struct input input = input_of(text->bytes, text->size, UTF8); input.at < input.end;) {
        uint32_t code = next_utf8(&input);

        invalid += code == INVALID;
        valid += code != INVALID && code >= 0x80;
    }
    if (invalid == 0)
        return FBS_OK;
    *found = valid > invalid ? FBS_UNICODE : FBS_CODE_PAGE;
    return transcode(text, valid > invalid ? UTF8 : WINDOWS_1252);
}

enum fbs_status fbs_decode_text(struct fbs_text *text, enum fbs_repertoire *found)
{
    enum encoding encoding = find_unit_encoding(text);

    *found = encoding == UTF8 && is_ascii(text) ? FBS_ASCII : FBS_UNICODE;
    if (encoding != UTF8 || strncmp(text->bytes, "\xef\xbb\xbf", 3) == 0)
        FBS_TRY(transcode(text, encoding));
    else if (*found != FBS_ASCII && strlen(text->bytes) == text->size)
        FBS_TRY(transcode_unless_utf8(text, found));
    if (strlen(text->bytes) == text->size)
        unify_line_ends(text);
    return FBS_OK;
}

enum fbs_status fbs_decode_padded_text(struct fbs_text *text, enum fbs_repertoire *found)
{
    FBS_TRY(fbs_decode_text(text, found));

    bool held_nul = strlen(text->bytes) != text->size;

    while (text->size > 0 && strchr("\r\n" FBS_DOS_END_MARK, text->bytes[text->size - 1]))
        text->size--;
    text->bytes[text->size] = '\0';
    /* The NULs made it pass for binary. */
    return held_nul ? fbs_decode_text(text, found) : FBS_OK;
}

char *fbs_repair_utf8(const char *text)
{
    struct fbs_text repaired;

    return to_utf8(input_of(text, strlen(text), UTF8), &repaired) == FBS_OK ? repaired.bytes : NULL;
}
