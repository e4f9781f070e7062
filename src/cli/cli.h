/* What the commands of the program share: their table, option parsing and error reports. */
#ifndef FBS_CLI_CLI_H
#define FBS_CLI_CLI_H

#include <fbscene/surface.h>

#include "base/error.h"
#include "codec/save.h"

enum fbs_exit {
    FBS_EXIT_DONE = 0,
    FBS_EXIT_FAILED = 1, /* a bad scene, file or device */
    FBS_EXIT_USAGE = 2,
    FBS_EXIT_DIFFERENT = 3,
};

/* Each is defined in the file of its name, and listed in main.c. */
struct fbs_command {
    const char *name;
    const char *operands;               /* what follows the name on the usage line */
    const char *summary;                /* one sentence */
    enum fbs_exit (*run)(char **words); /* the words after the name, ending in NULL */
};

extern const struct fbs_command fbs_render_command, fbs_show_command, fbs_ctl_command,
    fbs_check_command, fbs_info_command, fbs_trace_command, fbs_bench_command;

extern const struct fbs_command fbs_psplash_program, fbs_psplash_write_program,
    fbs_fbsplash_program;

/* NULL until main() has found one. */
extern const struct fbs_command *fbs_running_command;

/* What is typed before its name: "fbscene ", or nothing if it is the name of a link. */
extern const char *fbs_command_prefix;

/* Reports (report.c) */

/* Whether the byte `at` of `text` is part of a control character, newline and tab aside. */
bool fbs_cli_needs_escape(const char *text, const char *at);

/* Callbacks for the library's errors and warnings. Neither uses its context. */
void fbs_cli_print_error(const char *message, void *context);
void fbs_cli_print_warning(const char *message, void *context);

/* From now on a warning is dropped if nobody reads standard error: a daemon must not wait. */
void fbs_cli_never_wait_to_warn(void);

/* Prints "fbscene: CAUSE" on standard error, and returns FBS_EXIT_FAILED. */
enum fbs_exit fbs_cli_fail(const char *format, ...) FBS_PRINTF(1);

/* The exit status for `status`. A failure is reported, with fbs_error_message() as its cause. */
enum fbs_exit fbs_cli_finish(enum fbs_status status);

/* Reports a mistake in the command line, points to --help, and exits with FBS_EXIT_USAGE. */
_Noreturn void fbs_cli_usage_error(const char *format, ...) FBS_PRINTF(1);

/* The usage error for an unknown `kind` of word. `nearest` may be NULL. */
_Noreturn void fbs_cli_refuse_word(const char *kind, const char *word, const char *nearest);

/* Fails if anything that was printed to standard output could not be written. */
enum fbs_status fbs_cli_flush(void);

/* Exits with `status`, or with a failure if standard output could not be written. */
_Noreturn void fbs_cli_exit(enum fbs_exit status);

/* Options (options.c) */

/* A table of these ends with a zeroed one. */
struct fbs_option {
    const char *name;  /* with its dashes: "--size", "-o" */
    const char *value; /* what --help calls its value, or NULL if it takes none */
    const char *help;
    /* Stores `text`, which is NULL without a value, or fails with what was expected instead. */
    enum fbs_status (*parse)(const struct fbs_option *option, const char *text);
    void *target;
};

struct fbs_size {
    int width, height; /* 0 if not given */
};

/* Words of the command line, which goes on owning them. Free only `at`. */
struct fbs_words {
    const char **at;
    size_t count, capacity;
};

/* Parsers, each with the type of its target. */
enum fbs_status fbs_parse_flag(const struct fbs_option *option, const char *text);  /* bool */
enum fbs_status fbs_parse_text(const struct fbs_option *option, const char *text);  /* string */
enum fbs_status fbs_parse_words(const struct fbs_option *option, const char *text); /* fbs_words */
enum fbs_status fbs_parse_count(const struct fbs_option *option, const char *text); /* int, >= 0 */
enum fbs_status fbs_parse_seconds(const struct fbs_option *option, const char *text); /* double */
enum fbs_status fbs_parse_size(const struct fbs_option *option, const char *text);    /* fbs_size */

/* int, from `least` (0 or more) to `most`: for a parser of a narrower count to call. */
enum fbs_status fbs_parse_between(const struct fbs_option *option, const char *text, int least,
                                  int most);

/* int: the position of the word in `option->value`, which reads like "auto|kms|fbdev". */
enum fbs_status fbs_parse_choice(const struct fbs_option *option, const char *text);

/*
 * Parses `words` by `tables`, a list that ends with NULL. Words that are not options are added to
 * `operands`, or refused if that is NULL. It exits after --help or a mistake, so call it first.
 */
void fbs_cli_parse(char **words, const struct fbs_option *const *tables,
                   struct fbs_words *operands);

bool fbs_cli_is_help(const char *word);

/* Pictures that commands write (picture.c) */

/* Whether `path`, which may be NULL, is "-": standard input or output. */
bool fbs_cli_is_stream(const char *path);

/* As fbs_file_type_for() and fbs_surface_save(), but "-" is PNG on standard output. */
enum fbs_status fbs_cli_picture_type(const char *path, enum fbs_file_type *type);
enum fbs_status fbs_cli_save(const struct fbs_surface *surface, const char *path);

/* The scene and how to draw it, as render, show and bench take them (drawing.c) */

#define FBS_NO_SCENE "no scene was given: name a file, - for standard input, or -e STATEMENT"
#define FBS_STATEMENT_OPTION(words)                                                                \
    {                                                                                              \
        "-e", "STATEMENT", "A line of the scene, in place of a file", fbs_parse_words, words       \
    }

enum fbs_dither { FBS_DITHER_ON, FBS_DITHER_OFF, FBS_DITHER_AUTO };

struct fbs_drawing_options {
    const char *path;            /* NULL with -e; "-" is standard input */
    struct fbs_words statements; /* -e */
    struct fbs_words settings;   /* --set, each NAME=VALUE */
    int threads;                 /* 0 chooses */
    enum fbs_dither dither;
    int rotation;           /* degrees */
    struct fbs_size size;   /* upright */
    enum fbs_format format; /* XRGB8888 unless `has_format` */
    bool has_format;
};

struct fbs_scene;

/* fbs_cli_parse() for exactly one SCENE, the options above, and the command's `own` or NULL. */
void fbs_drawing_options_parse(struct fbs_drawing_options *options, char **words,
                               const struct fbs_option *own);
void fbs_drawing_options_finish(struct fbs_drawing_options *options);

/* Loads the scene and applies --set. A failure has been reported, and leaves `*scene` NULL. */
enum fbs_exit fbs_cli_load_scene(const struct fbs_drawing_options *options,
                                 struct fbs_scene **scene);

/* --size, else the scene's own, else 640x480. */
struct fbs_size fbs_cli_picture_size(const struct fbs_drawing_options *options,
                                     const struct fbs_scene *scene);

/* What psplash and fbsplash share with show (psplash.c) */

#define FBS_DEFAULT_FPS 60

struct fbs_daemon_options;

/* Runs the daemon on the scene `text` or, if that is NULL, on the file `name`. */
enum fbs_exit fbs_cli_show_splash(const struct fbs_daemon_options *options, const char *name,
                                  const char *text);

#endif
