#include "base/math.h"

/* Taylor series, which reach double precision within 45 degrees of zero. */
static struct fbs_point direction_near_zero(double radians)
{
    /* 1/17!, 1/16!, ... 1/0! */
    static const double terms[] = {1. / 355687428096000,
                                   1. / 20922789888000,
                                   1. / 1307674368000,
                                   1. / 87178291200,
                                   1. / 6227020800,
                                   1. / 479001600,
                                   1. / 39916800,
                                   1. / 3628800,
                                   1. / 362880,
                                   1. / 40320,
                                   1. / 5040,
                                   1. / 720,
                                   1. / 120,
                                   1. / 24,
                                   1. / 6,
                                   1. / 2,
                                   1,
                                   1};
    double square = radians * radians, sine = terms[0], cosine = terms[1];

#pragma GCC unroll 8
    for (int i = 2; i < 18; i += 2) {
        sine = terms[i] - square * sine;
        cosine = terms[i + 1] - square * cosine;
    }
    return (struct fbs_point){cosine, radians * sine};
}

struct fbs_point fbs_direction(double degrees)
{
    if (!isfinite(degrees))
        return (struct fbs_point){NAN, NAN};
    if (fabs(degrees) > 720)
        degrees = fmod(degrees, 360);

    int quarters = fbs_round(degrees / 90);
    double rest = degrees - 90 * quarters;
    struct fbs_point near = direction_near_zero(rest * FBS_RADIANS_PER_DEGREE);

    /* Clock faces and diagonals land on pixel boundaries only if these are exact. */
    if (fabs(rest) == 30)
        near.y = copysign(0.5, rest);
    else if (fabs(rest) == 45)
        near.y = copysign(near.x, rest);

    switch (quarters & 3) {
    case 0:
        return near;
    case 1:
        return (struct fbs_point){0 - near.y, near.x};
    case 2:
        return (struct fbs_point){-near.x, 0 - near.y};
    default:
        return (struct fbs_point){near.y, -near.x};
    }
}

/* In degrees, for a slope of 0 to 1. */
static double arctangent(double slope)
{
    double sum = 0;

    if (slope == 1)
        return 45;
    /* Halving the angle twice brings the slope under 0.2, where twelve terms are enough. */
    slope /= 1 + sqrt(1 + slope * slope);
    slope /= 1 + sqrt(1 + slope * slope);
#pragma GCC unroll 12
    for (int power = 23; power > 0; power -= 2)
        sum = 1.0 / power - slope * slope * sum;
    return 4 * slope * sum / FBS_RADIANS_PER_DEGREE;
}

double fbs_angle(double x, double y)
{
    double run = fabs(x), rise = fabs(y);

    if (run == 0 && rise == 0)
        return 0;

    double angle = rise <= run ? arctangent(rise / run) : 90 - arctangent(run / rise);

    if (x < 0)
        angle = 180 - angle;
    return y < 0 ? -angle : angle;
}
