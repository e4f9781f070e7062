#include "base/number.h"

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LARGEST_EXACT_POWER 22

struct decimal {
    int64_t digits;
    int64_t exponent;
};

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static const char *scan_digits(const char *text, struct decimal *decimal, bool fraction)
{
    for (; is_digit(*text); text++) {
        bool fits = decimal->digits < INT64_MAX / 10;

        if (fits)
            decimal->digits = decimal->digits * 10 + (*text - '0');
        decimal->exponent += !fits - fraction;
    }
    return text;
}

/* An `e` with no digits after it is not part of the number. */
static const char *scan_exponent(const char *text, struct decimal *decimal)
{
    if (*text != 'e' && *text != 'E')
        return text;

    const char *at = text + 1 + (text[1] == '+' || text[1] == '-');
    int64_t exponent = 0;

    if (!is_digit(*at))
        return text;
    for (; is_digit(*at); at++)
        if (exponent < INT32_MAX)
            exponent = exponent * 10 + (*at - '0');
    decimal->exponent += text[1] == '-' ? -exponent : exponent;
    return at;
}

static double to_double(struct decimal decimal)
{
    static const double powers[LARGEST_EXACT_POWER + 1] = {
        1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,  1e8,  1e9,  1e10, 1e11,
        1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};
    double value = (double)decimal.digits;
    bool divide = decimal.exponent < 0;
    int64_t places = divide ? -decimal.exponent : decimal.exponent;

    /* By then any value has become zero or infinite. */
    if (places > 400)
        places = 400;
    while (places > 0) {
        int64_t step = places < LARGEST_EXACT_POWER ? places : LARGEST_EXACT_POWER;

        value = divide ? value / powers[step] : value * powers[step];
        places -= step;
    }
    return value;
}

const char *fbs_scan_number(const char *text, double *value)
{
    struct decimal decimal = {0, 0};
    bool negative = *text == '-';

    text += negative || *text == '+';
    if (!is_digit(text[0]) && !(text[0] == '.' && is_digit(text[1])))
        return NULL;
    text = scan_digits(text, &decimal, false);
    if (*text == '.')
        text = scan_digits(text + 1, &decimal, true);
    text = scan_exponent(text, &decimal);
    *value = negative ? -to_double(decimal) : to_double(decimal);
    return text;
}
