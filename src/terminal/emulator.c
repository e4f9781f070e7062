#include "terminal/emulator.h"

#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "base/clock.h"
#include "base/error.h"
#include "base/utf8.h"
#include "terminal/quantize.h"

/* No cursor and no wrapping. The mouse is reported while a button is down, in the SGR form, and so
 * is the focus. */
#define ENTER_MODES "\033[0m\033[?25l\033[?7l"
#define ENTER_SCREEN "\033[?1049h"
#define ENTER_MOUSE "\033[?1000h\033[?1002h\033[?1004h\033[?1006h"

#define LEAVE_MODES "\033[0m\033[?7h\033[?25h"
#define LEAVE_SCREEN "\033[?1016l\033[?1006l\033[?1004l\033[?1002l\033[?1000l\033[?1049l"
#define DELETE_IMAGES "\033_Ga=d,d=A,q=2\033\\"
#define END_STRING "\033\\"
#define END_UPLOAD "\033_Gq=2,m=0;\033\\"

/* Synchronized output: the terminal shows a frame only once it has all of it. */
#define BEGIN_FRAME "\033[?2026h"
#define END_FRAME "\033[?2026l"

#define ASK_SIZES "\033[14t\033[16t"
#define ASK_STATUS "\033[5n"

/* Every terminal answers the last, so no further reply need be waited for. */
static const char queries[] =
    "\033_Gi=31,s=1,v=1,a=q,t=d,f=24;AAAA\033\\" /* would it take a kitty image? */
    "\033[?1;1;0S"                               /* how many sixel colours? */
    "\033[?1016$p"                               /* can it report the mouse in pixels? */
    "\033[2;1H\xc3\xa9\033[6n\r\033[K"           /* does a letter of UTF-8 take one cell? */
    ASK_SIZES ASK_STATUS "\033[c";               /* its attributes, which include sixel */

/* In milliseconds. */
#define QUERY_TIMEOUT 500
#define LATE_REPLY_TIMEOUT 2000
#define ESCAPE_TIMEOUT 50
#define SEQUENCE_TIMEOUT 1000
#define LOST_STATUS_TIMEOUT 5000

/* ssh buffers megabytes, so a full tty would tell of a slow link only many frames too late. */
#define MAX_FRAMES_IN_FLIGHT 2

/* The cell that is assumed where its size in pixels is unknown. */
#define USUAL_CELL_WIDTH 8
#define USUAL_CELL_HEIGHT 16
#define MAX_CELL_SIDE 256
#define MAX_PICTURE_SIDE 8192

static struct fbs_emulator *volatile entered_terminal;

enum fbs_status fbs_emulator_open(struct fbs_emulator *terminal, bool keeps_picture)
{
    /* An image of another process may still be on screen, and must not be replaced. */
    *terminal = (struct fbs_emulator){.keeps_picture = keeps_picture,
                                      .sixel_colors = FBS_MAX_SIXEL_COLORS,
                                      .images.first_id = ((unsigned)getpid() % 0xffff + 1) << 15};
    return fbs_tty_open(&terminal->tty);
}

void fbs_emulator_close(struct fbs_emulator *terminal)
{
    fbs_emulator_leave(terminal);
    fbs_view_finish(&terminal->view);
    fbs_tty_close(&terminal->tty);
}

static bool is_cell_size(int width, int height)
{
    return width > 0 && height > 0 && width <= MAX_CELL_SIDE && height <= MAX_CELL_SIDE;
}

static void update_grid(struct fbs_emulator *terminal)
{
    struct winsize size = {0};

    /* A serial line has no size. */
    if (ioctl(terminal->tty.fd, TIOCGWINSZ, &size) != 0 || !size.ws_col || !size.ws_row)
        size = (struct winsize){.ws_row = 24, .ws_col = 80};

    struct fbs_emulator_grid grid = {size.ws_row > 1 ? terminal->encoding : FBS_ENCODING_BLOCKS,
                                     fbs_min(size.ws_col, FBS_MAX_COLUMNS),
                                     fbs_min(size.ws_row, FBS_MAX_ROWS),
                                     size.ws_xpixel / size.ws_col, size.ws_ypixel / size.ws_row};

    if (!is_cell_size(grid.cell_width, grid.cell_height)) {
        grid.cell_width = terminal->cell_width;
        grid.cell_height = terminal->cell_height;
    }
    if (grid.encoding == FBS_ENCODING_BLOCKS)
        grid.cell_width = grid.cell_height = 0;
    if (memcmp(&grid, &terminal->grid, sizeof grid) != 0)
        fbs_emulator_invalidate(terminal);
    terminal->grid = grid;
}

