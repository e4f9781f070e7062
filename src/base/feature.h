/*
 * The features that configure can leave out. Each FBS_WITH_NAME is 0 or 1, and is tested where its
 * feature is entered. So every build compiles all the code, and drops what cannot be reached.
 */
#ifndef FBS_BASE_FEATURE_H
#define FBS_BASE_FEATURE_H

#include "base/error.h"

/* Sets the message for a feature that was left out. `name` is in capitals. */
void fbs_explain_left_out(const char *name);

/* Returns UNSUPPORTED from the function that it is in, unless the build has that feature. */
#define FBS_NEEDS(name)                                                                            \
    do {                                                                                           \
        if (!FBS_WITH_##name) {                                                                    \
            fbs_explain_left_out(#name);                                                           \
            return FBS_ERROR_UNSUPPORTED;                                                          \
        }                                                                                          \
    } while (0)

#endif
