/* Ulichney's void-and-cluster method, in integers, on a tile whose opposite edges meet. */
#include "pixel/blue_noise.h"

#include <pthread.h>
#include <stdbool.h>
#include <stdlib.h>

#define SIDE FBS_BLUE_NOISE_SIDE
#define AREA (SIDE * SIDE)
#define FIRST_DOTS (AREA / 10)
#define RADIUS 7

struct pattern {
    bool has_dot[AREA];
    int32_t density[AREA]; /* the dots, blurred */
};

static uint8_t tile[AREA];

static void set_dot(struct pattern *pattern, int at, bool present)
{
    /* A Gaussian with a deviation of 1.7 pixels. The square of its sum fits in 31 bits. */
    static const int32_t weights[RADIUS + 1] = {8192, 6891, 4101, 1726, 514, 108, 16, 2};

    pattern->has_dot[at] = present;
    for (int dy = -RADIUS; dy <= RADIUS; dy++) {
        for (int dx = -RADIUS; dx <= RADIUS; dx++) {
            int x = (at + SIDE + dx) % SIDE, y = (at / SIDE + SIDE + dy) % SIDE;
            int32_t weight = weights[abs(dx)] * weights[abs(dy)];

            pattern->density[y * SIDE + x] += present ? weight : -weight;
        }
    }
}

/* Takes away the dot where the density is highest, or adds one where it is lowest. Says where. */
static int change_dot(struct pattern *pattern, bool add)
{
    int32_t least = INT32_MAX;
    int best = 0;

    for (int at = 0; at < AREA; at++) {
        int32_t cost = add ? pattern->density[at] : -pattern->density[at];

        if (cost < least && pattern->has_dot[at] != add) {
            least = cost;
            best = at;
        }
    }
    set_dot(pattern, best, add);
    return best;
}

static int next_random(uint32_t *state)
{
    *state = *state * 1664525 + 1013904223;
    return (int)(*state >> 16);
}

/* Random dots, which are then moved from clusters to voids until none moves. */
static void scatter_dots(struct pattern *pattern)
{
    uint32_t state = 1;

    /* This breaks ties between places that have no dot near. */
    for (int at = 0; at < AREA; at++)
        pattern->density[at] = next_random(&state) % 256;
    for (int dots = 0; dots < FIRST_DOTS;) {
        int at = next_random(&state) % AREA;

        if (!pattern->has_dot[at]) {
            set_dot(pattern, at, true);
            dots++;
        }
    }
    for (bool moved = true; moved;) {
        int from = change_dot(pattern, false);

        moved = change_dot(pattern, true) != from;
    }
}

static void make_tile(void)
{
    struct pattern fuller = {0};

    scatter_dots(&fuller);

    struct pattern emptier = fuller;

    for (int rank = FIRST_DOTS - 1; rank >= 0; rank--)
        tile[change_dot(&emptier, false)] = (uint8_t)(rank * 255 / AREA);
    for (int rank = FIRST_DOTS; rank < AREA; rank++)
        tile[change_dot(&fuller, true)] = (uint8_t)(rank * 255 / AREA);
}

const uint8_t *fbs_blue_noise(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;

    pthread_once(&once, make_tile);
    return tile;
}
