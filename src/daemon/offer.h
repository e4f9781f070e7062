/* Values that the daemon has for a scene, such as `prompt`, which the scene need not declare. */
#ifndef FBS_DAEMON_OFFER_H
#define FBS_DAEMON_OFFER_H

#include "daemon/player.h"

#define FBS_MAX_OFFERS 8

/* Whether the scene has a variable of that name, and it holds a string. */
bool fbs_scene_takes_text(const struct fbs_scene *scene, const char *name);

/* Whether the scene has that variable, with that value as `get` prints it. */
bool fbs_scene_has_value(const struct fbs_scene *scene, const struct fbs_setting *setting);

/*
 * Sets those of the update's settings that the scene declares with a suitable type, and that have
 * changed. It fails as fbs_player_update() does.
 */
enum fbs_status fbs_player_offer(struct fbs_player *player, struct fbs_update update);

/* Copies a client's text for display: whole characters of UTF-8, and no controls but newline. */
void fbs_copy_printable(char *copy, size_t capacity, const char *text);

#endif
