/* fbscene info: what this machine and this build can do. */
#include "base/library.h"
#include "cli/command.h"
#include "cli/options.h"
#include "display/device.h"
#include "render/render.h"

/* The program links libdrm, and lists it as the feature "kms". */
static bool is_listed(enum fbs_library library)
{
    return library != FBS_LIBRARY_DRM && fbs_library_is_built_in(library);
}

static void print_features(void)
{
    int length = 0;

    printf("optional features:");
#ifdef HAVE_DRM
    length += printf(" kms");
#endif
    for (enum fbs_library library = 0; library < FBS_LIBRARY_COUNT; library++)
        if (is_listed(library))
            length += printf(" %s", fbs_library_name(library));
    printf("%s\n", length ? "" : " none");
}

/* Packaging scripts read these lines, and take what starts with a slash for a file. */
static void print_libraries(void)
{
    for (enum fbs_library library = 0; library < FBS_LIBRARY_COUNT; library++) {
        if (!is_listed(library))
            continue;
        printf("library %s: ", fbs_library_name(library));
        if (fbs_library_load(library) != FBS_OK)
            printf("missing: %s\n", fbs_error_message());
        else
            printf("%s\n", fbs_library_path(library) ? fbs_library_path(library) : "linked");
    }
}

static enum fbs_exit run(char **words)
{
    const char *font = FBS_DEFAULT_FONT;
    bool only_libraries = false;
    const struct fbs_option own[] = {
        {"--libraries", NULL, "List only the optional libraries, and open no display",
         fbs_parse_flag, &only_libraries},
        {0},
    };

    fbs_cli_parse(words, (const struct fbs_option *const[]){own, NULL}, NULL);
    if (only_libraries) {
        print_libraries();
        return FBS_EXIT_DONE;
    }
    printf("fbscene %s\n", fbs_version());
    print_features();
    print_libraries();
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
    .operands = "[--libraries]",
    .summary = "List the displays, their modes and formats, and this build's features.",
    .run = run,
};
