/* Decimal numbers, read the same way in every locale and by every C library. */
#ifndef FBS_BASE_NUMBER_H
#define FBS_BASE_NUMBER_H

/*
 * Reads the longest number at `text`, such as 12, -.5 or 1e3, and returns where it ends, or NULL if
 * there is none. The text must end in a character that is not part of a number, NUL for one.
 * Up to 15 digits and 22 decimal places are rounded correctly; too large a number is infinite.
 */
const char *fbs_scan_number(const char *text, double *value);

#endif
