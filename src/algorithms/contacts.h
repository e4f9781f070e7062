/* Where edges meet, decided exactly. Coordinates are whole and within 1e9, so 64 bits suffice. */
#ifndef FBS_ALGORITHMS_CONTACTS_H
#define FBS_ALGORITHMS_CONTACTS_H

#include <fbscene/base.h>

struct fbs_exact {
    int64_t x, y;
};

/* It has its start but not its end, so that a polygon's corner is on one edge only. */
struct fbs_exact_edge {
    struct fbs_exact start, step;
};

/* 0 <= part < whole */
struct fbs_fraction {
    int64_t part, whole;
};

/* How far along each of two edges a common point is. */
struct fbs_meeting {
    struct fbs_fraction along[2];
};

static inline struct fbs_exact fbs_exact_subtract(struct fbs_exact a, struct fbs_exact b)
{
    return (struct fbs_exact){a.x - b.x, a.y - b.y};
}

static inline int64_t fbs_exact_cross(struct fbs_exact a, struct fbs_exact b)
{
    return a.x * b.y - a.y * b.x;
}

/*
 * Finds where two edges cross, or one starts on the other, and returns the number of such points.
 */
int fbs_find_meetings(struct fbs_exact_edge a, struct fbs_exact_edge b,
                      struct fbs_meeting meetings[2]);

/* Negative, zero or positive, as for qsort(). */
int fbs_compare_fractions(struct fbs_fraction a, struct fbs_fraction b);

/* Whether turning clockwise from `start` reaches the direction `a` strictly before `b`. */
bool fbs_comes_before(struct fbs_exact start, struct fbs_exact a, struct fbs_exact b);

#endif
