/*
 * Arithmetic that gives the same bits everywhere. Of the C library's functions, only those that
 * IEEE 754 defines exactly (sqrt, floor, fmod and the like) may decide a pixel.
 */
#ifndef FBS_BASE_MATH_H
#define FBS_BASE_MATH_H

#include <math.h>
#include <stdlib.h>

#include <fbscene/base.h>

#include "base/compiler.h"

#define FBS_RADIANS_PER_DEGREE (3.14159265358979323846 / 180)

/* No coordinate or size may be larger, in user units or in pixels. */
#define FBS_MAX_COORDINATE 1e9

static inline int fbs_min(int a, int b)
{
    return a < b ? a : b;
}

static inline int fbs_max(int a, int b)
{
    return a > b ? a : b;
}

/* Unlike fmin and fmax these are one instruction. They give `b` if either is NaN. */
static inline double fbs_fmin(double a, double b)
{
    return a < b ? a : b;
}

static inline double fbs_fmax(double a, double b)
{
    return a > b ? a : b;
}

/* NaN gives `low`. */
static inline double fbs_clamp(double value, double low, double high)
{
    return fbs_fmin(fbs_fmax(value, low), high);
}

/* For values that fit an int. Baseline x86-64 has no instruction for floor(). */
static inline int fbs_floor(double value)
{
    int whole = (int)value;

    return value >= 0 ? whole : whole - (whole > value);
}

static inline int fbs_ceil(double value)
{
    int whole = (int)value;

    return whole + (whole < value);
}

static inline int fbs_round(double value)
{
    return fbs_floor(value + 0.5);
}

/* The divisor is positive. */
static inline int64_t fbs_floor_divide(int64_t dividend, int64_t divisor)
{
    return dividend / divisor - (dividend % divisor < 0);
}

/* (cos, sin) of an angle in degrees; exact at multiples of 90. */
struct fbs_point fbs_direction(double degrees);

/* The angle of (x, y) in degrees, -180 to 180; exact at multiples of 45, and 0 at the origin. */
double fbs_angle(double x, double y);

#endif
