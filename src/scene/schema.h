/*
 * The types of a program's lists and records. Each has one schema, so two values have the same
 * type exactly if their type numbers are equal.
 */
#ifndef FBS_SCENE_SCHEMA_H
#define FBS_SCENE_SCHEMA_H

#include "scene/data.h"
#include "scene/names.h"

#define FBS_MAX_SCHEMAS 4096
#define FBS_TYPE_NAME_SIZE 96

struct fbs_schema {
    struct fbs_word name;     /* of a record; empty for a list */
    struct fbs_names fields;  /* of a record, each with its type, and its index as its slot */
    uint16_t item;            /* the type of a list's items */
    int depth;                /* 1 if it holds no list or record */
    struct fbs_data *initial; /* the record's defaults, or an empty list */
};

/* `schemas` is the program's array, throughout. */
static inline const struct fbs_schema *fbs_schema_of(const struct fbs_schema *schemas,
                                                     enum fbs_type type)
{
    return &schemas[type - FBS_TYPE_FIRST_COMPOUND];
}

static inline bool fbs_is_list(const struct fbs_schema *schemas, enum fbs_type type)
{
    return fbs_is_compound(type) && fbs_schema_of(schemas, type)->name.length == 0;
}

static inline bool fbs_is_record(const struct fbs_schema *schemas, enum fbs_type type)
{
    return fbs_is_compound(type) && !fbs_is_list(schemas, type);
}

/* What a list of that type of item gives past its end. The caller gets no reference. */
struct fbs_element fbs_default_item(const struct fbs_schema *schemas, enum fbs_type type);

/* For a message, such as "a list of numbers". The result may be in `spare`. */
const char *fbs_describe_type(const struct fbs_schema *schemas, enum fbs_type type,
                              char spare[FBS_TYPE_NAME_SIZE]);

/* A type together with the schemas that it refers to. */
struct fbs_program_type {
    const struct fbs_schema *schemas;
    enum fbs_type type;
};

/* Whether a value of one program's type can become one of another's. Any two records can. */
bool fbs_types_match(struct fbs_program_type from, struct fbs_program_type to);

/*
 * Converts between types that match. A field keeps its value if the old record has one of that
 * name whose type matches. Release `converted->data` in any case. Errors: LIMIT, MEMORY.
 */
enum fbs_status fbs_convert_item(struct fbs_element item, struct fbs_program_type from,
                                 struct fbs_program_type to, struct fbs_element *converted);

void fbs_schema_finish(struct fbs_schema *schema);

#endif
