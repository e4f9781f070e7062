/* The types of the scene language, and how a double holds a value of each. */
#ifndef FBS_SCENE_VALUE_H
#define FBS_SCENE_VALUE_H

#include "base/math.h"

/* Each type is held in a double. */
enum fbs_type {
    FBS_TYPE_NUMBER,
    FBS_TYPE_COLOR,  /* an fbs_color, or FBS_NO_COLOR */
    FBS_TYPE_PAINT,  /* the same, or FBS_FIRST_SHADER less the index of a shader */
    FBS_TYPE_STRING, /* the index of a string */
    FBS_TYPE_BROKEN, /* of a name whose declaration failed, so that its uses are not reported too */
    /* From here on, a list or record (scene/schema.h): the index of its data. */
    FBS_TYPE_FIRST_COMPOUND,
    FBS_TYPE_LAST = UINT16_MAX,
};

static inline bool fbs_is_compound(enum fbs_type type)
{
    return type >= FBS_TYPE_FIRST_COMPOUND;
}

#define FBS_NO_COLOR (-1.0)
#define FBS_FIRST_SHADER (-2.0)

/* A value while the scene is being read: a constant, or the slot in which it will be. */
struct fbs_value {
    double constant;
    const char *at; /* where it is written */
    uint32_t slot;
    uint16_t type;
    bool literal;
    bool variable;
};

/* `none` is transparent. */
static inline fbs_color fbs_color_of(double value)
{
    return value >= 0 ? (fbs_color)value : 0;
}

/* NaN is false. */
static inline bool fbs_is_true(double value)
{
    return fabs(value) > 0;
}

#endif
