/*
 * The small grammars of SVG and CSS values. A `take` function moves `*at` past what it reads, and
 * leaves it alone if that is not there. A `parse` function wants the whole text, which may be NULL,
 * and leaves its result alone if that is missing or wrong. Keywords match in any case.
 */
#ifndef FBS_SVG_VALUES_H
#define FBS_SVG_VALUES_H

#include "svg/tree.h"

enum fbs_svg_unit { UNIT_USER, UNIT_PERCENT, UNIT_EM };

struct fbs_svg_length {
    double number;
    enum fbs_svg_unit unit;
};

static inline bool fbs_svg_is_blank(char c)
{
    return c == ' ' || (c >= '\t' && c <= '\r');
}

static inline char fbs_svg_lower(char c)
{
    return c >= 'A' && c <= 'Z' ? (char)(c + 'a' - 'A') : c;
}

static inline const char *fbs_svg_skip_blanks(const char *text)
{
    while (fbs_svg_is_blank(*text))
        text++;
    return text;
}

static inline bool fbs_svg_is_end(const char *text)
{
    return !*fbs_svg_skip_blanks(text);
}

/* Passes blanks, and at most one comma among them. */
void fbs_svg_take_separator(const char **at);

/* `word` is in lower case. */
bool fbs_svg_take(const char **at, const char *word);

/* These pass the blanks before the value. Numbers are finite, and angles are in degrees. */
bool fbs_svg_take_number(const char **at, double *number);
bool fbs_svg_take_length(const char **at, struct fbs_svg_length *length);
bool fbs_svg_take_angle(const char **at, double *degrees);
bool fbs_svg_take_fraction(const char **at, double *fraction); /* a number or a percentage */
bool fbs_svg_take_url(const char **at);

/* The place of a whole word among `words`, which blanks separate; or -1. */
int fbs_svg_take_keyword(const char **at, const char *words);
int fbs_svg_parse_keyword(const char *text, const char *words);

bool fbs_svg_parse_length(const char *text, struct fbs_svg_length *length);
bool fbs_svg_parse_transform(const char *text, struct fbs_matrix *matrix);

/* How many there are; or -1 if there are over `most`, or anything else. */
int fbs_svg_parse_numbers(const char *text, double *numbers, int most);

/* A side of the box may be 0, which hides the content. */
bool fbs_svg_parse_view_box(const char *text, struct fbs_rect *box);

/* The map that fits `box` to a viewport of `size` at the origin, as preserveAspectRatio says. */
struct fbs_matrix fbs_svg_fit(struct fbs_rect box, const char *aspect, struct fbs_point size);

#endif
