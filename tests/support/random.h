/*
 * Seeded random numbers. Each round of a test has a seed of its own, so it can be replayed alone.
 * FBSCENE_TEST_SEED is the first seed (1), and FBSCENE_TEST_ROUNDS multiplies the rounds (1).
 */
#ifndef TESTS_SUPPORT_RANDOM_H
#define TESTS_SUPPORT_RANDOM_H

#include <fbscene/base.h>

#define FOR_EACH_SEED(rounds) for (long round_ = 0; random_start_round(round_, rounds); round_++)

/* Seeds round `round`, counted from 0. False once there have been enough. */
bool random_start_round(long round, long rounds);

/* The seed of the current round. */
unsigned long random_seed(void);

/* Replaces the generator's whole state, and returns the old one. */
uint64_t random_swap_state(uint64_t state);

uint32_t random_bits(void);
bool random_one_in(int chances);

/* Both ends are included. */
int random_int(int low, int high);

/* A multiple of 1/grid. Coarse grids make ties and coincidences common. */
double random_on_grid(double low, double high, int grid);

double random_real(double low, double high);

/* Spread evenly over the orders of magnitude; `low` is positive. */
double random_magnitude(double low, double high);

fbs_color random_opaque(void);

/* Of any alpha, with the two extremes more likely than the rest. */
fbs_color random_color(void);

#endif
