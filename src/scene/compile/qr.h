/* Compiles `qr`. */
#ifndef FBS_SCENE_COMPILE_QR_H
#define FBS_SCENE_COMPILE_QR_H

#include "scene/compile/parser.h"

enum fbs_status fbs_read_qr(struct fbs_parser *parser);

#endif
