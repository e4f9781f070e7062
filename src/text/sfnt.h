/* The directory of tables that TrueType and OpenType files start with. */
#ifndef FBS_TEXT_SFNT_H
#define FBS_TEXT_SFNT_H

#include "base/error.h"

/*
 * SYNTAX unless every table of the file's first font lies within it. FreeType and HarfBuzz pass
 * over those that do not, so a file that was cut short would lose its kerning or widths unnoticed.
 */
enum fbs_status fbs_sfnt_check(const uint8_t *file, size_t size);

#endif
