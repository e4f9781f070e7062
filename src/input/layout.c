#include "input/layout.h"

#include <string.h>

#include "base/in_file.h"
#include "base/memory.h"

/* At most `length` bytes, and no more than fit. */
static void copy_name(char *name, const char *value, size_t length)
{
    length = strnlen(value, length < FBS_LAYOUT_NAME_SIZE ? length : FBS_LAYOUT_NAME_SIZE - 1);
    memcpy(name, value, length);
    name[length] = '\0';
}

/* If the line assigns to `variable`, copies the value without its quotes. */
static void read_assignment(const char *line, const char *variable, char *name)
{
    size_t length = strlen(variable);

    line += strspn(line, " \t");
    if (strncmp(line, variable, length) != 0 || line[length] != '=')
        return;

    const char *value = line + length + 1;
    bool quoted = *value == '"' || *value == '\'';

    copy_name(name, value + quoted, strcspn(value + quoted, quoted ? "\"'\r\n" : " \t#\r\n"));
}

/* The console's keymaps mostly start with xkb's name for the layout, as "de-latin1" does. */
static void convert_keymap(const char *keymap, struct fbs_keyboard_layout *layout)
{
    static const struct {
        const char *prefix, *layout, *variant;
    } exceptions[] = {
        {"uk", "gb", ""},
        {"sg", "ch", ""},
        {"de_CH", "ch", ""},
        {"fr_CH", "ch", "fr"},
        {"sv", "se", ""},
        {"cf", "ca", ""},
        {"la", "latam", ""},
        {"et", "ee", ""},
        {"azerty", "fr", ""},
        {"slovene", "si", ""},
        {"croat", "hr", ""},
        {"dvorak", "us", "dvorak"},
        {"colemak", "us", "colemak"},
    };

    keymap += strncmp(keymap, "mac-", strlen("mac-")) == 0 ? strlen("mac-") : 0;
    copy_name(layout->layout, keymap, 2);
    for (size_t i = 0; i < FBS_COUNT(exceptions); i++) {
        if (strncmp(keymap, exceptions[i].prefix, strlen(exceptions[i].prefix)) == 0) {
            copy_name(layout->layout, exceptions[i].layout, FBS_LAYOUT_NAME_SIZE);
            copy_name(layout->variant, exceptions[i].variant, FBS_LAYOUT_NAME_SIZE);
        }
    }
}

static void read_file(const char *path, struct fbs_keyboard_layout *layout)
{
    char line[2 * FBS_LAYOUT_NAME_SIZE], keymap[FBS_LAYOUT_NAME_SIZE] = "";
    FILE *file;

    if (fbs_in_file_open(path, &file) != FBS_OK)
        return;
    while (fgets(line, sizeof line, file)) {
        read_assignment(line, "XKBMODEL", layout->model);
        read_assignment(line, "XKBLAYOUT", layout->layout);
        read_assignment(line, "XKBVARIANT", layout->variant);
        read_assignment(line, "XKBOPTIONS", layout->options);
        read_assignment(line, "KEYMAP", keymap);
    }
    fclose(file);
    if (!*layout->layout)
        convert_keymap(keymap, layout);
}

static bool read_variable(const char *variable, char *name)
{
    const char *value = getenv(variable);

    if (value && *value)
        copy_name(name, value, FBS_LAYOUT_NAME_SIZE);
    return value && *value;
}

void fbs_keyboard_layout_find(const char *const *files, struct fbs_keyboard_layout *layout)
{
    *layout = (struct fbs_keyboard_layout){0};
    for (; *files && !*layout->layout; files++)
        read_file(*files, layout);
    /* A variant belongs to its layout. */
    if (read_variable("XKB_DEFAULT_LAYOUT", layout->layout))
        *layout->variant = '\0';
    read_variable("XKB_DEFAULT_VARIANT", layout->variant);
    read_variable("XKB_DEFAULT_RULES", layout->rules);
    read_variable("XKB_DEFAULT_MODEL", layout->model);
    read_variable("XKB_DEFAULT_OPTIONS", layout->options);
}
