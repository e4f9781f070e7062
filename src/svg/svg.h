/*
 * SVG pictures. A file is imported once into a tree of shapes, which is then drawn through a canvas
 * as often as needed. Importing opens no other file than the default font. One thread at a time may
 * use a picture.
 */
#ifndef FBS_SVG_SVG_H
#define FBS_SVG_SVG_H

#include <fbscene/canvas.h>

#include "base/cancel.h"

struct fbs_svg;

/* Whether the file starts as markup or as a gzip stream does. False if it cannot be read. */
bool fbs_svg_suits_file(const char *path);

/*
 * Imports SVG or SVGZ. `cancel` may be NULL. The caller destroys the picture.
 * Errors: SYNTAX, LIMIT, UNSUPPORTED (no expat or zlib), MEMORY, INTERRUPTED.
 */
enum fbs_status fbs_svg_parse(const char *bytes, size_t size, struct fbs_cancel_check *cancel,
                              struct fbs_svg **svg);

/* The same from a file, which the message names. It can also fail with IO. */
enum fbs_status fbs_svg_load(const char *path, struct fbs_cancel_check *cancel,
                             struct fbs_svg **svg);

/* `svg` may be NULL. */
void fbs_svg_destroy(struct fbs_svg *svg);

/* Its own size in CSS pixels. Each side is over 0, and at most 1e9. */
struct fbs_point fbs_svg_size(const struct fbs_svg *svg);

/* About how much memory it holds. */
size_t fbs_svg_bytes(const struct fbs_svg *svg);

/* What the file has that is not drawn, as a list for a warning; "" if there is nothing. */
const char *fbs_svg_skipped(const struct fbs_svg *svg);

/*
 * Stretches it over `place`. Of the style, `fill` is currentColor and the default fill, or black if
 * there is none, and `crisp` applies to every shape. Errors: LIMIT, MEMORY, INTERRUPTED.
 */
enum fbs_status fbs_svg_draw(struct fbs_svg *svg, struct fbs_canvas *canvas,
                             const struct fbs_rect *place, const struct fbs_style *style);

/* Renders it at its own size, rounded up. The caller releases the image. Errors: LIMIT, MEMORY. */
enum fbs_status fbs_svg_rasterize(struct fbs_svg *svg, struct fbs_image **image);

#endif