/* Images keep off the last row, which is for notes. A sixel image there would scroll the screen. */
static struct fbs_view_area find_area(const struct fbs_emulator_grid *grid)
{
    if (grid->encoding == FBS_ENCODING_BLOCKS)
        return (struct fbs_view_area){grid->columns, 2 * grid->rows, 1, 2};

    bool is_sixel = grid->encoding == FBS_ENCODING_SIXEL;
    int width = grid->cell_width ? grid->cell_width : USUAL_CELL_WIDTH;
    int height = grid->cell_height ? grid->cell_height : USUAL_CELL_HEIGHT;
    /* Without the size of a cell, two images cannot be made to meet. */
    int limit = is_sixel && !grid->cell_width ? FBS_MAX_SIXEL_SIDE : MAX_PICTURE_SIDE;
    /* The last band of six rows may reach below its image. */
    int margin = is_sixel ? 5 : 0;

    return (struct fbs_view_area){fbs_min(grid->columns * width, limit),
                                  fbs_max(fbs_min((grid->rows - 1) * height - margin, limit), 1),
                                  width, height};
}

struct fbs_box fbs_emulator_measure(struct fbs_emulator *terminal)
{
    update_grid(terminal);

    struct fbs_view_area area = find_area(&terminal->grid);
    /* A scene that is laid out in pixels then looks as large in half-blocks as in images. */
    int scale = terminal->grid.encoding == FBS_ENCODING_BLOCKS ? USUAL_CELL_WIDTH : 1;

    return (struct fbs_box){0, 0, scale * area.width, scale * area.height};
}

static void note_cell_size(struct fbs_emulator *terminal, int width, int height)
{
    if (is_cell_size(width, height)) {
        terminal->cell_width = width;
        terminal->cell_height = height;
    }
}

static void note_reply(struct fbs_emulator *terminal, const struct fbs_report *report)
{
    switch (report->kind) {
    case FBS_REPORT_INTERRUPT:
        terminal->interrupted = true;
        break;
    case FBS_REPORT_FOCUS:
        /* xterm repaints a window that was covered from only its latest images. */
        terminal->resends |= terminal->encoding == FBS_ENCODING_SIXEL;
        break;
    case FBS_REPORT_ATTRIBUTES:
        terminal->has_answered = true;
        if (report->x && terminal->encoding == FBS_ENCODING_BLOCKS)
            terminal->encoding = FBS_ENCODING_SIXEL;
        break;
    case FBS_REPORT_KITTY:
        terminal->encoding = FBS_ENCODING_KITTY;
        break;
    case FBS_REPORT_PIXEL_MOUSE:
        terminal->has_pixel_mouse = true;
        break;
    case FBS_REPORT_SIXEL_COLORS:
        if (report->x >= 2)
            terminal->sixel_colors = fbs_min(report->x, FBS_MAX_SIXEL_COLORS);
        break;
    case FBS_REPORT_CELL_SIZE:
        note_cell_size(terminal, report->x, report->y);
        break;
    case FBS_REPORT_AREA_SIZE:
        note_cell_size(terminal, report->x / terminal->grid.columns,
                       report->y / terminal->grid.rows);
        break;
    case FBS_REPORT_CURSOR:
        terminal->lacks_half_block = report->x > 2;
        terminal->resends |= terminal->lacks_half_block;
        break;
    case FBS_REPORT_STATUS:
        terminal->reports_status = true;
        terminal->frames_in_flight = fbs_max(terminal->frames_in_flight - 1, 0);
        break;
    case FBS_REPORT_NOTHING:
    case FBS_REPORT_INPUT:
        break;
    }
}

/* Reads a byte, unless none comes by the deadline. Keys and clicks are dropped. */
static bool await_reply(struct fbs_emulator *terminal, int64_t deadline)
{
    int64_t left = (deadline - fbs_now()) / FBS_MILLISECOND;
    int byte = left > 0 ? fbs_tty_read(&terminal->tty, (int)left) : -1;

    if (byte >= 0) {
        struct fbs_report report = fbs_terminal_reader_add(&terminal->reader, (uint8_t)byte);

        terminal->read_at = fbs_now();
        note_reply(terminal, &report);
    }
    return byte >= 0;
}

