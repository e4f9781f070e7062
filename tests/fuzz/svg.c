/* The target for SVG: whatever is imported is also drawn and rendered. */
#include "svg/svg.h"
#include "fuzz/fuzz.h"

void fuzz_svg(const char *bytes, size_t size)
{
    struct fbs_canvas *canvas = create_impatient_canvas(32, 24);
    struct fbs_surface *surface;
    struct fbs_svg *svg;

    REQUIRE(fbs_surface_create(32, 24, FBS_FORMAT_ARGB8888, &surface) == FBS_OK);
    if (fbs_svg_parse(bytes, size, fbs_canvas_cancel_check(canvas), &svg) == FBS_OK) {
        REQUIRE(fbs_svg_size(svg).x > 0 && fbs_svg_size(svg).y > 0);

        enum fbs_status status =
            fbs_svg_draw(svg, canvas, &(struct fbs_rect){0, 0, 32, 24, 0}, &(struct fbs_style){0});

        REQUIRE(status != FBS_ERROR_ARGUMENT && status != FBS_ERROR_RANGE);
        /* The canvas keeps alive all that it needs. */
        fbs_svg_destroy(svg);
        if (status == FBS_OK)
            fbs_canvas_render(canvas, surface);
    }
    fbs_surface_destroy(surface);
    fbs_canvas_destroy(canvas);
}
