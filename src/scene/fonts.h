/* Tells the commands which font files a scene has used. */
#ifndef FBS_SCENE_FONTS_H
#define FBS_SCENE_FONTS_H

#include <fbscene/scene.h>

/* Calls `visit` once for each that is loaded. An `installed` one was chosen by fontconfig. */
void fbs_scene_visit_fonts(const struct fbs_scene *scene,
                           void (*visit)(const char *path, bool installed, void *context),
                           void *context);

#endif
