/*
 * A scene as it is kept: one run of instructions, which evaluation walks from start to end.
 *
 * Every value is a double in a numbered slot. An expression is a few instructions that compute
 * slots from slots. A statement is one instruction followed by its numbers; those that are computed
 * are stored into it just before it runs, so it never needs to know which they were.
 */
#ifndef FBS_SCENE_PROGRAM_H
#define FBS_SCENE_PROGRAM_H

#include "scene/cache.h"
#include "scene/names.h"
#include "scene/scene.h"
#include "scene/source.h"
#include "scene/template.h"

enum fbs_op {
    FBS_OP_DRAW_PLAIN, /* a shape whose look is ready but for its two colours */
    FBS_OP_DRAW,
    FBS_OP_TRIANGLE,   /* x y colour, three times */
    FBS_OP_FLOOD,      /* x y connectivity boundary */
    FBS_OP_IMAGE,      /* see images.c */
    FBS_OP_TEXT,       /* see text.c */
    FBS_OP_BACKGROUND, /* colour */
    FBS_OP_GRADIENT,   /* 4 numbers or, if radial, 3; then offsets and colours */
    FBS_OP_DASHES,     /* only holds the lengths, for looks to point at */
    FBS_OP_GROUP,      /* these three save the canvas, or else jump past their block */
    FBS_OP_CLIP,
    FBS_OP_VIEWPORT, /* the box, then the window */
    FBS_OP_RESTORE,
    FBS_OP_JUMP,
    FBS_OP_JUMP_UNLESS,
    FBS_OP_REPEAT, /* resets the counter, and jumps to the NEXT that ends the loop */
    FBS_OP_NEXT,
    FBS_OP_USE_TIME,
    FBS_OP_USE_CLOCK,
    FBS_OP_COMPUTE, /* from here on there is a result and no place */
    FBS_OP_COMPARE_STRINGS,
    FBS_OP_STORE, /* its result is the offset in the code of a statement's number */
};

/* Where each of a group's numbers is. */
enum {
    FBS_GROUP_TRANSLATE = 0,
    FBS_GROUP_ROTATE = 2,
    FBS_GROUP_SCALE = 3,
    FBS_GROUP_MATRIX = 5,
    FBS_GROUP_OPACITY = 11,
    FBS_GROUP_NUMBERS,
};

struct fbs_instruction {
    uint8_t op;
    uint8_t kind;  /* an fbs_shape_kind or an fbs_function; for a gradient, whether it is radial */
    bool computed; /* not all literal, so that being out of range earns only a warning */
    bool warned;
    uint32_t count; /* of the numbers */
    union {
        uint32_t place;
        uint32_t result;
    };
    union {
        struct {
            uint32_t look;
            fbs_color fill, stroke;
        } draw;
        struct {
            uint32_t target, slot, limit_slot;
        } flow;
        struct {
            uint32_t target, rule, crisp;
        } clip;
        struct {
            uint32_t shader;
            uint32_t made_from[2]; /* a hash of the numbers that the shader was made from */
        };
        uint32_t arguments[3];
    };
    double numbers[];
};

/* Spare bytes after the code, so that any shape's numbers can be copied at one fixed size. */
#define FBS_CODE_PADDING sizeof(struct fbs_shape)

/* Slot 0 is always zero, and stands for no slot. */
enum {
    FBS_SLOT_WIDTH = 1,
    FBS_SLOT_HEIGHT,
    FBS_SLOT_TIME,
    FBS_SLOT_YEAR,
    FBS_SLOT_MONTH,
    FBS_SLOT_DAY,
    FBS_SLOT_WEEKDAY,
    FBS_SLOT_HOUR,
    FBS_SLOT_MINUTE,
    FBS_SLOT_SECOND,
    FBS_BUILT_IN_SLOTS,
};

/* A statement's attributes. Statements that differ only in their colours share one. */
struct fbs_look {
    struct fbs_style style;
    struct fbs_look_slots {
        uint32_t fill, stroke, width, miter_limit, dash_offset, opacity;
    } slots;         /* of what must be put into the style each time */
    uint32_t dashes; /* the offset in the code of the lengths */
};

/* The attributes of text. */
enum {
    FBS_LETTERING_SIZE,
    FBS_LETTERING_WRAP,
    FBS_LETTERING_MAX_WIDTH,
    FBS_LETTERING_ALIGN,
    FBS_LETTERING_VALIGN,
    FBS_LETTERING_FONT,
    FBS_LETTERING_COUNT,
};

struct fbs_lettering {
    double constant;
    uint32_t slot;
    bool named, computed;
};

struct fbs_named_font {
    char *path; /* NULL for the built-in one */
    struct fbs_font *font;
};

/* What a statement inherits from those round it and before it. */
struct fbs_defaults {
    struct fbs_look look;
    struct fbs_lettering lettering[FBS_LETTERING_COUNT];
    bool fill_named, stroke_named;
    bool computed;
};

enum fbs_fit { FBS_FIT_CONTAIN, FBS_FIT_COVER, FBS_FIT_STRETCH, FBS_FIT_NONE };

/* How much of each part of a scene is in use. Going back to an earlier one undoes an append. */
struct fbs_extent {
    size_t code, slots, looks, strings, paths, shaders, files, pieces, images, fonts;
    size_t shapes, source_bytes;
    size_t data_bytes; /* of its strings, paths and bit patterns */
};

struct fbs_checkpoint {
    struct fbs_extent used;
    size_t sources, names, variables;
    struct fbs_defaults defaults;
};

struct fbs_scene {
    char *code;
    double *slots;
    struct fbs_look *looks;
    char **strings;
    struct fbs_path **paths;
    struct fbs_shader **shaders; /* a computed one is NULL until it has been made */
    char **files;
    struct fbs_piece *pieces;
    struct fbs_image **images; /* those whose names are constant */
    struct fbs_named_font *fonts;
    struct fbs_extent used, capacity;

    struct fbs_sources sources;
    struct fbs_names names;     /* those in scope where reading has got to */
    struct fbs_names variables; /* every `var`, in scope or not */
    struct fbs_defaults defaults;
    struct fbs_checkpoint loaded, before_append;

    struct fbs_cache image_cache;  /* by path */
    struct fbs_cache layout_cache; /* by attributes and string */
    struct fbs_buffer scratch;
    uint64_t settings; /* how many times a variable has been set */

    double width, height; /* 0 without `size` */
    enum fbs_fit fit;
    fbs_color background; /* the latest frame's, which is the best guess at the next one's */
    bool clock_fixed;
    enum fbs_motion motion;
    int warnings;
    bool warned_of_freetype;
};

/* A variable owns three slots in a row. */
enum { FBS_VARIABLE_VALUE, FBS_VARIABLE_SET_AT, FBS_VARIABLE_WAS_SET, FBS_VARIABLE_SLOTS };

static inline struct fbs_instruction *fbs_instruction_at(const struct fbs_scene *scene,
                                                         size_t offset)
{
    return (void *)(scene->code + offset);
}

/* Sets the clock's slots from `clock` or, if that is NULL, from the local time. */
void fbs_scene_load_clock(struct fbs_scene *scene, const struct tm *clock);

/* The shader for a gradient's numbers, as FBS_OP_GRADIENT holds them. */
enum fbs_status fbs_make_gradient(const struct fbs_instruction *gradient,
                                  struct fbs_shader **shader);

#endif