enum fbs_status fbs_emulator_enter(struct fbs_emulator *terminal)
{
    struct fbs_buffer *out = &terminal->tty.queue;

    if (!fbs_tty_is_in_background(&terminal->tty))
        fbs_tty_make_raw(&terminal->tty);
    update_grid(terminal);
    fbs_emulator_invalidate(terminal);
    /* A picture that stays gets its room by scrolling, so that no text is lost. */
    for (int i = 0; !terminal->entered && terminal->keeps_picture && i < terminal->grid.rows; i++)
        FBS_TRY(fbs_buffer_add_text(out, "\n"));
    if (!terminal->entered && !terminal->keeps_picture)
        FBS_TRY(fbs_buffer_add_text(out, ENTER_SCREEN));
    terminal->entered = true;
    entered_terminal = terminal;
    FBS_TRY(fbs_buffer_add_text(out, ENTER_MODES));
    if (terminal->tty.is_raw && !terminal->keeps_picture)
        FBS_TRY(fbs_buffer_add_text(out, ENTER_MOUSE));
    if (!terminal->tty.is_raw || terminal->asked_at) {
        fbs_emulator_on_resize(terminal);
        return FBS_OK;
    }
    FBS_TRY(fbs_buffer_add_text(out, queries));
    fbs_emulator_flush(terminal);
    terminal->asked_at = fbs_now();
    while (!terminal->has_answered &&
           await_reply(terminal, terminal->asked_at + QUERY_TIMEOUT * FBS_MILLISECOND))
        continue;
    return FBS_OK;
}

static void send_leave_sequences(struct fbs_emulator *terminal)
{
    bool is_kitty = terminal->encoding == FBS_ENCODING_KITTY;
    const char *text = LEAVE_MODES LEAVE_SCREEN;

    if (terminal->keeps_picture)
        text = LEAVE_MODES;
    else if (is_kitty)
        text = DELETE_IMAGES LEAVE_MODES LEAVE_SCREEN;
    entered_terminal = NULL;
    terminal->entered = terminal->mouse_in_pixels = false;
    fbs_tty_interrupt(&terminal->tty, text,
                      is_kitty ? END_STRING END_UPLOAD END_FRAME : END_STRING END_FRAME);
}

static enum fbs_status ask_status(struct fbs_emulator *terminal)
{
    if (!terminal->reports_status || !terminal->tty.is_raw ||
        fbs_tty_is_in_background(&terminal->tty))
        return FBS_OK;
    FBS_TRY(fbs_buffer_add_text(&terminal->tty.queue, ASK_STATUS));
    terminal->frames_in_flight++;
    return FBS_OK;
}

void fbs_emulator_leave(struct fbs_emulator *terminal)
{
    struct fbs_tty *tty = &terminal->tty;

    if (!terminal->entered)
        return;
    if (terminal->keeps_picture) {
        int row = terminal->view.row + terminal->view.rows;

        if (row > 0)
            fbs_add_sequence(&tty->queue, "\033[%dH\n", row);
        if (!fbs_tty_drain(tty))
            fbs_warn("the terminal stopped reading, so the picture is cut short");
    }
    /* The unwritten end of a frame holds its request. */
    if (tty->queue.size > 0 && terminal->frames_in_flight > 0)
        terminal->frames_in_flight--;
    send_leave_sequences(terminal);
    /* Replies and mouse reports that are on their way would be typed into the shell. */
    ask_status(terminal);
    if (!fbs_tty_flush(tty))
        terminal->frames_in_flight = 0;

    int64_t timeout = LATE_REPLY_TIMEOUT * FBS_MILLISECOND, deadline = fbs_now() + timeout;

    while (terminal->frames_in_flight > 0 && await_reply(terminal, deadline))
        continue;
    while (!terminal->has_answered && await_reply(terminal, terminal->asked_at + timeout))
        continue;
    terminal->frames_in_flight = 0;
    terminal->reader = (struct fbs_terminal_reader){0};
    tty->sent = tty->queue.size = 0;
    fbs_tty_restore(tty);
}

void fbs_emulator_leave_on_crash(void)
{
    struct fbs_emulator *terminal = entered_terminal;

    if (terminal) {
        send_leave_sequences(terminal);
        fbs_tty_restore(&terminal->tty);
    }
}

