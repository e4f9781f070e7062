/* What the commands and the daemon may ask of a scene, beyond the public API. */
#ifndef FBS_SCENE_SCENE_H
#define FBS_SCENE_SCENE_H

#include <fbscene/scene.h>

#include "scene/motion.h"
#include "scene/origin.h"
#include "scene/trigger.h"

/*
 * As fbs_scene_load(): after a failure the status and the message are the first error's. Of a large
 * image it reads only the size, so go on with fbs_scene_load_images() of scene/loading.h.
 */
enum fbs_status fbs_scene_read(const struct fbs_scene_source *source, struct fbs_scene **scene);

/*
 * The paths of the files that were read, or that a drawing failed to read, counting from 0; NULL
 * after the last. They are good until the scene is next drawn or changed.
 */
const char *fbs_scene_file(const struct fbs_scene *scene, size_t index);

/* Changes when a drawing changes that list, as it can where an image's name inserts a value. */
uint64_t fbs_scene_files_version(const struct fbs_scene *scene);

/*
 * Adds statements, which see the names and the style that the scene ends with. A failure adds
 * nothing. `name` is as for fbs_scene_parse(). `cancel` may be NULL.
 */
enum fbs_status fbs_scene_append(struct fbs_scene *scene, const char *text, const char *name,
                                 struct fbs_cancel_check *cancel);

/* Drops all that was appended or, if `only_last`, undoes the latest append that succeeded. */
void fbs_scene_drop_appended(struct fbs_scene *scene, bool only_last);

struct fbs_setting {
    const char *name, *value;
};

/* As fbs_scene_set() for each, but a failure changes nothing. */
enum fbs_status fbs_scene_set_all(struct fbs_scene *scene, const struct fbs_setting *settings,
                                  size_t count);

/* Has each image file checked for a change when it is next drawn, as setting a variable does. */
void fbs_scene_recheck_images(struct fbs_scene *scene);

/* A change to variables, which is made in this order, and whole or not at all. */
struct fbs_update {
    const struct fbs_trigger *trigger; /* an event, for the sets of its handlers; or NULL */
    const char *json;                  /* UTF-8: an object whose keys name variables; or NULL */
    const char *json_name;             /* for messages */
    const struct fbs_setting *settings;
    size_t count;
    bool starting; /* the values do not ease, even if the scene has been drawn */
    bool push;     /* each of the settings is an item to add to a list */
};

/*
 * Once the values are in place `approve`, unless it is NULL, is called, and its failure undoes
 * them. An event that sets nothing needs no approval. It leaves fbs_scene_recheck_images() to the
 * caller. Errors: ARGUMENT, LIMIT, UNSUPPORTED, MEMORY; for an event, those of fbs_scene_draw().
 */
enum fbs_status fbs_scene_update(struct fbs_scene *scene, const struct fbs_update *update,
                                 enum fbs_status (*approve)(void *context), void *context);

bool fbs_scene_has_variable(const struct fbs_scene *scene, const char *name);
bool fbs_scene_was_set(const struct fbs_scene *scene, const char *name);

/* Fails as setting it would, and changes nothing. */
enum fbs_status fbs_scene_check_setting(const struct fbs_scene *scene,
                                        const struct fbs_setting *setting);

/* Visits each variable that has been set, until a visit fails. Errors: those, and MEMORY. */
typedef enum fbs_status fbs_setting_visitor(void *context, const struct fbs_setting *setting);
enum fbs_status fbs_scene_each_setting(const struct fbs_scene *scene, fbs_setting_visitor *visit,
                                       void *context);

/* Counts from 0 in the order of declaration; SIZE_MAX if there is none of that name. */
size_t fbs_scene_variable_index(const struct fbs_scene *scene, const char *name, size_t length);

/* A variable as text that fbs_scene_set() accepts, for the caller to free(). Errors: as there. */
enum fbs_status fbs_scene_get(const struct fbs_scene *scene, const char *name, char **value);

/*
 * For a reload: takes over each value that was set in `old`, with its age, where `scene` has a
 * variable of that name and type; records go by the names of their fields. Set the time of both
 * first. Errors: LIMIT, MEMORY.
 */
enum fbs_status fbs_scene_inherit(struct fbs_scene *scene, const struct fbs_scene *old);

/* As fbs_scene_draw(), but it adds to the canvas's picture. The scene must set no background. */
enum fbs_status fbs_scene_draw_over(struct fbs_scene *scene, struct fbs_canvas *canvas);

/* Moves the date and time that drawings read by so many seconds, unless they are fixed. */
void fbs_scene_shift_clock(struct fbs_scene *scene, double seconds);

/* What the latest fbs_scene_draw() depended on. A branch that was not taken does not count. */
enum fbs_motion fbs_scene_motion(const struct fbs_scene *scene);

/*
 * From now on it runs both sides of each `if`, and each loop at least once. Each `?:` gives its
 * first value, or else its second.
 */
void fbs_scene_take_every_branch(struct fbs_scene *scene, bool first_choices);

#endif
