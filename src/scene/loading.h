/*
 * When a scene's images are decoded. How much of a large one is needed depends on the output, so
 * the commands say that before the first frame. The daemon has later ones decoded on a thread.
 */
#ifndef FBS_SCENE_LOADING_H
#define FBS_SCENE_LOADING_H

#include <fbscene/scene.h>

#include "base/box.h"
#include "base/cancel.h"
#include "scene/images/background.h"

/*
 * Decodes the constant images that reading has left, as a drawing of that size needs them, with the
 * present values and time. `cancel` may be NULL. Errors: as for fbs_scene_load(), and INTERRUPTED.
 */
enum fbs_status fbs_scene_load_images(struct fbs_scene *scene, struct fbs_box screen,
                                      struct fbs_cancel_check *cancel);

/* Why an image of the latest picture could not be read; or NULL. Good until the next call. */
const char *fbs_scene_image_error(const struct fbs_scene *scene);

/* For a reload: the images that `old` shows stand in until they are read again. Errors: MEMORY. */
enum fbs_status fbs_scene_inherit_images(struct fbs_scene *scene, const struct fbs_scene *old);

/* The scene borrows it, and the functions below need it. NULL abandons any decode. */
void fbs_scene_set_background(struct fbs_scene *scene, const struct fbs_background *background);

/* As fbs_scene_draw(), but it queues what is not in memory, and says what it did without. */
enum fbs_status fbs_scene_draw_without_waiting(struct fbs_scene *scene, struct fbs_canvas *canvas,
                                               enum fbs_image_lack *lack);

/* fbs_scene_load_images() after such a drawing. It only queues, and says whether all are `ready`.
 */
enum fbs_status fbs_scene_queue_images(struct fbs_scene *scene, struct fbs_box screen, bool *ready);

/* How many seconds ahead its images are best queued; 0 if it can need no more of them. */
double fbs_scene_lead_time(const struct fbs_scene *scene);

/* Queues what a drawing of that size will need so many seconds from now, if it can find out. */
void fbs_scene_look_ahead(struct fbs_scene *scene, struct fbs_box screen, double seconds,
                          const struct fbs_cancel_check *cancel);

/* Takes what has been decoded, and starts on the next. Call it after queueing, and on a wake-up. */
void fbs_scene_poll_images(struct fbs_scene *scene);

/* Whether something is queued that was needed by that time of the background's. */
bool fbs_scene_is_loading(const struct fbs_scene *scene, double needed_by);

#endif