void fbs_emulator_on_resize(struct fbs_emulator *terminal)
{
    /* The font may have changed. Even at the old size, the terminal may have cut the picture. */
    if (terminal->tty.is_raw && terminal->cell_width && terminal->encoding != FBS_ENCODING_BLOCKS &&
        terminal->tty.queue.size == 0)
        fbs_buffer_add_text(&terminal->tty.queue, ASK_SIZES);
    fbs_emulator_invalidate(terminal);
}

/* From the terminal's cells or pixels, which count from 1. Gives false for an event to drop. */
static bool place_event(const struct fbs_emulator *terminal, struct fbs_input_event *event)
{
    const struct fbs_view *view = &terminal->view;

    if (event->kind == FBS_INPUT_KEY)
        return true;

    int cell_width = view->area.cell_width, cell_height = view->area.cell_height;
    double x =
        (event->x - 0.5) * (terminal->mouse_in_pixels ? 1 : cell_width) - view->column * cell_width;
    double y =
        (event->y - 0.5) * (terminal->mouse_in_pixels ? 1 : cell_height) - view->row * cell_height;

    if (x >= 0 && y >= 0 && x < view->width && y < view->height) {
        event->x = x * view->source_width / view->width;
        event->y = y * view->source_height / view->height;
        return true;
    }
    if (event->kind != FBS_INPUT_RELEASE)
        return false;
    *event = (struct fbs_input_event){.kind = FBS_INPUT_CANCEL};
    return true;
}

int64_t fbs_emulator_read_deadline(const struct fbs_emulator *terminal)
{
    int size = terminal->reader.size;
    int timeout = size == 1 || fbs_terminal_reader_may_hold_alt_key(&terminal->reader)
                      ? ESCAPE_TIMEOUT
                      : SEQUENCE_TIMEOUT;

    return size == 0 ? FBS_NEVER : terminal->read_at + timeout * FBS_MILLISECOND;
}

bool fbs_emulator_read(struct fbs_emulator *terminal, struct fbs_input_event *event)
{
    /* The limit keeps a flood of bytes that mean nothing from holding up the caller. */
    for (int i = 0; i < 256; i++) {
        int byte = fbs_tty_read(&terminal->tty, 0);

        if (byte < 0 && fbs_now() < fbs_emulator_read_deadline(terminal))
            break;

        struct fbs_report report = byte < 0
                                       ? fbs_terminal_reader_expire(&terminal->reader)
                                       : fbs_terminal_reader_add(&terminal->reader, (uint8_t)byte);

        terminal->read_at = fbs_now();
        note_reply(terminal, &report);
        *event = report.event;
        if (report.kind == FBS_REPORT_INPUT && place_event(terminal, event))
            return true;
    }
    return false;
}

void fbs_emulator_flush(struct fbs_emulator *terminal)
{
    if (terminal->tty.queue.size > 0 && fbs_tty_flush(&terminal->tty))
        terminal->written_at = fbs_now();
}

int64_t fbs_emulator_ready_time(const struct fbs_emulator *terminal)
{
    if (!terminal->entered || terminal->tty.queue.size > 0)
        return FBS_NEVER;
    if (terminal->frames_in_flight < MAX_FRAMES_IN_FLIGHT)
        return 0;
    return terminal->written_at + LOST_STATUS_TIMEOUT * FBS_MILLISECOND;
}

static enum fbs_status start_afresh(struct fbs_emulator *terminal, struct fbs_box picture)
{
    struct fbs_buffer *out = &terminal->tty.queue;

    fbs_view_finish(&terminal->view);
    FBS_TRY(fbs_view_init(&terminal->view, find_area(&terminal->grid), picture));
    if (terminal->keeps_picture)
        terminal->view.column = terminal->view.row = 0;
    else if (terminal->encoding == FBS_ENCODING_KITTY)
        FBS_TRY(fbs_buffer_add_text(out, DELETE_IMAGES));
    terminal->images = (struct fbs_kitty_images){.first_id = terminal->images.first_id};
    *terminal->note = '\0';
    return fbs_buffer_add_text(out, "\033[2J");
}

/* Its first line, in reverse video. A control character would be obeyed, and is left out. */
static enum fbs_status add_note(struct fbs_emulator *terminal, const char *note)
{
    const uint8_t *at = (const uint8_t *)note, *end = at + strcspn(note, "\n");
    struct fbs_buffer *out = &terminal->tty.queue;

