/*
 * All that changes while a program runs. Start with a zeroed one, set `program` and `images`, which
 * it borrows, and call fbs_runtime_grow().
 */
#ifndef FBS_SCENE_EVAL_RUNTIME_H
#define FBS_SCENE_EVAL_RUNTIME_H

#include <time.h>

#include "scene/eval/query.h"
#include "scene/images/store.h"
#include "scene/motion.h"
#include "scene/template.h"
#include "text/store.h"

/* A scene of many bad shapes should not bury the log. */
#define FBS_MAX_WARNINGS 20

struct fbs_computed_gradient {
    struct fbs_shader *shader; /* NULL until it has been made */
    uint64_t hash;             /* of the numbers that it was made from */
};

struct fbs_runtime {
    const struct fbs_program *program;
    struct fbs_image_store *images;

    /* Each of these arrays is indexed as the program's is. */
    double *slots;
    char **strings;         /* the program's own, but for those of variables that have been set */
    struct fbs_data **data; /* each is a reference of its own */
    struct fbs_computed_gradient *gradients;
    struct fbs_formatted *formatted;
    double *dashes;
    struct fbs_program_counts used, capacity;

    char *statement;           /* a copy of the one being run, if it has computed numbers */
    struct fbs_cache layouts;  /* of texts, by attributes and string */
    struct fbs_cache qr_codes; /* paths, by text */
    struct fbs_font_store fonts;
    struct fbs_buffer scratch;
    struct fbs_point *points; /* of the plot being drawn */
    size_t point_capacity;

    const struct fbs_presses *presses; /* borrowed; may be NULL */
    struct fbs_query *query;           /* NULL while a frame is evaluated */

    uint32_t warned[FBS_MAX_WARNINGS]; /* the positions of those statements */
    bool every_branch;  /* both sides of each `if` are run, and each loop at least once */
    bool first_choices; /* each `?:` then gives its first value, and otherwise its second */
    int warnings;
    double clock_shift; /* seconds that are added to the local time */
    bool clock_fixed;
    bool keeps_picture; /* a drawing adds to what the canvas holds */
    bool started;       /* it has been drawn or given a time, so a set is no starting value */
    struct tm clock;
    bool used_time;               /* in the latest frame */
    enum fbs_motion clock_motion; /* how closely that frame depended on the clock */
};

/* Call this whenever the program has grown. A failure changes nothing. Errors: MEMORY. */
enum fbs_status fbs_runtime_grow(struct fbs_runtime *runtime);

/* Call this before the program is truncated to `kept`. */
void fbs_runtime_truncate(struct fbs_runtime *runtime, const struct fbs_program_counts *kept);

/* Call this before the program is finished. */
void fbs_runtime_finish(struct fbs_runtime *runtime);

/* Exchanges a string with `*string`, which is allocated, or NULL for the program's own. */
void fbs_runtime_swap_string(struct fbs_runtime *runtime, size_t index, char **string);

/* Makes a string a copy of `text`, unless it is equal already. Errors: MEMORY. */
enum fbs_status fbs_runtime_set_string(struct fbs_runtime *runtime, size_t index, const char *text);

/* Replaces a list or record, and takes over the caller's reference. */
void fbs_runtime_put_data(struct fbs_runtime *runtime, size_t index, struct fbs_data *data);

static inline struct fbs_template_values fbs_runtime_values(struct fbs_runtime *runtime)
{
    return (struct fbs_template_values){runtime->program, runtime->slots, runtime->strings,
                                        runtime->formatted};
}

#endif
