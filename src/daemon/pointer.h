/* The mouse pointer: an arrow that is drawn over the scene, as the last shapes of a frame. */
#ifndef FBS_DAEMON_POINTER_H
#define FBS_DAEMON_POINTER_H

#include <fbscene/canvas.h>

struct fbs_pointer {
    bool shown;
    int x, y; /* the upright pixel of its tip */
};

/* Draws nothing unless it is shown. It fails as fbs_canvas_draw() does. */
enum fbs_status fbs_pointer_draw(const struct fbs_pointer *pointer, struct fbs_canvas *canvas);

#endif
