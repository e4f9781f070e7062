/*
 * A compiled scene. scene/compile/ builds it, and scene/eval/ runs it and never writes to it.
 *
 * The code is one array of instructions, run from start to end for each frame. Every value is a
 * double in a numbered slot, and an expression is a few instructions that compute slots from slots.
 * A statement is one instruction followed by its numbers. Each number that is computed has an
 * FBS_OP_STORE just before the statement, which is then run from a copy with those filled in.
 */
#ifndef FBS_SCENE_PROGRAM_H
#define FBS_SCENE_PROGRAM_H

#include <fbscene/canvas.h>
#include <fbscene/media.h>

#include "scene/format.h"
#include "scene/list_ops.h"
#include "scene/schema.h"
#include "scene/source.h"
#include "text/font_list.h"

enum fbs_op {
    FBS_OP_DRAW_PLAIN, /* a shape whose style needs only its two colours put in */
    FBS_OP_DRAW,
    FBS_OP_TRIANGLE, /* x y colour, three times */
    FBS_OP_FLOOD,    /* x y connectivity boundary */
    FBS_OP_IMAGE,
    FBS_OP_TEXT,
    FBS_OP_PLOT,
    FBS_OP_QR,
    /* A text's numbers, with the index of a string in place of its template. */
    FBS_OP_MEASURE_TEXT,
    FBS_OP_BACKGROUND, /* colour */
    FBS_OP_GRADIENT,   /* 4 numbers or, if radial, 3; then offsets and colours */
    FBS_OP_LIST,       /* see scene/list_ops.h */
    FBS_OP_DASHES,     /* lengths, which are kept for the styles that refer to them */
    FBS_OP_GROUP,      /* these three save the canvas, or else jump past their block */
    FBS_OP_CLIP,
    FBS_OP_VIEWPORT, /* the box, then the window */
    FBS_OP_RESTORE,
    FBS_OP_JUMP, /* its kind is 1 in an expression */
    FBS_OP_JUMP_UNLESS,
    FBS_OP_REPEAT, /* resets the counter, and jumps to the NEXT that ends the loop */
    FBS_OP_NEXT,
    FBS_OP_CALL,      /* does nothing; errors up to its target name its position too */
    FBS_OP_EASE,      /* updates the var at its slot, whose type is in `limit_slot` */
    FBS_OP_USE_PHASE, /* the same, but the frame moves even if the value does not */
    FBS_OP_USE_TIME,
    FBS_OP_USE_CLOCK, /* its slot is the one that is about to be read */
    FBS_OP_SET,       /* of a handler; it is reached only in a query for its event */
    FBS_OP_STRING,  /* an fbs_string_function of two arguments; the third has the result's index */
    FBS_OP_COMPUTE, /* from here on there is a result and no position */
    FBS_OP_COMPARE_STRINGS,
    FBS_OP_IS_TRIGGER, /* whether the event has that name; its kind is an fbs_trigger_kind */
    FBS_OP_IS_PRESSED,
    FBS_OP_STORE, /* its result is the index of a number of the next statement */
};

/* Where each of a group's numbers is. */
enum {
    FBS_GROUP_TRANSLATE = 0,
    FBS_GROUP_ROTATE = 2,
    FBS_GROUP_SCALE = 3,
    FBS_GROUP_MATRIX = 5,
    FBS_GROUP_OPACITY = 11,
    FBS_GROUP_NUMBERS,
    /* A layer is a group with these too. */
    FBS_LAYER_BLUR = FBS_GROUP_NUMBERS,
    FBS_LAYER_SHADOW, /* DX DY SIGMA; there is none if that is negative */
    FBS_LAYER_SHADOW_COLOR = FBS_LAYER_SHADOW + 3,
    FBS_LAYER_NUMBERS,
};

/* The same for an image. INDEX is in the program's images, or -1 if the name can change. */
enum {
    FBS_IMAGE_X,
    FBS_IMAGE_Y,
    FBS_IMAGE_FIT,
    FBS_IMAGE_WIDTH,
    FBS_IMAGE_HEIGHT,
    FBS_IMAGE_SIZED,
    FBS_IMAGE_TEMPLATE,
    FBS_IMAGE_INDEX,
    FBS_IMAGE_FILTER,
    FBS_IMAGE_PLAY,
    FBS_IMAGE_TINT,
    FBS_IMAGE_NUMBERS,
};

/* The same for a plot, after X Y W H. */
enum {
    FBS_PLOT_LIST = 4,
    FBS_PLOT_LOW,
    FBS_PLOT_HIGH,
    FBS_PLOT_KIND,
    FBS_PLOT_SLOTS, /* 0 for as many as there are items */
    FBS_PLOT_BASE,
    FBS_PLOT_HAS_RANGE,
    FBS_PLOT_HAS_BASE,
};

enum fbs_plot_kind { FBS_PLOT_LINE, FBS_PLOT_AREA, FBS_PLOT_BARS };

enum { FBS_QR_X, FBS_QR_Y, FBS_QR_SIZE, FBS_QR_TEMPLATE };

/* The same for a text, whose numbers end with its attributes. */
enum { FBS_TEXT_X, FBS_TEXT_Y, FBS_TEXT_TEMPLATE, FBS_TEXT_FIRST_ATTRIBUTE };

