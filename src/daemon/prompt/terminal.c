#include "daemon/prompt/terminal.h"

#include <errno.h>
#include <linux/kd.h>
#include <linux/vt.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#include "base/device_file.h"
#include "base/utf8.h"

#define ACTIVE_CONSOLES "/sys/class/tty/console/active"

int fbs_terminal_in_front(void)
{
    struct vt_stat state = {0};
    int fd = fbs_device_file_open("/dev/tty0");

    if (fd >= 0) {
        fbs_ioctl(fd, VT_GETSTATE, &state);
        close(fd);
    }
    return state.v_active;
}

int fbs_find_serial_consoles(struct fbs_terminal_path paths[FBS_MAX_SERIAL_CONSOLES])
{
    FILE *list = fopen(ACTIVE_CONSOLES, "re");
    char name[24];
    int count = 0;

    if (!list)
        return 0;
    while (count < FBS_MAX_SERIAL_CONSOLES && fscanf(list, "%23s", name) == 1)
        if (strncmp(name, "tty", 3) != 0 || name[3] < '0' || name[3] > '9')
            snprintf(paths[count++].text, sizeof paths->text, "/dev/%s", name);
    fclose(list);
    return count;
}

static bool is_quieted_by_seat(const struct fbs_terminal *terminal, const struct fbs_vt *vt)
{
    return terminal->number != 0 && terminal->number == vt->number && vt->echo_off;
}

void fbs_terminal_keep_mode(struct fbs_terminal *terminal, struct fbs_vt *vt)
{
    struct termios now, raw;

    if (!terminal->is_open || tcgetattr(terminal->fd, &now) < 0)
        return;
    /* If the seat has taken it since we opened it, the seat has saved our settings. */
    if (is_quieted_by_seat(terminal, vt))
        vt->settings = terminal->original;
    raw = now;
    /* ICRNL stays on for the sake of whoever reads lines here after we have been killed. */
    raw.c_iflag = (raw.c_iflag & ~(tcflag_t)(IXON | ISTRIP | INLCR | IGNCR)) | ICRNL;
    raw.c_lflag &= ~(tcflag_t)(ICANON | ECHO | ECHONL | ISIG | IEXTEN);
    raw.c_oflag |= OPOST | ONLCR;
    raw.c_cc[VMIN] = 1;
    raw.c_cc[VTIME] = 0;
    if (raw.c_iflag != now.c_iflag || raw.c_lflag != now.c_lflag || raw.c_oflag != now.c_oflag ||
        now.c_cc[VMIN] != 1)
        tcsetattr(terminal->fd, TCSANOW, &raw);
}

void fbs_terminal_open(struct fbs_terminal *terminal, int fd, int number, struct fbs_vt *vt)
{
    if (fd < 0)
        return;

    pid_t foreground = tcgetpgrp(fd);

    *terminal = (struct fbs_terminal){.fd = fd, .number = number};
    if ((foreground > 0 && foreground != getpgrp()) || tcgetattr(fd, &terminal->found) < 0) {
        close(fd);
        return;
    }
    terminal->is_open = true;
    terminal->original = is_quieted_by_seat(terminal, vt) ? vt->settings : terminal->found;
    fbs_terminal_keep_mode(terminal, vt);
    tcflush(fd, TCIFLUSH);
}

void fbs_terminal_close(struct fbs_terminal *terminal, struct fbs_vt *vt)
{
    if (!terminal->is_open)
        return;
    fbs_terminal_end_prompt(terminal);
    if (is_quieted_by_seat(terminal, vt)) {
        vt->settings = terminal->original;
        terminal->found.c_lflag &= ~(tcflag_t)(ECHO | ECHONL);
    } else {
        terminal->found = terminal->original;
    }
    /* The rest of a passphrase must not reach the next reader. */
    tcflush(terminal->fd, TCIFLUSH);
    tcsetattr(terminal->fd, TCSANOW, &terminal->found);
    close(terminal->fd);
    terminal->is_open = false;
}

void fbs_terminal_recover(struct fbs_terminal *terminal)
{
    terminal->original.c_lflag |= ICANON | ECHO | ISIG | IEXTEN;
    if (terminal->is_open && terminal->number != 0)
        fbs_device_file_control(terminal->fd, KDSETMODE, KD_TEXT);
}

bool fbs_terminal_has_caps_lock(const struct fbs_terminal *terminal)
{
    char lights = 0;

    return terminal->is_open && terminal->number != 0 &&
           fbs_ioctl(terminal->fd, KDGETLED, &lights) == 0 && (lights & LED_CAP);
}

static void write_bytes(const struct fbs_terminal *terminal, const void *bytes, size_t size)
{
    while (write(terminal->fd, bytes, size) < 0 && errno == EINTR)
        continue;
}

void fbs_terminal_write(const struct fbs_terminal *terminal, const char *text)
{
    write_bytes(terminal, text, strlen(text));
}

void fbs_terminal_show_prompt(struct fbs_terminal *terminal, const char *prompt,
                              const struct fbs_typed_line *line, bool echo)
{
    const uint8_t *at = (const uint8_t *)line->text, *end = at + line->size;
    size_t count = 0;

    if (!terminal->shows_prompt) {
        fbs_terminal_write(terminal, prompt);
        fbs_terminal_write(terminal, " ");
        terminal->shows_prompt = true;
        terminal->echoed = 0;
    }
    while (at < end) {
        const uint8_t *start = at;

        /* Its other bytes are still to come. */
        if (fbs_next_utf8(&at, end) == FBS_NOT_UTF8 || ++count <= terminal->echoed)
            continue;
        write_bytes(terminal, echo ? (const void *)start : "*", echo ? (size_t)(at - start) : 1);
        terminal->echoed++;
    }
    for (; terminal->echoed > count; terminal->echoed--)
        fbs_terminal_write(terminal, "\b \b");
}

void fbs_terminal_end_prompt(struct fbs_terminal *terminal)
{
    if (terminal->is_open && terminal->shows_prompt)
        fbs_terminal_write(terminal, "\n");
    terminal->shows_prompt = false;
}
