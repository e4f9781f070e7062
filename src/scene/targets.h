/* What a scene knows of input: its targets, and which are pressed. Handlers run in an update. */
#ifndef FBS_SCENE_TARGETS_H
#define FBS_SCENE_TARGETS_H

#include <fbscene/scene.h>

#include "scene/trigger.h"

/* Whether it has a `tap=` or an `on`, evaluated or not. It takes constant time. */
bool fbs_scene_uses_input(const struct fbs_scene *scene);

/* The same for pressed(). */
bool fbs_scene_shows_presses(const struct fbs_scene *scene);

/* The scene reads them whenever it is evaluated. NULL, the default, stands for none. */
void fbs_scene_set_presses(struct fbs_scene *scene, const struct fbs_presses *presses);

/*
 * Finds the topmost target at the pixel that holds `point`, were the scene drawn on `shown` now.
 * `*name` is NULL if there is none, and otherwise the caller's to free(). It costs an evaluation,
 * and leaves the canvas as it is. Errors: as for fbs_scene_draw().
 */
enum fbs_status fbs_scene_find_target(struct fbs_scene *scene, struct fbs_canvas *shown,
                                      struct fbs_point point, char **name);

/* A point of that canvas, in the units of the scene's `size`. */
struct fbs_point fbs_scene_to_units(const struct fbs_scene *scene, const struct fbs_canvas *shown,
                                    struct fbs_point point);

#endif
