/*
 * Picture files, fonts and text. No function keeps a pointer that it is given, and one that fails
 * sets its result to NULL.
 */
#ifndef FBSCENE_MEDIA_H
#define FBSCENE_MEDIA_H

#include <fbscene/paint.h>
#include <fbscene/shape.h>
#include <fbscene/surface.h>

/*
 * Reads a regular file that holds a PNG, JPEG, WebP, GIF, BMP, PPM or PGM, whatever its name. It is
 * turned upright, and converted to sRGB from any ICC profile; an animation gives its still picture.
 * A fault that need not harm the picture is only a warning, as is a profile that cannot be used.
 * The caller ends with fbs_image_release().
 * Errors: IO; SYNTAX (damaged, or of another type); LIMIT (over FBS_MAX_IMAGE_PIXELS, which is
 * checked before decoding, or a JPEG of over 100 scans or 65,500 pixels a side); UNSUPPORTED (a
 * build without the format's library); MEMORY.
 */
FBS_API enum fbs_status fbs_image_load(const char *path, struct fbs_image **image);

/*
 * Writes the surface's pixels as they are stored, so with any rotation applied. The end of `path`
 * picks the type: ".png", which keeps alpha; ".ppm" or ".bmp", over black; ".pgm", its luma;
 * ".pbm", its luma cut at one half; or ".raw", the bytes of each row without padding.
 *
 * A file is replaced whole or not at all, by a new one in its folder. Symbolic links are followed.
 * The mode, group and owner are kept where the caller may set them; other hard links and extended
 * attributes are not. A pipe or a device is written directly, as PNG if its name does not say.
 * As with any write, a closed pipe raises SIGPIPE, and a limit on file size SIGXFSZ.
 * Errors: ARGUMENT (another ending); UNSUPPORTED (PNG in a build without libpng); IO; MEMORY.
 */
FBS_API enum fbs_status fbs_surface_save(const struct fbs_surface *surface, const char *path);

#define FBS_MAX_TEXT_BYTES 65536

/* A font keeps the glyphs that it has traced, so only one thread may use it at a time. */
struct fbs_font;

/*
 * Reads a TrueType or OpenType font from a regular file or, if `path` is NULL, makes the built-in
 * one. A collection gives its first font, and a variable font its default style. The file is not
 * needed afterwards. The caller ends with fbs_font_destroy().
 * Errors: IO; SYNTAX (damaged, of another type, or without outlines); LIMIT (over 128 MiB);
 * UNSUPPORTED (a file, in a build without FreeType); MEMORY.
 */
FBS_API enum fbs_status fbs_font_load(const char *path, struct fbs_font **font);

/* `font` may be NULL. Paths that were made with it stay valid. */
FBS_API void fbs_font_destroy(struct fbs_font *font);

/*
 * 0 if the font's paths are to be filled, by the nonzero rule. Otherwise, as for the built-in one,
 * they are to be stroked with round caps and joins, and this is the width in ems: multiply it by
 * the layout's size. It cannot fail.
 */
FBS_API double fbs_font_pen_width(const struct fbs_font *font);

enum fbs_align { FBS_ALIGN_LEFT, FBS_ALIGN_CENTER, FBS_ALIGN_RIGHT };
enum fbs_valign { FBS_VALIGN_BASELINE, FBS_VALIGN_TOP, FBS_VALIGN_MIDDLE, FBS_VALIGN_BOTTOM };

/* In user units. All but the size may be zero, and only the anchor may be negative. */
struct fbs_text_layout {
    struct fbs_point anchor;
    double size;            /* of the em */
    enum fbs_align align;   /* which part of each line is at the anchor */
    enum fbs_valign valign; /* which part of the whole is; the baseline is the first line's */
    double wrap;            /* if not 0, wider lines are broken */
    double max_width;       /* if not 0, wider lines are cut, and end in an ellipsis */
};

/*
 * Makes one path, in user units, of a UTF-8 string whose lines end at "\n". A tab is a blank, other
 * control characters are dropped, and an invalid byte is U+FFFD. The path may be empty. The caller
 * ends with fbs_path_release().
 * Errors: ARGUMENT (the layout); RANGE (a point that is not finite, or is past 1e9); LIMIT (over
 * FBS_MAX_TEXT_BYTES, 2 million points, or 4,096 characters in a paragraph with right-to-left
 * text); SYNTAX (a damaged glyph); MEMORY.
 */
FBS_API enum fbs_status fbs_font_lay_out(struct fbs_font *font, const char *text,
                                         const struct fbs_text_layout *layout,
                                         struct fbs_path **path);

#endif
