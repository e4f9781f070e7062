/* Telling what a file holds from its first bytes, so that a wrong one can be named. */
#ifndef FBS_BASE_SIGNATURE_H
#define FBS_BASE_SIGNATURE_H

#include <stdio.h>

#include "base/error.h"

enum fbs_content {
    FBS_CONTENT_OTHER,
    FBS_CONTENT_PNG,
    FBS_CONTENT_JPEG,
    FBS_CONTENT_WEBP,
    FBS_CONTENT_GIF,
    FBS_CONTENT_BMP,
    FBS_CONTENT_PPM,
    FBS_CONTENT_FONT, /* TrueType or OpenType, alone or in a collection */
};

struct fbs_identity {
    enum fbs_content content;
    const char *name; /* as in "a GIF image"; NULL if the type is unknown */
};

struct fbs_identity fbs_identify_bytes(const void *bytes, size_t size);

/* Leaves the stream at its start. Errors: IO; SYNTAX for an empty file. */
enum fbs_status fbs_identify(FILE *stream, struct fbs_identity *found);

/* SYNTAX, with a message that the file is not `wanted`, and what it is if that is known. */
enum fbs_status fbs_refuse_content(struct fbs_identity found, const char *wanted);

#endif
