/* Values as text, the same in every locale. */
#ifndef FBS_SCENE_FORMAT_H
#define FBS_SCENE_FORMAT_H

#include <stdbool.h>
#include <stdint.h>

#include "base/error.h"

#define FBS_FORMATTED_SIZE 40
#define FBS_MAX_FORMAT_WIDTH 32
#define FBS_MAX_FORMAT_DECIMALS 15

/* All zeros gives up to 15 digits, which gives back any number as it was typed. */
struct fbs_number_format {
    uint8_t width, decimals;
    bool fixed;     /* exactly `decimals` places */
    bool zero_fill; /* up to `width`, rather than blanks */
};

/*
 * Passes [0][WIDTH][.DECIMALS][f] or [0][WIDTH]d, which `end` or a NUL must follow. `format` starts
 * zeroed. Errors: SYNTAX.
 */
enum fbs_status fbs_scan_format(const char **text, char end, struct fbs_number_format *format);

void fbs_format_number(char text[FBS_FORMATTED_SIZE], double number,
                       struct fbs_number_format format);

/* `value` is a colour or `none`, as a slot holds it. */
void fbs_format_color(char text[FBS_FORMATTED_SIZE], double value);

#endif
