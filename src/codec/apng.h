/* Animated PNG. libpng does not know it, so each frame is rewritten as a PNG of its own. */
#ifndef FBS_CODEC_APNG_H
#define FBS_CODEC_APNG_H

#include "codec/frames.h"

enum fbs_status fbs_apng_list_frames(FILE *stream, struct fbs_decoding *decoding,
                                     struct fbs_frame_list *list);

#endif
