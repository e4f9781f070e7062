/* The fuzz targets. Each takes any bytes, and aborts if it finds a fault. */
#ifndef TESTS_FUZZ_FUZZ_H
#define TESTS_FUZZ_FUZZ_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "base/buffer.h"
#include "base/memory.h"
#include "render/render.h"
#include "scene/scene.h"

struct target {
    const char *name;
    void (*run)(const char *bytes, size_t size);
};

/* A target with no name ends the list. */
extern const struct target targets[];

void fuzz_scene(const char *bytes, size_t size);
void fuzz_expression(const char *bytes, size_t size);
void fuzz_json(const char *bytes, size_t size);
void fuzz_path(const char *bytes, size_t size);
void fuzz_ppm(const char *bytes, size_t size);
void fuzz_svg(const char *bytes, size_t size);
void fuzz_psf(const char *bytes, size_t size);
void fuzz_text(const char *bytes, size_t size);
void fuzz_image(const char *bytes, size_t size);
void fuzz_metadata(const char *bytes, size_t size);
void fuzz_layout(const char *bytes, size_t size);
void fuzz_state(const char *bytes, size_t size);
void fuzz_control(const char *bytes, size_t size);
void fuzz_splash(const char *bytes, size_t size);
void fuzz_terminal(const char *bytes, size_t size);
void fuzz_plymouth(const char *bytes, size_t size);
void fuzz_theme(const char *bytes, size_t size);
void fuzz_render(const char *bytes, size_t size);
void fuzz_shapes(const char *bytes, size_t size);

#define REQUIRE(condition) ((condition) ? (void)0 : report_fault(#condition, __FILE__, __LINE__))

_Noreturn void report_fault(const char *condition, const char *file, int line);

/* The bytes and a NUL, for the caller to free(). */
char *terminate(const char *bytes, size_t size);

/*
 * The scene, at a fixed date, or NULL if it is refused. The only files that it can open are
 * tile.ppm and part.scene, in a temporary folder.
 */
struct fbs_scene *parse_confined(const char *bytes, size_t size);

/* Puts the bytes in a third file of that folder, and gives its path. */
const char *write_confined(const char *bytes, size_t size);

/* Makes a few random changes, some with pieces of `other`. Both have been added to. */
void mutate(struct fbs_buffer *input, const struct fbs_buffer *other);

/* A canvas that gives up after some milliseconds' worth of work, counted and not timed. */
struct fbs_canvas *create_impatient_canvas(int width, int height);

#endif
