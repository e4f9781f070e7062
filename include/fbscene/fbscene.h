/*
 * libfbscene: exact and fast 2D rendering into framebuffers. This header includes all the others.
 *
 * Errors     A function that can fail returns enum fbs_status, and fbs_error_message() then names
 *            the cause. "Errors:" lists what it can return, without the prefix FBS_ERROR_. Later
 *            versions may add to a list. The library never prints, exits or aborts.
 * Ownership  What comes back through a last `**` argument is the caller's, to pass to the matching
 *            destroy or release function, which accepts NULL. It is NULL after a failure. Other
 *            pointers are only borrowed for the call, and may not be NULL, unless the function says
 *            otherwise.
 * Units      The origin is top left and y runs down. Angles are degrees, clockwise from the x axis.
 *            Shapes are in user units, which are pixels until the canvas is given a transform.
 * Threads    An object may be used by one thread at a time. A canvas goes on using each path, image
 *            and shader that it was given, until it is cleared.
 * Stability  No function or number changes, and no struct gains a field.
 */
#ifndef FBSCENE_FBSCENE_H
#define FBSCENE_FBSCENE_H

#include <fbscene/algorithms.h>
#include <fbscene/base.h>
#include <fbscene/canvas.h>
#include <fbscene/display.h>
#include <fbscene/media.h>
#include <fbscene/paint.h>
#include <fbscene/scene.h>
#include <fbscene/shape.h>
#include <fbscene/surface.h>
#include <fbscene/text.h>

#endif
