#include "daemon/prompt/line.h"

#include <string.h>

#define DELETE 0x7f

static bool is_continuation(char byte)
{
    return ((unsigned char)byte & 0xc0) == 0x80;
}

/* Of the character that starts with this byte. */
static size_t count_bytes(unsigned char first)
{
    return first >= 0xf0 ? 4 : first >= 0xe0 ? 3 : first >= 0xc0 ? 2 : 1;
}

static void erase_character(struct fbs_typed_line *line)
{
    for (bool more = true; more && line->size > 0; line->text[line->size] = '\0')
        more = is_continuation(line->text[--line->size]);
    line->is_full = false;
}

static void add_byte(struct fbs_typed_line *line, char byte)
{
    line->is_full |= line->size + count_bytes((unsigned char)byte) > FBS_MAX_ANSWER;
    if (!line->is_full)
        line->text[line->size++] = byte;
}

enum fbs_line_result fbs_line_type(struct fbs_typed_line *line, char byte)
{
    if (byte == '\n' || byte == '\r')
        return FBS_LINE_ENTERED;
    if (byte == FBS_CONTROL('C') || (byte == FBS_CONTROL('D') && line->size == 0))
        return FBS_LINE_CANCELLED;
    if (byte == DELETE || byte == '\b')
        erase_character(line);
    else if (byte == FBS_CONTROL('U') || byte == FBS_CONTROL('W'))
        fbs_line_wipe(line);
    else if ((unsigned char)byte >= ' ' || byte == '\t')
        add_byte(line, byte);
    return FBS_LINE_OPEN;
}

size_t fbs_line_count_characters(const struct fbs_typed_line *line)
{
    size_t count = 0;

    for (size_t i = 0; i < line->size; i++)
        count += !is_continuation(line->text[i]);
    return count;
}

void fbs_line_wipe(struct fbs_typed_line *line)
{
    explicit_bzero(line, sizeof *line);
}

bool fbs_is_plain_key(enum fbs_escape_state *state, char byte, char next, bool is_virtual)
{
    enum fbs_escape_state before = *state;

    *state = FBS_OUTSIDE_SEQUENCE;
    if (byte == FBS_ESCAPE && (!is_virtual || next == '[')) {
        *state = FBS_AFTER_ESCAPE;
        return false;
    }
    /* Enter and Ctrl-C work even after a sequence that was cut short. */
    if (before == FBS_OUTSIDE_SEQUENCE || (unsigned char)byte < ' ')
        return true;
    if (before == FBS_AFTER_ESCAPE) {
        if (byte == '[' || byte == 'O')
            *state = FBS_AFTER_BRACKET;
        return *state == FBS_OUTSIDE_SEQUENCE;
    }
    /* Linux sends F1 to F5 with two brackets. */
    if ((unsigned char)byte < '@' || (byte == '[' && before == FBS_AFTER_BRACKET))
        *state = FBS_IN_SEQUENCE;
    return false;
}
