#include "scene/functions.h"

#include "base/color.h"
#include "scene/value.h"

#define LN_2 0.693147180559945309417

/* 2 to this power is infinite, and to its negative is zero. */
#define BEYOND_EXPONENTS 1100

#define SLOW_STEPS 3

/* Far more than an angle that grows with time reaches in years. */
#define HUGE_QUOTIENT 1e13
#define HUGE_QUOTIENT_STEPS 200

/* For a positive, finite x. */
static double binary_logarithm(double x)
{
    int exponent;
    double mantissa = frexp(x, &exponent), sum = 0;

    if (mantissa < 0.7) {
        mantissa *= 2;
        exponent--;
    }

    /* ln m = 2 artanh((m - 1) / (m + 1)), and that ratio is now within 0.18 of zero. */
    double ratio = (mantissa - 1) / (mantissa + 1);

    for (int power = 21; power > 0; power -= 2)
        sum = 1.0 / power + ratio * ratio * sum;
    return exponent + 2 * ratio * sum / LN_2;
}

static double binary_exponential(double x)
{
    x = fbs_clamp(x, -BEYOND_EXPONENTS, BEYOND_EXPONENTS);

    int whole = fbs_round(x);
    double rest = (x - whole) * LN_2, sum = 1;

    for (int term = 14; term > 0; term--)
        sum = 1 + rest / term * sum;
    return ldexp(sum, whole);
}

/* By squaring, which is exact whenever the result fits. */
static double whole_power(double base, int exponent)
{
    double result = 1;

    for (int bits = exponent < 0 ? -exponent : exponent; bits; bits >>= 1) {
        if (bits & 1)
            result *= base;
        base *= base;
    }
    return exponent < 0 ? 1 / result : result;
}

static double power(double base, double exponent)
{
    bool whole = exponent == floor(exponent);

    if (whole && fabs(exponent) <= BEYOND_EXPONENTS)
        return whole_power(base, (int)exponent);
    if (isnan(base) || isnan(exponent) || (base < 0 && !whole))
        return NAN;
    if (exponent == 0.5)
        return sqrt(base);
    if (base == 0 || isinf(base))
        return (base == 0) == (exponent > 0) ? 0 : INFINITY;

    double size = fabs(base) == 1 ? 1 : binary_exponential(exponent * binary_logarithm(fabs(base)));

    return base < 0 && fabs(fmod(exponent, 2)) == 1 ? -size : size;
}

/* The result has the divisor's sign, so that it cycles evenly through zero. */
static double modulo(double dividend, double divisor)
{
    /* The usual case, a counter modulo a count, is several times faster in integers. */
    if (dividend >= 0 && dividend < INT32_MAX && divisor >= 1 && divisor < INT32_MAX &&
        dividend == (int)dividend && divisor == (int)divisor)
        return (int)dividend % (int)divisor;

    double rest = fmod(dividend, divisor);

    return rest != 0 && (rest < 0) != (divisor < 0) ? rest + divisor : rest;
}

/* These two pass NaN on, from either side. */
static double least(double a, double b)
{
    return isnan(a) ? a : fbs_fmin(a, b);
}

static double greatest(double a, double b)
{
    return isnan(a) ? a : fbs_fmax(a, b);
}

static double mix(double from, double to, double share)
{
    return share == 1 ? to : from + (to - from) * share;
}

static double ease(double x)
{
    x = least(greatest(x, 0), 1);
    return x * x * (3 - 2 * x);
}

static double angle(double x, double y)
{
    return isnan(x) || isnan(y) ? NAN : fbs_angle(x, y);
}

static double tangent(double degrees)
{
    struct fbs_point direction = fbs_direction(degrees);

    return direction.y / direction.x;
}

static fbs_color channel(double value, int shift)
{
    return (fbs_color)fbs_round(fbs_clamp(value, 0, 255)) << shift;
}

static double rgb(double red, double green, double blue)
{
    if (isnan(red) || isnan(green) || isnan(blue))
        return NAN;
    return FBS_OPAQUE | channel(red, 16) | channel(green, 8) | channel(blue, 0);
}

static double with_alpha(double color, double alpha)
{
    if (isnan(color) || isnan(alpha))
        return NAN;
    return (fbs_color_of(color) & ~FBS_OPAQUE) | channel(255 * alpha, 24);
}

