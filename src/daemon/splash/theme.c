#include "daemon/splash/theme.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/memory.h"

#define MAX_VALUE 65535
#define MAX_QUOTED 40

struct text {
    const char *at;
    size_t length;
};

/* Takes from `text` all up to the first `mark`, and that too, and returns what came before it. */
static struct text cut(struct text *text, char mark)
{
    const char *found = memchr(text->at, mark, text->length);
    struct text before = {text->at, found ? (size_t)(found - text->at) : text->length};
    size_t taken = before.length + (found != NULL);

    *text = (struct text){text->at + taken, text->length - taken};
    return before;
}

static struct text trim(struct text text)
{
    while (text.length > 0 && isspace((unsigned char)text.at[text.length - 1]))
        text.length--;
    while (text.length > 0 && isspace((unsigned char)*text.at))
        text = (struct text){text.at + 1, text.length - 1};
    return text;
}

static int *find_key(struct fbs_splash_theme *theme, struct text key)
{
    const struct {
        const char *name;
        int *value;
    } keys[] = {
        {"IMG_LEFT", &theme->image_left}, {"IMG_TOP", &theme->image_top},
        {"BAR_LEFT", &theme->bar_left},   {"BAR_TOP", &theme->bar_top},
        {"BAR_WIDTH", &theme->bar_width}, {"BAR_HEIGHT", &theme->bar_height},
        {"BAR_R", &theme->red},           {"BAR_G", &theme->green},
        {"BAR_B", &theme->blue},
    };

    for (size_t i = 0; i < FBS_COUNT(keys); i++)
        if (strlen(keys[i].name) == key.length && memcmp(keys[i].name, key.at, key.length) == 0)
            return keys[i].value;
    return NULL;
}

static bool read_number(struct text text, int *value)
{
    *value = 0;
    for (size_t i = 0; i < text.length; i++) {
        *value = *value * 10 + (text.at[i] - '0');
        if (!isdigit((unsigned char)text.at[i]) || *value > MAX_VALUE)
            return false;
    }
    return text.length > 0;
}

static enum fbs_status parse_line(struct fbs_splash_theme *theme, struct text line)
{
    struct text key = trim(cut(&line, '='));
    int *value = find_key(theme, key);
    int shown = key.length < MAX_QUOTED ? (int)key.length : MAX_QUOTED;

    if (!value)
        return fbs_fail(FBS_ERROR_SYNTAX,
                        "unknown key '%.*s'; the keys are BAR_LEFT, BAR_TOP, BAR_WIDTH, "
                        "BAR_HEIGHT, BAR_R, BAR_G, BAR_B, IMG_LEFT and IMG_TOP",
                        shown, key.at);
    if (!read_number(trim(line), value))
        return fbs_fail(FBS_ERROR_SYNTAX, "expected %.*s=N, with N from 0 to %d", shown, key.at,
                        MAX_VALUE);
    return FBS_OK;
}

enum fbs_status fbs_splash_theme_parse(struct fbs_splash_theme *theme, const char *bytes,
                                       size_t size, const char *name)
{
    struct text rest = {bytes, size};

    for (size_t number = 1; rest.length > 0; number++) {
        struct text line = cut(&rest, '\n');

        line = trim(cut(&line, '#'));
        if (line.length > 0 && parse_line(theme, line) != FBS_OK)
            return fbs_fail(FBS_ERROR_SYNTAX, "%s:%zu: %s", name, number, fbs_error_message());
    }
    return FBS_OK;
}

static void write_string(FILE *out, const char *text)
{
    fputc('"', out);
    for (; *text; text++) {
        if (strchr("\"\\\n", *text))
            fputc('\\', out);
        fputc(*text == '\n' ? 'n' : *text, out);
    }
    fputs("\"\n", out);
}

/* busybox keeps only the low byte of a channel. */
static void write_box(FILE *out, const struct fbs_splash_theme *theme, int inset, int divisor)
{
    fprintf(out, "rect %d %d %d %d fill=#%02x%02x%02x\n", theme->bar_left + inset,
            theme->bar_top + inset, theme->bar_width - 2 * inset, theme->bar_height - 2 * inset,
            theme->red / divisor % 256, theme->green / divisor % 256, theme->blue / divisor % 256);
}

/*
 * The bar's colour is that of its empty part, in a frame half as bright. The full part is grey,
 * from 200 at the top to 100 at the bottom, and leaves the last column empty even at 100.
 */
static void write_bar(FILE *out, const struct fbs_splash_theme *theme)
{
    int columns = theme->bar_width - 2, rows = theme->bar_height - 2;

    write_box(out, theme, 0, 2);
    if (columns < 1 || rows < 1)
        return;
    write_box(out, theme, 1, 1);
    fprintf(out,
            "repeat row %d {\n"
            "  let level (100 + floor((%d - row) * 100 / %d))\n"
            "  rect %d (%d + row) floor(%d * progress / 100) 1 fill=rgb(level, level, level)\n"
            "}\n",
            rows, rows - 1, rows > 1 ? rows - 1 : 1, theme->bar_left + 1, theme->bar_top + 1,
            columns - 1);
}

enum fbs_status fbs_splash_theme_scene(const struct fbs_splash_theme *theme, const char *image,
                                       bool with_bar, char **scene)
{
    size_t size;
    FILE *out = open_memstream(scene, &size);

    if (!out)
        return fbs_out_of_memory();
    /* By way of a name, so that braces in the path insert nothing. */
    fputs("var progress -1\nlet file ", out);
    write_string(out, image);
    fprintf(out, "image %d %d file\n", theme->image_left, theme->image_top);
    if (with_bar) {
        /* Like busybox, it draws no bar before the first number. */
        fputs("if (progress >= 0) {\n", out);
        write_bar(out, theme);
        fputs("}\n", out);
    }

    bool failed = ferror(out);

    if (fclose(out) == 0 && !failed && *scene)
        return FBS_OK;
    free(*scene);
    *scene = NULL;
    return fbs_out_of_memory();
}
