/* The program under the names psplash and psplash-write. */
#include <stdio.h>
#include <unistd.h>

#include "cli/options.h"
#include "cli/report.h"
#include "cli/show.h"
#include "daemon/splash/fifo.h"

#define OWN_SCENE "/etc/fbscene/psplash.scene"

/* What psplash-write exits with, in silence, when the splash has already ended. */
#define EXIT_NO_SPLASH ((enum fbs_exit)255)

/* It is still, to take no time from the boot, and has no design size, to fill any screen. */
const char fbs_built_in_splash[] =
    "var progress 0\n"
    "var message \"\"\n"
    "background #0b111a\n"
    "let unit (min(W / 640, H / 480))\n"
    "let share (abs(progress) / 100)\n"
    "group translate=round(W / 2),round(H / 2) scale=unit {\n"
    "  gradient glow radial 0 -50 230 0 #1d3a5c 0.5 #122236 1 #0b111a\n"
    "  gradient ink linear -150 0 150 0 0 #2f8cff 1 #5fe3d0\n"
    "  circle 0 -50 230 fill=glow\n"
    "  circle 0 -50 72 stroke=#ffffff1c width=3\n"
    "  if (share > 0) {\n"
    "    arc 0 -50 72 -90 (3.6 * progress) stroke=ink width=5 cap=round\n"
    "  }\n"
    "  style cap=round\n"
    "  arc 0 -48 30 -52 284 stroke=#eaf2fb width=7\n"
    "  line 0 -85 0 -53 stroke=#eaf2fb width=7\n"
    "  clip rect -150 80 300 8 radius=4 {\n"
    "    rect -150 80 300 8 fill=#ffffff24\n"
    "    rect (progress < 0 ? 150 - 300 * share : -150) 80 (300 * share) 8 fill=ink\n"
    "  }\n"
    "}\n"
    "text round(W / 2) round(H / 2 + 130 * unit) \"{message}\" size=max(12, 18 * unit) \\\n"
    "  align=center maxwidth=(0.94 * W) fill=#b9c7d8\n";

static enum fbs_exit run_psplash(char **words)
{
    struct fbs_daemon_options options = {.fps = FBS_DEFAULT_FPS, .psplash = true};
    struct fbs_display_options *display = &options.display;
    int quarters = 0, number = -1;
    bool drm = false;
    const struct fbs_option own[] = {
        {"-n", NULL, "Leave the terminal alone, and the picture at the end", fbs_parse_flag,
         &display->persistent},
        {"--no-console-switch", NULL, "The same", fbs_parse_flag, &display->persistent},
        {"-a", "0|90|180|270", "Turn the picture counter-clockwise", fbs_parse_choice, &quarters},
        {"--angle", "0|90|180|270", "The same", fbs_parse_choice, &quarters},
        {"-f", "N", "Use /dev/fbN, or with --drm /dev/dri/cardN", fbs_parse_count, &number},
        {"--fbdev", "N", "The same", fbs_parse_count, &number},
        {"-d", "N", "The same", fbs_parse_count, &number},
        {"--dev", "N", "The same", fbs_parse_count, &number},
        {"--drm", NULL, "Use KMS", fbs_parse_flag, &drm},
        {0},
    };
    char device[32];

    fbs_cli_parse(words, (const struct fbs_option *[]){own, NULL}, NULL);
    display->rotation = (4 - quarters) % 4 * 90;
    if (number >= 0) {
        snprintf(device, sizeof device, "%s%d", drm ? "/dev/dri/card" : "/dev/fb", number);
        display->device = device;
    }
    /* Init scripts start a compositor before they end psplash, so a card should be left free. */
    if (drm || access("/dev/fb0", F_OK) == 0)
        display->backend = drm ? "kms" : "fbdev";

    bool has_own_scene = access(OWN_SCENE, F_OK) == 0;

    return fbs_cli_show_splash(&options, has_own_scene ? OWN_SCENE : "psplash",
                               has_own_scene ? NULL : fbs_built_in_splash);
}

static enum fbs_exit run_psplash_write(char **words)
{
    if (!words[0] || words[1])
        fbs_cli_usage_error("expected one argument, such as \"PROGRESS 50\"");
    if (fbs_cli_is_help(words[0]))
        fbs_cli_parse(words, (const struct fbs_option *[]){NULL}, NULL);

    enum fbs_status status = fbs_psplash_send(words[0]);

    return status == FBS_ERROR_DEVICE ? EXIT_NO_SPLASH : fbs_cli_finish(status);
}

const struct fbs_command fbs_psplash_program = {
    .name = "psplash",
    .operands = "[OPTION]...",
    .summary = "Show " OWN_SCENE ", or else a built-in splash, and obey psplash-write.",
    .run = run_psplash,
};

const struct fbs_command fbs_psplash_write_program = {
    .name = "psplash-write",
    .operands = "COMMAND",
    .summary = "Send \"MSG text\", \"PROGRESS n\" or QUIT to the splash.",
    .run = run_psplash_write,
};
