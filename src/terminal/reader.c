#include "terminal/reader.h"

#include <stdio.h>
#include <string.h>

#include "base/math.h"
#include "base/memory.h"
#include "base/utf8.h"
#include "input/character.h"

#define ESC 0x1b
#define MOUSE_MODIFIERS 28 /* Shift, Alt and Ctrl */
#define MOUSE_MOTION 32
#define MOUSE_NO_BUTTON 3

/* A control sequence: ESC [, a marker or none, numbers between semicolons, and a final byte. */
struct sequence {
    uint8_t marker, final;
    int numbers[32], count; /* one that is left out is 0 */
};

static const struct fbs_report nothing;

static struct fbs_report reply(enum fbs_report_kind kind, int x, int y)
{
    return (struct fbs_report){.kind = kind, .x = x, .y = y};
}

static struct fbs_report key(const char *name)
{
    struct fbs_report report = {.kind = FBS_REPORT_INPUT, .event.kind = FBS_INPUT_KEY};

    snprintf(report.event.key, sizeof report.event.key, "%s", name);
    return *name ? report : nothing;
}

/* xkb's name is the same with Ctrl or Alt as without. */
static struct fbs_report character_key(uint32_t code)
{
    char name[FBS_KEY_NAME_SIZE];

    if (code == 'C' - '@')
        return reply(FBS_REPORT_INTERRUPT, 0, 0);
    if (code == '\r' || code == '\n')
        return key("Return");
    if (code == '\b' || code == 0x7f)
        return key("BackSpace");
    if (code == '\t')
        return key("Tab");
    if (code == FBS_NOT_UTF8 || (code >= 0x80 && code < 0xa0))
        return nothing;
    if (code < ' ')
        code = code == 0 ? ' ' : code + (code <= 26 ? '`' : '@');
    fbs_name_character_key(code, name);
    return key(name);
}

/* The final byte is the same after ESC [ and after ESC O. */
static struct fbs_report lettered_key(uint8_t final)
{
    static const char names[26][13] = {"Up",
                                       "Down",
                                       "Right",
                                       "Left",
                                       "KP_Begin",
                                       "End",
                                       ['H' - 'A'] = "Home",
                                       ['P' - 'A'] = "F1",
                                       "F2",
                                       "F3",
                                       "F4",
                                       ['Z' - 'A'] = "ISO_Left_Tab"};

    return final >= 'A' && final <= 'Z' ? key(names[final - 'A']) : nothing;
}

static struct fbs_report numbered_key(int number)
{
    static const char names[][7] = {"",     "Home", "Insert", "Delete", "End", "Prior", "Next",
                                    "Home", "End",  "",       "",       "F1",  "F2",    "F3",
                                    "F4",   "F5",   "",       "F6",     "F7",  "F8",    "F9",
                                    "F10",  "",     "F11",    "F12"};

    return number >= 0 && number < (int)FBS_COUNT(names) ? key(names[number]) : nothing;
}

static struct fbs_report mouse(int code, int x, int y, bool is_release)
{
    struct fbs_report report = {.kind = FBS_REPORT_INPUT, .event = {.x = x, .y = y}};

    code &= ~MOUSE_MODIFIERS;
    if (code == MOUSE_MOTION)
        report.event.kind = FBS_INPUT_MOVE;
    else if (code == MOUSE_NO_BUTTON || (code == 0 && is_release))
        report.event.kind = FBS_INPUT_RELEASE;
    else if (code == 0)
        report.event.kind = FBS_INPUT_PRESS;
    else
        return nothing;
    return report;
}

static struct sequence split(const uint8_t *at, const uint8_t *final)
{
    struct sequence sequence = {.final = *final, .count = 1};
    int sign = 1; /* a mouse that is dragged out of the window is at negative pixels */

    if (*at >= '<' && *at <= '?')
        sequence.marker = *at++;
    for (; at < final; at++) {
        int *number = &sequence.numbers[sequence.count - 1];

        if (*at >= '0' && *at <= '9') {
            *number = sign * fbs_min(abs(*number) * 10 + *at - '0', FBS_MAX_REPORT_NUMBER);
        } else if (*at == '-') {
            sign = -1;
        } else if (*at == ';' && sequence.count < (int)FBS_COUNT(sequence.numbers)) {
            sequence.count++;
            sign = 1;
        }
    }
    return sequence;
}

static struct fbs_report private_reply(const struct sequence *sequence)
{
    const int *n = sequence->numbers;
    bool has_sixel = false;

    if (sequence->final == 'S' && n[0] == 1 && n[1] == 0)
        return reply(FBS_REPORT_SIXEL_COLORS, n[2], 0);
    /* 1 and 2 are a mode that is set and one that is not; the others cannot be changed. */
    if (sequence->final == 'y' && n[0] == 1016 && (n[1] == 1 || n[1] == 2))
        return reply(FBS_REPORT_PIXEL_MOUSE, 0, 0);
    if (sequence->final != 'c')
        return nothing;
    /* The first number is the terminal's class, and no feature. */
    for (int i = 1; i < sequence->count; i++)
        has_sixel |= n[i] == 4;
    return reply(FBS_REPORT_ATTRIBUTES, has_sixel, 0);
}

static struct fbs_report interpret(struct sequence sequence)
{
    const int *n = sequence.numbers;
    uint8_t final = sequence.final;

