/* The commands of the program, and its exit statuses. */
#ifndef FBS_CLI_COMMAND_H
#define FBS_CLI_COMMAND_H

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
    void (*list_operands)(void);        /* prints lines of help below that; may be NULL */
    const char *summary;                /* one sentence */
    enum fbs_exit (*run)(char **words); /* the words after the name, ending in NULL */
};

extern const struct fbs_command fbs_render_command, fbs_show_command, fbs_ctl_command,
    fbs_check_command, fbs_info_command, fbs_trace_command, fbs_bench_command;

extern const struct fbs_command fbs_psplash_program, fbs_psplash_write_program,
    fbs_fbsplash_program, fbs_plymouth_program, fbs_plymouthd_program;

/* NULL until main() has found one. */
extern const struct fbs_command *fbs_running_command;

/* What is typed before its name: "fbscene ", or nothing if it is the name of a link. */
extern const char *fbs_command_prefix;

#endif
