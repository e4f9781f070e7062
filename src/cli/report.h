/* Prints errors and warnings on standard error, and turns failures into exit statuses. */
#ifndef FBS_CLI_REPORT_H
#define FBS_CLI_REPORT_H

#include "base/error.h"
#include "cli/command.h"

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
_Noreturn void fbs_cli_unknown_word(const char *kind, const char *word, const char *nearest);

/* Fails if anything that was printed to standard output could not be written. */
enum fbs_status fbs_cli_flush(void);

/* Exits with `status`, or with a failure if standard output could not be written. */
_Noreturn void fbs_cli_exit(enum fbs_exit status);

/* To standard output. Less trusted programs set values, which must not command our terminal. */
void fbs_cli_print_line(const char *value);

#endif