static double hsl(double hue, double saturation, double lightness)
{
    static const double phases[3] = {0, 8, 4};
    double level[3];

    if (!isfinite(hue) || isnan(saturation) || isnan(lightness))
        return NAN;
    hue = modulo(hue, 360) / 30;
    lightness = fbs_clamp(lightness, 0, 1);

    double reach = fbs_clamp(saturation, 0, 1) * fbs_fmin(lightness, 1 - lightness);

    for (int i = 0; i < 3; i++) {
        double turn = phases[i] + hue >= 12 ? phases[i] + hue - 12 : phases[i] + hue;

        level[i] = 255 * (lightness - reach * fbs_clamp(fbs_fmin(turn - 3, 9 - turn), -1, 1));
    }
    return rgb(level[0], level[1], level[2]);
}

static double mix_colors(double from, double to, double share)
{
    if (isnan(from) || isnan(to) || isnan(share))
        return NAN;

    /* Towards `none` a colour only fades; it does not darken too. */
    fbs_color a = fbs_color_of(from < 0 ? with_alpha(to, 0) : from);
    fbs_color b = fbs_color_of(to < 0 ? with_alpha(from, 0) : to), color = 0;

    share = fbs_clamp(share, 0, 1);
    for (int shift = 0; shift < 32; shift += 8)
        color |= channel(mix(a >> shift & 255, b >> shift & 255, share), shift);
    return color;
}

int fbs_extra_steps(enum fbs_function function, double a, double b)
{
    if (function < FBS_FN_FIRST_SLOW && function != FBS_FN_MODULO)
        return 0;

    /* Periodic functions and powers take a remainder too, which costs an iteration for each bit. */
    bool huge = function == FBS_FN_MODULO ? fabs(a) > HUGE_QUOTIENT * fabs(b)
                                          : fabs(a) + fabs(b) > HUGE_QUOTIENT;

    return huge ? HUGE_QUOTIENT_STEPS : function == FBS_FN_MODULO ? 0 : SLOW_STEPS;
}

double fbs_compute(enum fbs_function function, double a, double b, double c)
{
    /* clang-format off */
    switch (function) {
    case FBS_FN_COPY:             return a;
    case FBS_FN_ADD:              return a + b;
    case FBS_FN_SUBTRACT:         return a - b;
    case FBS_FN_MULTIPLY:         return a * b;
    case FBS_FN_DIVIDE:           return a / b;
    case FBS_FN_MODULO:           return modulo(a, b);
    case FBS_FN_NEGATE:           return 0 - a;
    case FBS_FN_NOT:              return !fbs_is_true(a);
    case FBS_FN_TRUTH:            return fbs_is_true(a);
    case FBS_FN_EQUAL:            return a == b;
    case FBS_FN_UNEQUAL:          return a != b;
    case FBS_FN_LESS:             return a < b;
    case FBS_FN_LESS_OR_EQUAL:    return a <= b;
    case FBS_FN_GREATER:          return a > b;
    case FBS_FN_GREATER_OR_EQUAL: return a >= b;
    case FBS_FN_MIN:              return least(a, b);
    case FBS_FN_MAX:              return greatest(a, b);
    case FBS_FN_CLAMP:            return least(greatest(a, b), c);
    case FBS_FN_ABS:              return fabs(a);
    case FBS_FN_FLOOR:            return floor(a);
    case FBS_FN_CEIL:             return ceil(a);
    case FBS_FN_ROUND:            return floor(a + 0.5);
    case FBS_FN_SQRT:             return sqrt(a);
    case FBS_FN_MIX:              return mix(a, b, c);
    case FBS_FN_EASE:             return ease(a);
    case FBS_FN_RGB:              return rgb(a, b, c);
    case FBS_FN_WITH_ALPHA:       return with_alpha(a, b);
    case FBS_FN_MIX_COLORS:       return mix_colors(a, b, c);
    case FBS_FN_HSL:              return hsl(a, b, c);
    case FBS_FN_POW:              return power(a, b);
    case FBS_FN_SIN:              return fbs_direction(a).y;
    case FBS_FN_COS:              return fbs_direction(a).x;
    case FBS_FN_TAN:              return tangent(a);
    case FBS_FN_ASIN:             return angle(sqrt((1 - a) * (1 + a)), a);
    case FBS_FN_ACOS:             return angle(a, sqrt((1 - a) * (1 + a)));
    case FBS_FN_ATAN:             return angle(1, a);
    case FBS_FN_ATAN2:            return angle(b, a);
    }
    /* clang-format on */
    return NAN;
}
