/* How soon a picture can change by itself. A later one here includes the earlier ones. */
#ifndef FBS_SCENE_MOTION_H
#define FBS_SCENE_MOTION_H

enum fbs_motion {
    FBS_MOTION_NONE,
    FBS_MOTION_MINUTE, /* the picture may change when the minute does */
    FBS_MOTION_CLOCK,  /* or when the second does */
    FBS_MOTION_TIME,   /* it used `t`, age() or a value that is easing, so at any moment */
};

#endif
