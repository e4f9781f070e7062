#include "terminal/encoders.h"

#include <stdarg.h>
#include <stdio.h>

enum fbs_status fbs_add_sequence(struct fbs_buffer *out, const char *format, ...)
{
    char text[128];
    va_list arguments;

    va_start(arguments, format);
    vsnprintf(text, sizeof text, format, arguments);
    va_end(arguments);
    return fbs_buffer_add_text(out, text);
}

enum fbs_status fbs_move_to_dot(const struct fbs_view *view, int x, int y, struct fbs_buffer *out)
{
    return fbs_add_sequence(out, "\033[%d;%dH", view->row + y / view->area.cell_height + 1,
                            view->column + x / view->area.cell_width + 1);
}
