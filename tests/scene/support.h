/* What the tests of the scene language share. */
#ifndef TESTS_SCENE_SUPPORT_H
#define TESTS_SCENE_SUPPORT_H

#include <stdio.h>
#include <string.h>

#include "canvas/canvas.h"
#include "scene/scene.h"
#include "support/check.h"

#define WIDTH 48
#define HEIGHT 32

struct picture {
    uint32_t pixels[HEIGHT][WIDTH]; /* premultiplied ARGB */
};

struct fbs_scene *parse(const char *text);
struct fbs_canvas *new_canvas(void);

/* Destroys the canvas. */
struct picture picture_of_canvas(struct fbs_canvas *canvas);
struct picture picture_of_scene(struct fbs_scene *scene);
struct picture picture_of(const char *text);
bool same_picture(struct picture a, struct picture b);

/* Reads and draws, and returns the first failure. */
enum fbs_status try_scene(const char *text);

void assert_message_has(const char *part);

/* `head`, `count` copies of `middle`, then `tail`, for the caller to free(). */
char *repeated(const char *head, const char *middle, size_t count, const char *tail);

int run_drawing_tests(void);
int run_encoding_tests(void);
int run_error_tests(void);
int run_expression_tests(void);
int run_file_tests(void);
int run_live_tests(void);
int run_media_tests(void);
int run_runtime_tests(void);
int run_target_tests(void);

#endif
