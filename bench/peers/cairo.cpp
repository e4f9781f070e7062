#include <cairo.h>

#include "peer.hpp"

class Cairo : public Renderer
{
    cairo_t *context;

    void add_rect(const Shape &s)
    {
        double r = s.corner_radius();
        double left = s.n[0] + r, right = s.n[0] + s.n[2] - r;
        double top = s.n[1] + r, bottom = s.n[1] + s.n[3] - r;

        if (r == 0)
            return cairo_rectangle(context, s.n[0], s.n[1], s.n[2], s.n[3]);
        cairo_arc(context, right, bottom, r, radians(0), radians(90));
        cairo_arc(context, left, bottom, r, radians(90), radians(180));
        cairo_arc(context, left, top, r, radians(180), radians(270));
        cairo_arc(context, right, top, r, radians(270), radians(360));
    }

    void add_outline(const Shape &s)
    {
        const auto &n = s.n;

        switch (s.kind) {
        case Kind::rect:
            return add_rect(s);
        case Kind::arc:
            return cairo_arc(context, n[0], n[1], n[2], radians(n[3]), radians(n[3] + n[4]));
        case Kind::circle:
            cairo_arc(context, n[0], n[1], n[2], 0, radians(360));
            return cairo_close_path(context);
        case Kind::ellipse: {
            cairo_matrix_t stretch = {n[2], 0, 0, n[3], n[0], n[1]};

            cairo_set_matrix(context, &stretch);
            cairo_arc(context, 0, 0, 1, 0, radians(360));
            cairo_identity_matrix(context);
            return cairo_close_path(context);
        }
        case Kind::path:
            cairo_move_to(context, n[0], n[1]);
            for (size_t i = 2; i < n.size(); i += 6)
                cairo_curve_to(context, n[i], n[i + 1], n[i + 2], n[i + 3], n[i + 4], n[i + 5]);
            return;
        default:
            for (size_t i = 0; i < n.size(); i += 2)
                cairo_line_to(context, n[i], n[i + 1]);
        }
    }

    void set_color(Color c)
    {
        cairo_set_source_rgba(context, c.r / 255.0, c.g / 255.0, c.b / 255.0, c.a / 255.0);
    }

    void set_fade(const Shape &s)
    {
        cairo_pattern_t *fade = cairo_pattern_create_linear(0, s.n[1], 0, s.n[1] + s.n[3]);
        double offset = 0;

        for (Color c : {s.color, s.bottom_color})
            cairo_pattern_add_color_stop_rgba(fade, offset++, c.r / 255.0, c.g / 255.0, c.b / 255.0,
                                              c.a / 255.0);
        cairo_set_source(context, fade);
        cairo_pattern_destroy(fade);
    }

    void paint(const Shape &s)
    {
        s.fades() ? set_fade(s) : set_color(s.color);
        cairo_set_antialias(context, s.crisp ? CAIRO_ANTIALIAS_NONE : CAIRO_ANTIALIAS_DEFAULT);
        add_outline(s);
        if (s.filled) {
            cairo_set_fill_rule(context,
                                s.even_odd ? CAIRO_FILL_RULE_EVEN_ODD : CAIRO_FILL_RULE_WINDING);
            return cairo_fill(context);
        }
        cairo_set_line_width(context, s.width);
        cairo_set_line_cap(context, s.rounded    ? CAIRO_LINE_CAP_ROUND
                                    : s.hairline ? CAIRO_LINE_CAP_SQUARE
                                                 : CAIRO_LINE_CAP_BUTT);
        cairo_set_line_join(context, s.rounded ? CAIRO_LINE_JOIN_ROUND : CAIRO_LINE_JOIN_MITER);
        cairo_stroke(context);
    }

  public:
    Cairo(const Picture &picture, uint32_t *pixels)
    {
        cairo_surface_t *surface = cairo_image_surface_create_for_data(
            reinterpret_cast<unsigned char *>(pixels), CAIRO_FORMAT_RGB24, picture.width,
            picture.height, 4 * picture.width);

        context = cairo_create(surface);
        cairo_surface_destroy(surface);
        cairo_set_miter_limit(context, miter_limit);
    }

    ~Cairo() override
    {
        cairo_destroy(context);
    }

    void draw(const Picture &picture) override
    {
        cairo_save(context);
        set_color(picture.background);
        cairo_paint(context);
        if (picture.clip) {
            add_outline(*picture.clip);
            cairo_clip(context);
        }
        for (const Shape &shape : picture.shapes)
            paint(shape);
        cairo_restore(context);
    }
};

std::unique_ptr<Renderer> make_renderer(const Picture &picture, uint32_t *pixels)
{
    return std::make_unique<Cairo>(picture, pixels);
}
