/* Errors, warnings and the value types that the rest of the API shares. */
#ifndef FBSCENE_BASE_H
#define FBSCENE_BASE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
#define FBS_API extern "C" __attribute__((visibility("default")))
#else
#define FBS_API __attribute__((visibility("default")))
#endif

enum fbs_status {
    FBS_OK = 0,
    FBS_ERROR_MEMORY,      /* an allocation failed */
    FBS_ERROR_ARGUMENT,    /* the call breaks its documented contract */
    FBS_ERROR_RANGE,       /* a coordinate is not finite, or lies past 1e9 pixels */
    FBS_ERROR_LIMIT,       /* one of the documented limits was reached */
    FBS_ERROR_SYNTAX,      /* a scene, path, image or font is malformed */
    FBS_ERROR_IO,          /* a file could not be read or written */
    FBS_ERROR_DEVICE,      /* a display is missing, or has refused */
    FBS_ERROR_UNSUPPORTED, /* this build lacks the feature */
    FBS_ERROR_INTERRUPTED, /* the work was abandoned on request */
};

/* 0xAARRGGBB in sRGB, not premultiplied. */
typedef uint32_t fbs_color;

struct fbs_point {
    double x, y;
};

/* Maps (x, y) to (a x + c y + e, b x + d y + f), as in SVG. */
struct fbs_matrix {
    double a, b, c, d, e, f;
};

/* Which points an outline encloses, by how often it winds round them. */
enum fbs_rule { FBS_RULE_NONZERO, FBS_RULE_EVENODD };

/* The cause of this thread's latest failure. The library owns it, until the thread's next one. */
FBS_API const char *fbs_error_message(void);

/*
 * Sends warnings to `handler`, each without a final newline and valid for that call only. The
 * default, NULL, drops them. It applies to the process: set it before other threads draw.
 */
FBS_API void fbs_set_warning_handler(void (*handler)(const char *message, void *context),
                                     void *context);

/* The library's version as "MAJOR.MINOR.PATCH", in static storage. */
FBS_API const char *fbs_version(void);

#endif
