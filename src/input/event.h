/* An input event, as every source gives it: devices, the terminal preview and `ctl`. */
#ifndef FBS_INPUT_EVENT_H
#define FBS_INPUT_EVENT_H

#define FBS_KEY_NAME_SIZE 64

enum fbs_input_kind {
    FBS_INPUT_PRESS,
    FBS_INPUT_MOVE, /* of a contact, or of a mouse with no button down */
    FBS_INPUT_RELEASE,
    FBS_INPUT_CANCEL, /* the contact ends and is no tap, as when its device is unplugged */
    FBS_INPUT_KEY,    /* a key went down, or repeats */
};

struct fbs_input_event {
    enum fbs_input_kind kind;
    unsigned contact; /* tells apart the fingers and buttons that are down at the same time */
    double x, y;      /* upright pixels of the first output */
    char key[FBS_KEY_NAME_SIZE]; /* xkb's name for it */
};

#endif
