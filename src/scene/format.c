#include "scene/format.h"

#include <stdio.h>
#include <string.h>

#include "base/color.h"
#include "scene/value.h"
#include "scene/word.h"

/* From here on, digits would be noise and overflow the text. */
#define LARGEST_FIXED 1e15

static uint8_t scan_digits(const char **text)
{
    int number = 0;

    for (; fbs_is_digit(**text); ++*text)
        number = fbs_min(number * 10 + **text - '0', UINT8_MAX);
    return (uint8_t)number;
}

enum fbs_status fbs_scan_format(const char **text, char end, struct fbs_number_format *format)
{
    const char *at = *text;

    format->zero_fill = *at == '0';
    format->width = scan_digits(&at);
    if (*at == '.' && fbs_is_digit(at[1])) {
        at++;
        format->fixed = true;
        format->decimals = scan_digits(&at);
        at += *at == 'f';
    } else if (*at == 'f' || *at == 'd') {
        format->fixed = true;
        format->decimals = *at++ == 'f' ? 6 : 0;
    }
    if (*at != end && *at != '\0')
        return fbs_fail(FBS_ERROR_SYNTAX, "expected a format such as .1f, 02 or 3d");
    if (format->width > FBS_MAX_FORMAT_WIDTH || format->decimals > FBS_MAX_FORMAT_DECIMALS)
        return fbs_fail(FBS_ERROR_SYNTAX, "a format is at most %d wide, with %d decimals",
                        FBS_MAX_FORMAT_WIDTH, FBS_MAX_FORMAT_DECIMALS);
    *text = at;
    return FBS_OK;
}

static void print_digits(char text[FBS_FORMATTED_SIZE], double magnitude,
                         struct fbs_number_format format)
{
    char local[2 * FBS_FORMATTED_SIZE];

    if (format.fixed && magnitude < LARGEST_FIXED)
        snprintf(local, sizeof local, "%.*f", format.decimals, magnitude);
    else
        snprintf(local, sizeof local, "%.15g", magnitude);

    /* The locale's decimal point may be anything, even several bytes. */
    char *point = local + strspn(local, "0123456789");

    if (*point && *point != 'e' && isfinite(magnitude)) {
        const char *rest = point + strcspn(point, "0123456789");

        *point = '.';
        memmove(point + 1, rest, strlen(rest) + 1);
    }
    memcpy(text, local, strlen(local) + 1);
}

void fbs_format_number(char text[FBS_FORMATTED_SIZE], double number,
                       struct fbs_number_format format)
{
    char digits[FBS_FORMATTED_SIZE];

    print_digits(digits, fabs(number), format);

    /* What rounds to zero has no sign. */
    bool minus = number < 0 && digits[strspn(digits, "0.")] != '\0';
    bool zeros = format.zero_fill && isfinite(number);
    size_t length = strlen(digits), padding = fbs_max(format.width - minus - (int)length, 0);

    memset(text, zeros ? '0' : ' ', padding + minus);
    if (minus)
        text[zeros ? 0 : padding] = '-';
    memcpy(text + padding + minus, digits, length + 1);
}

void fbs_format_color(char text[FBS_FORMATTED_SIZE], double value)
{
    unsigned color = fbs_color_of(value);

    if (value == FBS_NO_COLOR)
        snprintf(text, FBS_FORMATTED_SIZE, "none");
    else if (color >= FBS_OPAQUE)
        snprintf(text, FBS_FORMATTED_SIZE, "#%06x", color & ~FBS_OPAQUE);
    else
        snprintf(text, FBS_FORMATTED_SIZE, "#%06x%02x", color & ~FBS_OPAQUE, color >> 24);
}
