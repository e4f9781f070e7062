/* Affine transforms. */
#ifndef FBS_GEOMETRY_MATRIX_H
#define FBS_GEOMETRY_MATRIX_H

#include "geometry/vector.h"

#define FBS_IDENTITY ((struct fbs_matrix){1, 0, 0, 1, 0, 0})

static inline struct fbs_point fbs_map_vector(const struct fbs_matrix *m, struct fbs_point v)
{
    return (struct fbs_point){m->a * v.x + m->c * v.y, m->b * v.x + m->d * v.y};
}

static inline struct fbs_point fbs_map_point(const struct fbs_matrix *m, struct fbs_point p)
{
    return fbs_add(fbs_map_vector(m, p), (struct fbs_point){m->e, m->f});
}

/* Points go through `first`, then `second`. */
static inline struct fbs_matrix fbs_matrix_chain(const struct fbs_matrix *first,
                                                 const struct fbs_matrix *second)
{
    struct fbs_point x = fbs_map_vector(second, (struct fbs_point){first->a, first->b});
    struct fbs_point y = fbs_map_vector(second, (struct fbs_point){first->c, first->d});
    struct fbs_point origin = fbs_map_point(second, (struct fbs_point){first->e, first->f});

    return (struct fbs_matrix){x.x, x.y, y.x, y.y, origin.x, origin.y};
}

static inline double fbs_matrix_determinant(const struct fbs_matrix *m)
{
    return m->a * m->d - m->b * m->c;
}

/* The determinant must not be zero. */
static inline struct fbs_matrix fbs_matrix_invert(const struct fbs_matrix *m)
{
    double scale = fbs_matrix_determinant(m);
    struct fbs_matrix inverse = {m->d / scale, -m->b / scale, -m->c / scale, m->a / scale, 0, 0};
    struct fbs_point origin = fbs_map_vector(&inverse, (struct fbs_point){-m->e, -m->f});

    inverse.e = origin.x;
    inverse.f = origin.y;
    return inverse;
}

/* The most that any length is multiplied by: the larger singular value. */
static inline double fbs_matrix_stretch(const struct fbs_matrix *m)
{
    return (fbs_length((struct fbs_point){m->a + m->d, m->b - m->c}) +
            fbs_length((struct fbs_point){m->a - m->d, m->b + m->c})) /
           2;
}

/* Whether upright boxes stay upright. */
static inline bool fbs_matrix_keeps_axes(const struct fbs_matrix *m)
{
    return (m->b == 0 && m->c == 0) || (m->a == 0 && m->d == 0);
}

/* Whether it only moves by whole units. */
static inline bool fbs_matrix_keeps_pixels(const struct fbs_matrix *m)
{
    return m->a == 1 && m->b == 0 && m->c == 0 && m->d == 1 && m->e == floor(m->e) &&
           m->f == floor(m->f);
}

/* Whether circles stay circles. */
static inline bool fbs_matrix_keeps_circles(const struct fbs_matrix *m)
{
    return (m->a == m->d && m->b == -m->c) || (m->a == -m->d && m->b == m->c);
}

#endif
