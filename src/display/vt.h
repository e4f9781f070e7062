/*
 * The virtual terminal: puts it in graphics mode, so that the console does not draw over the
 * picture, and takes part in switching. The caller owns the struct. Failures are DEVICE.
 */
#ifndef FBS_DISPLAY_VT_H
#define FBS_DISPLAY_VT_H

#include <signal.h>
#include <termios.h>

#include <fbscene/base.h>

#define FBS_VT_MAX 63

/* Once a terminal is taken, the kernel sends these. Block or handle them first. */
#define FBS_VT_LEAVE_SIGNAL SIGUSR1
#define FBS_VT_ENTER_SIGNAL SIGUSR2

/* Zeroed, it stands for no terminal: every function accepts that. */
struct fbs_vt {
    int number;
    int fd;
    char path[16];
    int previous; /* the terminal that we switched from, or 0 */
    bool taken;
    bool text_off;
    bool is_silent;   /* its owner is sent no signal */
    bool offered;     /* another program may have taken it since */
    bool handed_over; /* it is to stay in graphics mode, for a successor that has not taken it */
    bool echo_off;    /* `settings` are to be put back */
    struct termios settings;
};

/* Brings terminal `number` to the front, which makes a compositor on another one let go. */
enum fbs_status fbs_vt_open(struct fbs_vt *vt, int number);

/*
 * Turns off the terminal's text and its echo, and asks to be told of switches. With none open it
 * chooses one, and succeeds without if there is none that we may take.
 */
enum fbs_status fbs_vt_take(struct fbs_vt *vt);

/*
 * The same, but the kernel sends no signal, and so no switch can be allowed until some process has
 * called fbs_vt_hear_switches(). That one is safe in a signal handler, and gives false with errno.
 */
enum fbs_status fbs_vt_take_silently(struct fbs_vt *vt);
bool fbs_vt_hear_switches(struct fbs_vt *vt);

/* Lets another program take the terminal over, in which case closing it will leave it alone. */
void fbs_vt_offer(struct fbs_vt *vt);

/* Ends an offer, whether or not it was taken up. A failure is only a warning. */
void fbs_vt_take_back(struct fbs_vt *vt);

/* Becomes the owner of an offered terminal, in place of the process that offered it. */
void fbs_vt_inherit(struct fbs_vt *vt);

/* Whether it was taken, and nobody has taken it over. */
bool fbs_vt_is_ours(struct fbs_vt *vt);

/* Whether the screen is ours as far as terminals go. */
bool fbs_vt_is_active(struct fbs_vt *vt);

/*
 * Answers FBS_VT_LEAVE_SIGNAL; suspend the display first. The other signal needs no answer, and
 * the kernel would take one as consent to a switch that had been asked for meanwhile.
 */
void fbs_vt_allow_leave(struct fbs_vt *vt);

/* Gives the terminal back, without the keys typed meanwhile. Safe in a signal handler. */
void fbs_vt_close(struct fbs_vt *vt);

#endif
