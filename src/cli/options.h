/* Parses a command line by tables of options, and prints --help from the same tables. */
#ifndef FBS_CLI_OPTIONS_H
#define FBS_CLI_OPTIONS_H

#include <stddef.h>

#include <fbscene/base.h>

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

/* As fbs_parse_text(), but the text may be empty. */
enum fbs_status fbs_parse_any_text(const struct fbs_option *option, const char *text);

/* As fbs_parse_text(), for an option that may be given only once. */
enum fbs_status fbs_parse_only_text(const struct fbs_option *option, const char *text);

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

#endif
