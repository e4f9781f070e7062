#include <functional>
#include <stdexcept>
#include <unordered_map>

#include <cairo-ft.h>

#include "peer.hpp"

class Cairo : public Renderer
{
    using Step = std::function<void()>;

    cairo_t *context;
    // What these refer to lasts until the program ends.
    std::unordered_map<const Shape *, Step> retained;
    std::unordered_map<std::string, cairo_surface_t *> images;
    std::unordered_map<std::string, cairo_font_face_t *> faces;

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
        cairo_close_path(context);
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
            cairo_matrix_t stretch = {n[2], 0, 0, n[3], n[0], n[1]}, before;

            cairo_get_matrix(context, &before);
            cairo_transform(context, &stretch);
            cairo_arc(context, 0, 0, 1, 0, radians(360));
            cairo_set_matrix(context, &before);
            return cairo_close_path(context);
        }
        case Kind::path:
            return s.walk([&](const double *p) { cairo_move_to(context, p[0], p[1]); },
                          [&](const double *p) {
                              cairo_curve_to(context, p[0], p[1], p[2], p[3], p[4], p[5]);
                          });
        default:
            for (size_t i = 0; i < n.size(); i += 2)
                cairo_line_to(context, n[i], n[i + 1]);
        }
    }

    void set_color(Color c)
    {
        cairo_set_source_rgba(context, c.r / 255.0, c.g / 255.0, c.b / 255.0, c.a / 255.0);
    }

    static void add_stop(cairo_pattern_t *gradient, double offset, Color c)
    {
        cairo_pattern_add_color_stop_rgba(gradient, offset, c.r / 255.0, c.g / 255.0, c.b / 255.0,
                                          c.a / 255.0);
    }

    void set_fade(const Shape &s)
    {
        cairo_pattern_t *fade = cairo_pattern_create_linear(0, s.n[1], 0, s.n[1] + s.n[3]);

        add_stop(fade, 0, s.color);
        add_stop(fade, 1, s.bottom_color);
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

    cairo_font_face_t *face_of(const std::string &file)
    {
        FT_Library library;
        FT_Face face;

        if (faces.count(file))
            return faces[file];
        if (FT_Init_FreeType(&library) || FT_New_Face(library, file.c_str(), 0, &face))
            throw std::runtime_error("cannot read " + file);
        return faces[file] = cairo_ft_font_face_create_for_ft_face(face, FT_LOAD_NO_HINTING);
    }

    Step retain_text(const Shape &s)
    {
        cairo_font_options_t *options = cairo_font_options_create();
        cairo_matrix_t size = {s.n[2], 0, 0, s.n[2], 0, 0}, identity = {1, 0, 0, 1, 0, 0};
        cairo_glyph_t *glyphs = nullptr;
        int count = 0;

        cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);

        auto *font = cairo_scaled_font_create(face_of(s.file), &size, &identity, options);

        cairo_font_options_destroy(options);
        cairo_scaled_font_text_to_glyphs(font, s.n[0], s.n[1], s.letters.c_str(), -1, &glyphs,
                                         &count, nullptr, nullptr, nullptr);
        return [this, &s, font, glyphs, count] {
            set_color(s.color);
            cairo_set_scaled_font(context, font);
            cairo_show_glyphs(context, glyphs, count);
        };
    }

    Step retain_image(const Shape &s)
    {
        cairo_surface_t *&image = images[s.file];

        if (!image)
            image = cairo_image_surface_create_from_png(s.file.c_str());

        cairo_pattern_t *pattern = cairo_pattern_create_for_surface(image);
        double x_scale = cairo_image_surface_get_width(image) / s.n[2];
        double y_scale = cairo_image_surface_get_height(image) / s.n[3];
        cairo_matrix_t to_image = {x_scale, 0, 0, y_scale, -s.n[0] * x_scale, -s.n[1] * y_scale};

        cairo_pattern_set_matrix(pattern, &to_image);
        return [this, pattern, opacity = s.n[4]] {
            cairo_set_source(context, pattern);
            cairo_paint_with_alpha(context, opacity);
        };
    }

    Step retain_gradient(const Shape &s)
    {
        const auto &n = s.n;
        auto *gradient = s.kind == Kind::linear
                             ? cairo_pattern_create_linear(n[0], n[1], n[2], n[3])
                             : cairo_pattern_create_radial(n[0], n[1], 0, n[0], n[1], n[2]);

        for (size_t i = s.first_stop(); i < n.size(); i += 2)
            add_stop(gradient, n[i], Color::from_rgba(n[i + 1]));
        return [this, gradient] {
            cairo_set_source(context, gradient);
            cairo_paint(context);
        };
    }

    Step retain(const Shape &s)
    {
        // A path that cairo has copied is no quicker to add than its curves.
        if (s.kind == Kind::path)
            return [this, &s] { paint(s); };
        return s.kind == Kind::text    ? retain_text(s)
               : s.kind == Kind::image ? retain_image(s)
                                       : retain_gradient(s);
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
        for (const Shape &shape : picture.shapes)
            if (shape.is_retained())
                retained[&shape] = retain(shape);
    }

    ~Cairo() override
    {
        cairo_destroy(context);
    }

    void draw(const Picture &picture) override
    {
        Matrix m = picture.motion.at(picture.time);
        cairo_matrix_t motion = {m.a, m.b, m.c, m.d, m.e, m.f};

        cairo_save(context);
        set_color(picture.background);
        cairo_paint(context);
        if (picture.clip) {
            add_outline(*picture.clip);
            cairo_clip(context);
        }
        cairo_set_matrix(context, &motion);
        for (const Shape &shape : picture.shapes)
            shape.is_retained() ? retained[&shape]() : paint(shape);
        cairo_restore(context);
    }
};

std::unique_ptr<Renderer> make_renderer(const Picture &picture, uint32_t *pixels)
{
    return std::make_unique<Cairo>(picture, pixels);
}
