#include "scene/decode.h"

#include <stdio.h>
#include <string.h>

#include "base/memory.h"
#include "base/signature.h"
#include "base/utf8.h"
#include "scene/word.h"

static enum fbs_status refuse_other_formats(const struct fbs_text *text)
{
    /* Markup may start with blank lines. */
    size_t blanks = strspn(text->bytes, " \t\r\n");
    const char *name = fbs_identify_bytes(text->bytes + blanks, text->size - blanks).name;

    return name ? fbs_fail(FBS_ERROR_SYNTAX, "this is %s, not a scene", name) : FBS_OK;
}

/* What word processors, web pages and other keyboards put in place of ASCII. */
static uint32_t plain_character(uint32_t code)
{
    if (code == 0xa0 || (code >= 0x2000 && code <= 0x200b) || code == 0x202f || code == 0x2060 ||
        code == 0x3000 || code == FBS_BYTE_ORDER_MARK)
        return ' ';
    if (code == 0x2212 || (code >= 0x2010 && code <= 0x2013))
        return '-';
    return code >= 0x201c && code <= 0x201f ? '"' : code;
}

size_t fbs_normalize_punctuation(char *text)
{
    const uint8_t *at = (const uint8_t *)text, *end = at + strlen(text);
    uint32_t opener = 0; /* of the string that we are in */
    bool escaped = false;
    char *out = text;

    while (at < end) {
        uint32_t code = fbs_next_utf8(&at, end), plain = plain_character(code);
        /* Between straight quotes, curly ones are part of the string. */
        bool quote = plain == '"' && (code == '"' || opener != '"');

        out += fbs_put_utf8(out, code == FBS_NOT_UTF8 ? '?' : quote || !opener ? plain : code);
        if (!escaped && (quote || code == '\n'))
            opener = quote && !opener ? code : 0;
        escaped = opener && !escaped && code == '\\';
    }
    *out = '\0';
    return (size_t)(out - text);
}

enum fbs_status fbs_decode_scene(struct fbs_text *text)
{
    enum fbs_repertoire found;

    FBS_TRY(refuse_other_formats(text));
    FBS_TRY(fbs_decode_text(text, &found));
    FBS_TRY(refuse_other_formats(text));
    if (strlen(text->bytes) != text->size)
        return fbs_fail(FBS_ERROR_SYNTAX,
                        "this is an image or other binary file, not a scene: it holds a NUL byte");
    if (text->size > 0 && text->bytes[text->size - 1] == *FBS_DOS_END_MARK)
        text->bytes[--text->size] = '\0';
    if (found != FBS_ASCII)
        text->size = fbs_normalize_punctuation(text->bytes);
    return FBS_OK;
}

void fbs_escape_text(char *buffer, size_t size, const char *text, size_t length)
{
    const uint8_t *at = (const uint8_t *)text, *end = at + length;
    size_t used = 0;

    while (at < end && used + sizeof "\\xNN" <= size) {
        uint32_t code = fbs_next_utf8(&at, end);

        if (code == '\t')
            buffer[used++] = ' ';
        else if (code < ' ' || (code >= 0x7f && code < 0xa0) || code == FBS_NOT_UTF8)
            used += (size_t)snprintf(buffer + used, size - used, "\\x%02x", at[-1]);
        else
            used += fbs_put_utf8(buffer + used, code);
    }
    buffer[used] = '\0';
}
