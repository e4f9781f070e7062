/* The operators and functions of expressions. Each gives the same bits on every machine. */
#ifndef FBS_SCENE_FUNCTIONS_H
#define FBS_SCENE_FUNCTIONS_H

enum fbs_function {
    FBS_FN_COPY,
    FBS_FN_ADD,
    FBS_FN_SUBTRACT,
    FBS_FN_MULTIPLY,
    FBS_FN_DIVIDE,
    FBS_FN_MODULO,
    FBS_FN_NEGATE,
    FBS_FN_NOT,
    FBS_FN_TRUTH,
    FBS_FN_EQUAL,
    FBS_FN_UNEQUAL,
    FBS_FN_LESS,
    FBS_FN_LESS_OR_EQUAL,
    FBS_FN_GREATER,
    FBS_FN_GREATER_OR_EQUAL,
    FBS_FN_MIN,
    FBS_FN_MAX,
    FBS_FN_CLAMP,
    FBS_FN_ABS,
    FBS_FN_FLOOR,
    FBS_FN_CEIL,
    FBS_FN_ROUND,
    FBS_FN_SQRT,
    FBS_FN_MIX,
    FBS_FN_EASE,
    FBS_FN_RGB,
    FBS_FN_WITH_ALPHA,
    FBS_FN_FIRST_SLOW,
    FBS_FN_MIX_COLORS = FBS_FN_FIRST_SLOW,
    FBS_FN_HSL,
    FBS_FN_POW,
    FBS_FN_SIN,
    FBS_FN_COS,
    FBS_FN_TAN,
    FBS_FN_ASIN,
    FBS_FN_ACOS,
    FBS_FN_ATAN,
    FBS_FN_ATAN2,
};

/* Arguments that the function does not take are 0. What has no answer is NaN, colours included. */
double fbs_compute(enum fbs_function function, double a, double b, double c);

/* How many evaluation steps that costs, beyond the one of any instruction. */
int fbs_extra_steps(enum fbs_function function, double a, double b);

#endif
