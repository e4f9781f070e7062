/* Reads and writes the values of variables as JSON. Only reading needs Jansson. */
#ifndef FBS_SCENE_JSON_H
#define FBS_SCENE_JSON_H

#include "base/buffer.h"
#include "scene/program.h"

/*
 * Reads a list or a record for the var `name`, which messages start their paths with. Release
 * `value->data` in any case. Errors: ARGUMENT, LIMIT, UNSUPPORTED, MEMORY.
 */
enum fbs_status fbs_json_read_value(const struct fbs_program *program, const char *name,
                                    enum fbs_type type, const char *text,
                                    struct fbs_element *value);

/* Takes a var's value, and its reference. `value` is NULL for a null. */
typedef enum fbs_status fbs_json_receiver(void *context, const struct fbs_value *variable,
                                          const struct fbs_element *value);

/*
 * Reads an object, and passes on the value of each key that names a var. Messages place a fault in
 * the file called `file`. Errors: as above, and those of `receive`.
 */
enum fbs_status fbs_json_read_variables(const struct fbs_program *program, const char *file,
                                        const char *text, fbs_json_receiver *receive,
                                        void *context);

/* Adds a value of any type to `out`, on one line. Errors: MEMORY. */
enum fbs_status fbs_json_write(const struct fbs_program *program, enum fbs_type type,
                               struct fbs_element value, struct fbs_buffer *out);

#endif
