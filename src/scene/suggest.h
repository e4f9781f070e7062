/* Finds the valid word that a wrong one was probably meant to be. */
#ifndef FBS_SCENE_SUGGEST_H
#define FBS_SCENE_SUGGEST_H

#include "scene/word.h"

/* Start with only `wrong` set. `best` stays empty unless something is near enough. */
struct fbs_suggestion {
    struct fbs_word wrong, best;
    size_t distance;
};

void fbs_suggest_word(struct fbs_suggestion *suggestion, struct fbs_word candidate);
/* Also when the wrong word is another language's for it, as `color` is for `fill`. */
void fbs_suggest(struct fbs_suggestion *suggestion, const char *candidate);

#endif
