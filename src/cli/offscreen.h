/* A scene with the canvas and the memory that it is drawn into. */
#ifndef FBS_CLI_OFFSCREEN_H
#define FBS_CLI_OFFSCREEN_H

#include <fbscene/scene.h>

#include "cli/drawing.h"

struct fbs_offscreen {
    struct fbs_scene *scene; /* borrowed */
    struct fbs_canvas *canvas;
    struct fbs_surface *surface;
};

/* Finish it even after a failure. */
enum fbs_status fbs_offscreen_init(struct fbs_offscreen *offscreen, struct fbs_scene *scene,
                                   const struct fbs_drawing_options *options);
void fbs_offscreen_finish(struct fbs_offscreen *offscreen);

/* One whole frame: from the parsed scene to every pixel of the surface. */
enum fbs_status fbs_offscreen_draw(struct fbs_offscreen *offscreen);

#endif
