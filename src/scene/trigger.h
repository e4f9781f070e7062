/* The events that a scene's `on` statements wait for, and the presses that pressed() asks about. */
#ifndef FBS_SCENE_TRIGGER_H
#define FBS_SCENE_TRIGGER_H

#include <fbscene/canvas.h>

/* The most fingers and buttons that can hold targets down at once. */
#define FBS_MAX_PRESSES 16

/* In the order of the words that follow `on`. */
enum fbs_trigger_kind { FBS_TRIGGER_TAP, FBS_TRIGGER_KEY };

struct fbs_trigger {
    enum fbs_trigger_kind kind;
    const char *name;         /* of the target or the key */
    struct fbs_canvas *shown; /* the scene is evaluated as for this canvas, which does not change */
};

/* The names of the targets that are held down, with NULL in the gaps. It borrows them. */
struct fbs_presses {
    const char *names[FBS_MAX_PRESSES];
};

#endif