    if (sequence.marker == '<' && (final == 'M' || final == 'm') && sequence.count == 3)
        return mouse(n[0], n[1], n[2], final == 'm');
    if (sequence.marker)
        return sequence.marker == '?' ? private_reply(&sequence) : nothing;
    if (final == 't' && (n[0] == 4 || n[0] == 6))
        return reply(n[0] == 6 ? FBS_REPORT_CELL_SIZE : FBS_REPORT_AREA_SIZE, n[2], n[1]);
    if (final == 'R' && n[0] > 1)
        return reply(FBS_REPORT_CURSOR, n[1], n[0]);
    if (final == 'I')
        return reply(FBS_REPORT_FOCUS, 0, 0);
    if (final == 'n')
        return reply(FBS_REPORT_STATUS, 0, 0);
    return final == '~' ? numbered_key(n[0]) : lettered_key(final);
}

/* These functions give false while the sequence is unfinished. `last` is its latest byte. */
static bool read_control_sequence(const uint8_t *bytes, const uint8_t *last,
                                  struct fbs_report *report)
{
    if (last == bytes + 1)
        return false;
    /* X10 mouse reports, and the Linux console's F1 to F5, go on after a final byte. */
    if (bytes[2] == 'M') {
        if (last < bytes + 5)
            return false;
        *report = mouse(bytes[3] - ' ', bytes[4] - ' ', bytes[5] - ' ', false);
    } else if (bytes[2] == '[') {
        if (last < bytes + 3)
            return false;
        if (*last >= 'A' && *last <= 'E')
            *report = numbered_key(11 + *last - 'A');
    } else if (*last < '@') {
        return false;
    } else {
        *report = interpret(split(bytes + 2, last));
    }
    return true;
}

static bool starts_string(const struct fbs_terminal_reader *reader)
{
    return reader->size >= 2 && reader->bytes[0] == ESC && strchr("P]_", reader->bytes[1]) &&
           reader->bytes[1];
}

static bool read_string(const uint8_t *bytes, const uint8_t *last, struct fbs_report *report)
{
    if (*last != '\a' && (*last != '\\' || last[-1] != ESC))
        return false;
    if (bytes[1] == '_' && bytes[2] == 'G' && strstr((const char *)bytes, ";OK"))
        *report = reply(FBS_REPORT_KITTY, 0, 0);
    return true;
}

static bool read_character(const uint8_t *first, const uint8_t *last, struct fbs_report *report)
{
    int length = *first >= 0xf0 ? 4 : *first >= 0xe0 ? 3 : *first >= 0xc0 ? 2 : 1;

    if (last + 1 < first + length)
        return false;
    *report = character_key(fbs_next_utf8(&first, last + 1));
    return true;
}

static bool read_sequence(const struct fbs_terminal_reader *reader, struct fbs_report *report)
{
    const uint8_t *bytes = reader->bytes, *last = bytes + reader->size - 1;

    if (bytes[0] != ESC)
        return read_character(bytes, last, report);
    if (reader->size == 1)
        return false;
    if (bytes[1] == '[')
        return read_control_sequence(bytes, last, report);
    if (starts_string(reader))
        return read_string(bytes, last, report);
    if (bytes[1] != 'O')
        return read_character(bytes + 1, last, report);
    if (reader->size == 2 || *last < '@')
        return false;
    *report = *last == 'M' ? key("KP_Enter") : lettered_key(*last);
    return true;
}

/* Whether the byte cannot belong to the unfinished sequence, and so starts another. */
static bool breaks_off(const struct fbs_terminal_reader *reader, uint8_t byte)
{
    if (byte == 'C' - '@')
        return true;
    if (starts_string(reader))
        return false;
    return byte == ESC || (reader->bytes[reader->bytes[0] == ESC] >= 0xc0 && (byte & 0xc0) != 0x80);
}

struct fbs_report fbs_terminal_reader_add(struct fbs_terminal_reader *reader, uint8_t byte)
{
    struct fbs_report report = nothing;

    /* An ESC in a string either ends it, or starts the sequence that this byte goes on with. */
    if (starts_string(reader) && reader->bytes[reader->size - 1] == ESC && byte != '\\')
        *reader = (struct fbs_terminal_reader){{ESC}, 1};
    if (reader->size > 0 && breaks_off(reader, byte))
        report = fbs_terminal_reader_expire(reader);
    if (reader->size == (int)sizeof reader->bytes - 1) {
        reader->size--;
        reader->bytes[reader->size - 1] = reader->bytes[reader->size];
    }
    reader->bytes[reader->size++] = byte;
    if (read_sequence(reader, &report))
        *reader = (struct fbs_terminal_reader){0};
    return report;
}

bool fbs_terminal_reader_may_hold_alt_key(const struct fbs_terminal_reader *reader)
{
    return reader->size == 2 && starts_string(reader);
}

struct fbs_report fbs_terminal_reader_expire(struct fbs_terminal_reader *reader)
{
    struct fbs_report report = nothing;

    if (reader->size == 1 && reader->bytes[0] == ESC)
        report = key("Escape");
    else if (fbs_terminal_reader_may_hold_alt_key(reader))
        report = character_key(reader->bytes[1]);
    *reader = (struct fbs_terminal_reader){0};
    return report;
}