    FBS_TRY(fbs_add_sequence(out, "\033[%dH\033[2K\033[7m", terminal->grid.rows));
    for (int column = 0; at < end && column < terminal->grid.columns; column++) {
        uint32_t code = fbs_next_utf8(&at, end);
        bool is_printable =
            code >= ' ' &&
            (code < 0x7f || (code >= 0xa0 && code != FBS_NOT_UTF8 && !terminal->lacks_half_block));
        char bytes[4];

        FBS_TRY(fbs_buffer_add(out, bytes, fbs_put_utf8(bytes, is_printable ? code : '?')));
    }
    return fbs_buffer_add_text(out, "\033[0m");
}

static enum fbs_status update_note(struct fbs_emulator *terminal, const char *note)
{
    struct fbs_view *view = &terminal->view;
    bool is_new = strncmp(note, terminal->note, sizeof terminal->note - 1) != 0;

    /* Half-blocks reach the last row, and are held back while a note covers them. */
    if (view->row + view->rows == terminal->grid.rows && (*note || is_new))
        memset(view->changed + (view->rows - 1) * view->columns, !*note, (size_t)view->columns);
    snprintf(terminal->note, sizeof terminal->note, "%s", note);
    return is_new ? add_note(terminal, note) : FBS_OK;
}

static enum fbs_status add_changes(struct fbs_emulator *terminal)
{
    const struct fbs_view *view = &terminal->view;
    struct fbs_buffer *out = &terminal->tty.queue;
    size_t cells = (size_t)view->columns * view->rows;

    if (terminal->resends)
        memset(view->changed, true, cells);
    terminal->resends = false;
    if (!memchr(view->changed, true, cells))
        return FBS_OK;
    if (terminal->grid.encoding == FBS_ENCODING_BLOCKS) {
        FBS_TRY(fbs_encode_blocks(view, !terminal->lacks_half_block, out));
    } else {
        /* A part can be put in its place only if the size of a cell is known. */
        if (!terminal->grid.cell_width)
            memset(view->changed, true, cells);
        FBS_TRY(terminal->grid.encoding == FBS_ENCODING_SIXEL
                    ? fbs_encode_sixel(view, terminal->sixel_colors, out)
                    : fbs_encode_kitty(view, &terminal->images, out));
    }
    memset(view->changed, false, cells);
    return FBS_OK;
}

static enum fbs_status add_frame(struct fbs_emulator *terminal, const struct fbs_surface *surface,
                                 const struct fbs_region *damage, bool is_dark, const char *note)
{
    struct fbs_view *view = &terminal->view;
    struct fbs_buffer *out = &terminal->tty.queue;
    struct fbs_region whole = {1, {fbs_surface_upright_box(surface)}};

    FBS_TRY(fbs_buffer_add_text(out, BEGIN_FRAME));
    if (view->source_width != whole.boxes[0].x1 || view->source_height != whole.boxes[0].y1) {
        FBS_TRY(start_afresh(terminal, whole.boxes[0]));
        damage = &whole;
    }
    for (int i = 0; !is_dark && i < damage->count; i++)
        fbs_view_update(view, surface, damage->boxes[i]);
    FBS_TRY(update_note(terminal, note));
    FBS_TRY(add_changes(terminal));
    if (out->size == strlen(BEGIN_FRAME)) {
        out->size = 0;
        return FBS_OK;
    }
    if (terminal->has_pixel_mouse && terminal->grid.cell_width && !terminal->mouse_in_pixels &&
        !terminal->keeps_picture)
        FBS_TRY(fbs_buffer_add_text(out, "\033[?1016h"));
    /* A window that shrinks keeps the cursor in view, by scrolling the shell's screen too. */
    FBS_TRY(fbs_buffer_add_text(out, "\033[1H" END_FRAME));
    FBS_TRY(ask_status(terminal));
    terminal->mouse_in_pixels |= terminal->has_pixel_mouse && terminal->grid.cell_width;
    return FBS_OK;
}

enum fbs_status fbs_emulator_draw(struct fbs_emulator *terminal, const struct fbs_surface *surface,
                                  const struct fbs_region *damage, bool is_dark, const char *note)
{
    /* If so many are in flight, the oldest one's reply is taken to be lost. */
    terminal->frames_in_flight = fbs_min(terminal->frames_in_flight, MAX_FRAMES_IN_FLIGHT - 1);

    enum fbs_status status = add_frame(terminal, surface, damage, is_dark, note);

    if (status != FBS_OK) {
        terminal->tty.queue.size = 0;
        fbs_emulator_invalidate(terminal);
    }
    fbs_emulator_flush(terminal);
    return status;
}
