/* Finds the keyboard layout that the system is set to. */
#ifndef FBS_INPUT_LAYOUT_H
#define FBS_INPUT_LAYOUT_H

#define FBS_LAYOUT_NAME_SIZE 256

/* xkb's names; "" leaves one to its default. */
struct fbs_keyboard_layout {
    char rules[FBS_LAYOUT_NAME_SIZE], model[FBS_LAYOUT_NAME_SIZE], layout[FBS_LAYOUT_NAME_SIZE];
    char variant[FBS_LAYOUT_NAME_SIZE], options[FBS_LAYOUT_NAME_SIZE];
};

/*
 * Reads the first of `files` that names a layout, and then lets XKB_DEFAULT_* override it. The
 * files are shell assignments, as /etc/default/keyboard is, and the list ends with NULL.
 */
void fbs_keyboard_layout_find(const char *const *files, struct fbs_keyboard_layout *layout);

#endif
