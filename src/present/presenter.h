/* Brings the outputs of a seat up to date with a canvas, and repaints only what has changed. */
#ifndef FBS_PRESENT_PRESENTER_H
#define FBS_PRESENT_PRESENTER_H

#include <fbscene/canvas.h>

#include "display/seat.h"
#include "render/damage.h"

/* Zeroed, it has shown nothing. */
struct fbs_presenter {
    struct fbs_history history; /* its own, since canvases may take turns, or serve two displays */
    struct fbs_box size;        /* of the picture in the history */
    /* For outputs of other sizes than the canvas: its pixels, and a canvas that scales them. */
    struct fbs_image *image;
    struct fbs_canvas *scalers[FBS_MAX_OUTPUTS];
};

/*
 * An output that is flipping is left stale. Errors: those of fbs_canvas_render() and
 * fbs_seat_present().
 */
enum fbs_status fbs_presenter_show(struct fbs_presenter *presenter, struct fbs_seat *seat,
                                   struct fbs_canvas *canvas);

void fbs_presenter_finish(struct fbs_presenter *presenter);

#endif