enum {
    FBS_TEXT_SIZE,
    FBS_TEXT_WRAP,
    FBS_TEXT_MAX_WIDTH,
    FBS_TEXT_ALIGN,
    FBS_TEXT_VALIGN,
    FBS_TEXT_LEADING,
    FBS_TEXT_SPACING,
    FBS_TEXT_LINES,
    FBS_TEXT_WEIGHT, /* 0 for the font's own */
    FBS_TEXT_ITALIC,
    FBS_TEXT_FALLBACK,
    FBS_TEXT_HINTING,
    FBS_TEXT_FEATURES, /* the index of a string, or absent */
    FBS_TEXT_FAMILY,   /* the same, or FBS_DEFAULT_FAMILY if no font is named either */
    /* Each is absent, the index of a font, or FBS_FIRST_COMPUTED_FONT less that of a string. */
    FBS_TEXT_FONT,
    FBS_TEXT_FONT_POSITION = FBS_TEXT_FONT + FBS_MAX_LISTED_FONTS, /* computed names start there */
    FBS_TEXT_ATTRIBUTE_COUNT,
};

enum { FBS_TEXT_ABSENT = -1, FBS_DEFAULT_FAMILY = -2, FBS_FIRST_COMPUTED_FONT = -2 };

struct fbs_instruction {
    uint8_t op;
    uint8_t kind;   /* an fbs_shape_kind or an fbs_function; for a gradient, whether it is radial */
    bool computed;  /* not all literal, so a value out of range is a warning and not an error */
    uint32_t count; /* of the numbers */
    union {
        uint32_t position; /* in the sources */
        uint32_t result;
    };
    union {
        struct {
            uint32_t style;
            fbs_color fill, stroke;
        } draw;
        struct {
            uint32_t target, slot, limit_slot;
        } flow;
        struct {
            uint32_t target, rule, crisp;
        } clip;
        struct {
            uint32_t slot, is_height, crisp;
        } measure;
        struct {
            uint32_t slot, variable; /* the second is an index into the program's */
        } set;
        uint32_t shader, first_dash;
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
    FBS_SLOT_NOW,
    FBS_BUILT_IN_SLOTS,
};

/* A variable owns these slots, in a row. */
enum {
    FBS_VARIABLE_VALUE,  /* what the scene reads, which eases towards the target */
    FBS_VARIABLE_TARGET, /* what was set */
    FBS_VARIABLE_FROM,   /* where the easing began; for a string, list or record, a second place */
    FBS_VARIABLE_OLD,
    FBS_VARIABLE_PHASE,
    FBS_VARIABLE_EASE,     /* seconds */
    FBS_VARIABLE_EASED_AT, /* when the easing began, or minus infinity */
    FBS_VARIABLE_SET_AT,
    FBS_VARIABLE_WAS_SET,
    FBS_VARIABLE_KEEP, /* the most items of a list, or 0 */
    FBS_VARIABLE_SLOTS,
};

/* A statement's style attributes. Statements that differ only in constant colours share one. */
struct fbs_compiled_style {
    struct fbs_style base;
    struct fbs_style_slots {
        uint32_t fill, stroke, width, miter_limit, dash_offset, opacity;
        uint32_t tap; /* has the target's name */
    } slots;          /* each that is not 0 overrides the base */
    uint32_t first_dash;
    uint32_t hit_inside; /* a target with no paint named, whose hairline no finger could hit */
};

/* A part of a template (scene/template.h): literal text, then perhaps a value. */
struct fbs_segment {
    uint32_t string, start, length; /* a range of one of the program's strings */
    uint32_t slot;                  /* 0 for no value */
    uint8_t type;
    bool last;
    bool trusted; /* the value is a constant of the scene, not one that can come from outside */
    struct fbs_number_format format;
};

struct fbs_named_font {
    char *path;       /* NULL for a built-in one */
    const char *name; /* the path, or "builtin" or "pixel" if that is the font */
    struct fbs_font *font;
};

/* An image whose name is constant. */
struct fbs_constant_image {
    struct fbs_image_file *file;
    uint32_t position; /* of the name */
};

enum fbs_fit { FBS_FIT_CONTAIN, FBS_FIT_COVER, FBS_FIT_STRETCH, FBS_FIT_NONE };

/* How much of each part of a program is in use. Going back to earlier counts undoes an append. */
struct fbs_program_counts {
    size_t code, slots, styles, strings, paths, shaders, files, segments, images, fonts;
    size_t schemas, data;
    size_t shapes, dashes, positions, source_bytes;
    size_t targets, handlers, press_tests; /* how often `tap=`, `on` and pressed() are written */
    size_t varying_images; /* statements whose image may have to be decoded after reading */
    size_t data_bytes;     /* of its strings, paths and bit patterns */
    size_t computed_bytes; /* of its largest statement that is not all literal */
};

/* It owns all that it points to. */
struct fbs_program {
    char *code;
    double *slots; /* their first values, as with the strings: a run has its own */
    char **strings;
    struct fbs_data **data; /* lists and records */
    struct fbs_schema *schemas;
    struct fbs_compiled_style *styles;
    struct fbs_path **paths;
    struct fbs_shader **shaders; /* NULL for a gradient that is computed */
    char **files;
    struct fbs_segment *segments;
    struct fbs_constant_image *images;
    struct fbs_named_font *fonts;
    struct fbs_program_counts used, capacity;

    struct fbs_sources sources;
    struct fbs_names variables; /* every `var`, in scope or not */
    double width, height;       /* 0 without `size` */
    enum fbs_fit fit;
};

/* Makes an empty program of a zeroed one. Errors: MEMORY. */
enum fbs_status fbs_program_init(struct fbs_program *program);

/* Frees what the arrays have gained since `kept` was a copy of `used`. */
void fbs_program_truncate(struct fbs_program *program, const struct fbs_program_counts *kept);

void fbs_program_finish(struct fbs_program *program);

static inline size_t fbs_instruction_size(size_t count)
{
    return sizeof(struct fbs_instruction) + count * sizeof(double);
}

#endif
