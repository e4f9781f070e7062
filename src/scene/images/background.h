/* What a scene that decodes its images in the background shares with the event loop that runs it.
 */
#ifndef FBS_SCENE_IMAGES_BACKGROUND_H
#define FBS_SCENE_IMAGES_BACKGROUND_H

/* The event loop owns it. */
struct fbs_background {
    int wake_fd; /* an eventfd, which is written to when a decode ends */
    double now;  /* seconds; a decode that no drawing has asked for within one is abandoned */
};

/* What a drawing had to do without, from the least to the worst. */
enum fbs_image_lack {
    FBS_LACK_NOTHING,
    FBS_LACK_COPY,  /* another size or an older version of an image stands in */
    FBS_LACK_IMAGE, /* an image is left out, so the picture is not fit to show */
};

#endif
