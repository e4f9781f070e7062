#include "support/random.h"

#include <math.h>
#include <stdlib.h>

static unsigned long seed;
static uint64_t counter;

static double setting(const char *name)
{
    const char *text = getenv(name);
    double value = text ? strtod(text, NULL) : 0;

    return value > 0 ? value : 1;
}

bool random_start_round(long round, long rounds)
{
    seed = (unsigned long)setting("FBSCENE_TEST_SEED") + round;
    counter = (uint64_t)seed << 32;
    return (double)round < (double)rounds * setting("FBSCENE_TEST_ROUNDS");
}

unsigned long random_seed(void)
{
    return seed;
}

uint64_t random_swap_state(uint64_t state)
{
    uint64_t old = counter;

    counter = state;
    return old;
}

/* SplitMix64. */
uint32_t random_bits(void)
{
    uint64_t bits = counter += 0x9e3779b97f4a7c15;

    bits = (bits ^ bits >> 30) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ bits >> 27) * 0x94d049bb133111eb;
    return (uint32_t)((bits ^ bits >> 31) >> 32);
}

bool random_one_in(int chances)
{
    return random_int(1, chances) == 1;
}

int random_int(int low, int high)
{
    return (int)(low + (int64_t)(random_bits() % (uint64_t)((int64_t)high - low + 1)));
}

double random_on_grid(double low, double high, int grid)
{
    return round(random_real(low, high) * grid) / grid;
}

double random_real(double low, double high)
{
    return low + (high - low) * (random_bits() / 0x1p32);
}

double random_magnitude(double low, double high)
{
    return exp(random_real(log(low), log(high)));
}

fbs_color random_opaque(void)
{
    return random_bits() | 0xff000000;
}

fbs_color random_color(void)
{
    if (random_one_in(4))
        return random_opaque();
    return random_bits() & (random_one_in(16) ? 0x00ffffff : 0xffffffff);
}
