/*
 * A user of the library: viewer MANNER [DISPLAY]. It shows card.scene, and prints each event.
 *   polls    has its own event loop, and takes input; the key q ends it, and the key s crashes it
 *   sleeps   presents once, and never calls the library again
 *   spins    presents without a pause, and takes no event
 */
#include <fbscene/fbscene.h>
#include <poll.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

static void check(enum fbs_status status)
{
    if (status == FBS_OK)
        return;
    printf("error %d: %s\n", (int)status, fbs_error_message());
    exit(1);
}

static void print_warning(const char *message, void *context)
{
    (void)context;
    printf("warning: %s\n", message);
}

/* With a square that moves for so many `frames` first, and must leave no trail. */
static void show(struct fbs_display *display, struct fbs_scene *scene, int frames)
{
    struct fbs_canvas *canvas;
    int width, height;

    fbs_display_size(display, &width, &height);
    check(fbs_canvas_create(width, height, &canvas));
    do {
        check(fbs_scene_draw(scene, canvas));
        if (frames > 0)
            check(fbs_canvas_draw(
                canvas, &(struct fbs_shape){FBS_RECT, .rect = {30 * frames, 200, 9, 9, 0}},
                &(struct fbs_style){.fill = fbs_solid(0xffff00ff)}));
        check(fbs_display_present(display, canvas));
    } while (frames-- > 0);
    fbs_canvas_destroy(canvas);
}

static void wake(int number)
{
    (void)number;
}

/* False to quit. */
static bool handle(struct fbs_display *display, struct fbs_scene *scene,
                   const struct fbs_display_event *event)
{
    int width, height;

    fbs_display_size(display, &width, &height);
    if (event->kind == FBS_DISPLAY_REDRAW) {
        show(display, scene, 0);
        printf("redraw %dx%d\n", width, height);
    } else if (event->kind == FBS_DISPLAY_HIDDEN) {
        printf("hidden\n");
    } else if (event->kind == FBS_DISPLAY_KEY) {
        printf("key %s\n", event->key);
    } else if (event->kind != FBS_DISPLAY_MOVE) {
        printf("%s %d %d\n", event->kind == FBS_DISPLAY_PRESS ? "press" : "release",
               (int)event->position.x, (int)event->position.y);
    }
    if (strcmp(event->key, "s") == 0)
        raise(SIGSEGV);
    return strcmp(event->key, "q") != 0;
}

static void run_loop(struct fbs_display *display, struct fbs_scene *scene)
{
    struct fbs_display_event event;

    for (bool running = true; running;) {
        poll(&(struct pollfd){fbs_display_fd(display), POLLIN, 0}, 1, -1);
        while (running && fbs_display_next_event(display, 0, &event))
            running = handle(display, scene, &event);
    }
}

int main(int count, char **words)
{
    const char *manner = count > 1 ? words[1] : "polls";
    struct fbs_display *display;
    struct fbs_scene *scene;

    signal(SIGINT, SIG_DFL); /* the guest's shells are background jobs, which ignore it */
    setvbuf(stdout, NULL, _IOLBF, 0);
    fbs_set_warning_handler(print_warning, NULL);
    check(fbs_scene_load("/card.scene", &scene));
    check(fbs_display_open(count > 2 ? words[2] : NULL, &display));
    if (waitpid(-1, NULL, WNOHANG) != -1)
        printf("wait() sees a child\n");
    if (strcmp(manner, "polls") == 0)
        check(fbs_display_open_input(display, NULL));
    show(display, scene, 5);
    while (strcmp(manner, "spins") == 0)
        show(display, scene, 0);
    if (strcmp(manner, "sleeps") == 0)
        pause();
    run_loop(display, scene);
    fbs_display_close(display);
    fbs_scene_destroy(scene);
    /* The console must be back while the program still runs. */
    signal(SIGTERM, wake);
    printf("closed\n");
    pause();
    return 0;
}
