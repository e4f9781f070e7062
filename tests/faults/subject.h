/*
 * Runs the program's commands in a child, the subject, whose allocations and system calls fail on
 * demand. Its clock runs fast, and it finds no device. One child runs them all, since forks are
 * slow.
 */
#ifndef TESTS_FAULTS_SUBJECT_H
#define TESTS_FAULTS_SUBJECT_H

#include "cli/report.h"

struct fault {
    long number;        /* of the first attempt to fail, from 1; with 0, none does */
    bool lasting;       /* all later ones fail too */
    const char *call;   /* NULL counts allocations, and the calls that set something up */
    int error;          /* 0 is ENOMEM */
    bool closes_output; /* the next command prints to a pipe that has no reader */
};

/* Counts attempts from now on. */
void inject(struct fault fault);
long count_attempts(void);

/* Steps to the next fault, once and then for good, until one was not `reached`. Start at zero. */
bool next_fault(struct fault *fault, bool reached);

/* `words` are static, and start with the name. The streams are the files input, output and log. */
void start_command(const struct fbs_command *command, const char *const *words);

bool command_has_exited(void);

/* Gives the exit status, and requires that no memory or descriptor has leaked. */
int await_command(void);

/* Whether it has returned, perhaps in a process that it forked; with the same requirement. */
bool command_has_returned(void);

/* Makes a temporary folder the working one, and starts the subject. */
void enter_trials(void);

/* Requires that the folder holds nothing but these files, and prints the totals. */
void leave_trials(const char *const *files);

/* What is being tried, for complaints. */
extern const char *trial;

void require(bool condition, const char *complaint);

/* A file, or a reply, with a NUL after it. One that is missing is empty. */
struct content {
    size_t size;
    char bytes[8192];
};

/* Only the end of a long file. */
struct content read_file(const char *path);
void write_file(const char *path, const char *text);
bool is_same(const struct content *a, const struct content *b);
bool log_says(const char *words);

#endif
