/* Random scenes that use everything a canvas can record, flood aside. */
#ifndef TESTS_SUPPORT_SCENERY_H
#define TESTS_SUPPORT_SCENERY_H

#include "support/generate.h"

#define SCENERY_ITEMS 200

/*
 * A scene is a list of seeds, so that a test can change, drop or swap items. Each seed makes one
 * item: a few shapes, triangles or images, at times within clips.
 */
struct scenery {
    int width, height; /* of the area that the items are spread over */
    double zoom;       /* of the items, which at 1 are about as large as the field */
    fbs_color background;
    int count;
    uint32_t items[SCENERY_ITEMS];
};

struct scenery random_scenery(int width, int height, double zoom, int count);

/* Draws the items, but not the background. The round's random numbers go on undisturbed. */
void scenery_draw(const struct scenery *scenery, struct fbs_canvas *canvas);

/* A new canvas of the scene's size that holds all of it. */
struct fbs_canvas *scenery_record(const struct scenery *scenery);

/* Fails the test, and prints the round's seed and the scene's figures. */
void scenery_fail(const struct scenery *scenery);

#endif
