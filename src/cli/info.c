/* fbscene info: what this machine and this build can do. */
#include "cli/command.h"
#include "cli/options.h"
#include "display/display.h"
#include "render/render.h"

/* Each optional library that this build has, after a blank. */
static const char features[] = ""
#ifdef HAVE_DRM
                               " kms"
#endif
#ifdef HAVE_PNG
                               " png"
#endif
#ifdef HAVE_JPEG
                               " jpeg"
#endif
#ifdef HAVE_FREETYPE
                               " freetype harfbuzz"
#endif
#ifdef HAVE_FRIBIDI
                               " fribidi"
#endif
    ;

static enum fbs_exit run(char **words)
{
    const char *font = FBS_DEFAULT_FONT;

    fbs_cli_parse(words, (const struct fbs_option *const[]){NULL}, NULL);

    printf("fbscene %s\n", fbs_version());
    printf("optional features:%s\n", *features ? features : " none");
    printf("default font: %s\n", font ? font : "builtin");
    printf("instruction set: %s\n", fbs_canvas_instruction_set());
    printf("formats:");
    for (enum fbs_format format = 0; fbs_format_name(format); format++)
        printf(" %s", fbs_format_name(format));
    printf("\n\n");
    if (fbs_display_list(stdout) == 0)
        printf("no displays found; `render` and `show --backend memory` need none\n");
    return FBS_EXIT_DONE;
}

const struct fbs_command fbs_info_command = {
    .name = "info",
    .operands = "",
    .summary = "List the displays, their modes and formats, and this build's features.",
    .run = run,
};
