// Blend2D has no crisp mode, and draws crisp shapes smooth. It clips only to rectangles.
#include <functional>
#include <stdexcept>
#include <unordered_map>

#include <blend2d/blend2d.h>

#include "peer.hpp"

class Blend2d : public Renderer
{
    using Step = std::function<void()>;

    BLImage target;
    BLContext context;
    BLPath path;
    std::unordered_map<const Shape *, Step> retained;
    std::unordered_map<std::string, BLImage> images;
    std::unordered_map<std::string, BLFontFace> faces;

    void build_path(const Shape &s)
    {
        path.clear();
        s.walk([&](const double *p) { path.move_to(p[0], p[1]); },
               [&](const double *p) { path.cubic_to(p[0], p[1], p[2], p[3], p[4], p[5]); });
    }

    static const BLPoint *points(const Shape &s)
    {
        return reinterpret_cast<const BLPoint *>(s.n.data());
    }

    template <typename Style> void fill(const Shape &s, const Style &style)
    {
        const auto &n = s.n;

        context.set_fill_rule(s.even_odd ? BL_FILL_RULE_EVEN_ODD : BL_FILL_RULE_NON_ZERO);
        if (s.kind == Kind::polygon)
            context.fill_polygon(points(s), n.size() / 2, style);
        else if (s.kind != Kind::rect)
            context.fill_ellipse(BLEllipse(n[0], n[1], n[2], n[3]), style);
        else if (s.corner_radius() > 0)
            context.fill_round_rect(BLRoundRect(n[0], n[1], n[2], n[3], n[4]), style);
        else
            context.fill_rect(BLRect(n[0], n[1], n[2], n[3]), style);
    }

    void fill_fading(const Shape &s)
    {
        BLGradient fade(BLLinearGradientValues(0, s.n[1], 0, s.n[1] + s.n[3]));

        fade.add_stop(0, BLRgba32(s.color.argb()));
        fade.add_stop(1, BLRgba32(s.bottom_color.argb()));
        fill(s, fade);
    }

    void stroke(const Shape &s)
    {
        const auto &n = s.n;
        BLRgba32 color(s.color.argb());

        context.set_stroke_width(s.width);
        context.set_stroke_caps(s.rounded    ? BL_STROKE_CAP_ROUND
                                : s.hairline ? BL_STROKE_CAP_SQUARE
                                             : BL_STROKE_CAP_BUTT);
        context.set_stroke_join(s.rounded ? BL_STROKE_JOIN_ROUND : BL_STROKE_JOIN_MITER_BEVEL);
        if (s.kind == Kind::line) {
            context.stroke_line(BLLine(n[0], n[1], n[2], n[3]), color);
        } else if (s.kind == Kind::polyline) {
            context.stroke_polyline(points(s), n.size() / 2, color);
        } else if (s.kind == Kind::rect) {
            context.stroke_round_rect(BLRoundRect(n[0], n[1], n[2], n[3], s.corner_radius()),
                                      color);
        } else if (s.kind == Kind::arc) {
            context.stroke_arc(BLArc(n[0], n[1], n[2], n[2], radians(n[3]), radians(n[4])), color);
        } else if (s.kind == Kind::path) {
            build_path(s);
            context.stroke_path(path, color);
        } else {
            context.stroke_ellipse(BLEllipse(n[0], n[1], n[2], n[3]), color);
        }
    }

    Step retain_text(const Shape &s)
    {
        BLFontFace &face = faces[s.file];
        BLFont font;
        auto glyphs = std::make_shared<BLGlyphBuffer>();

        if (!face.is_valid() && face.create_from_file(s.file.c_str()) != BL_SUCCESS)
            throw std::runtime_error("cannot read " + s.file);
        font.create_from_face(face, s.n[2]);
        glyphs->set_utf8_text(s.letters.c_str());
        font.shape(*glyphs);
        return [this, &s, font, glyphs] {
            context.fill_glyph_run(BLPoint(s.n[0], s.n[1]), font, glyphs->glyph_run(),
                                   BLRgba32(s.color.argb()));
        };
    }

    Step retain_image(const Shape &s)
    {
        BLImage &image = images[s.file];

        if (image.is_empty() && image.read_from_file(s.file.c_str()) != BL_SUCCESS)
            throw std::runtime_error("cannot read " + s.file);
        return [this, &s, image] {
            context.set_global_alpha(s.n[4]);
            context.blit_image(BLRect(s.n[0], s.n[1], s.n[2], s.n[3]), image);
            context.set_global_alpha(1);
        };
    }

    Step retain_gradient(const Shape &s)
    {
        const auto &n = s.n;
        BLGradient gradient =
            s.kind == Kind::linear
                ? BLGradient(BLLinearGradientValues(n[0], n[1], n[2], n[3]))
                : BLGradient(BLRadialGradientValues(n[0], n[1], n[0], n[1], n[2]));

        for (size_t i = s.first_stop(); i < n.size(); i += 2)
            gradient.add_stop(n[i], BLRgba32(Color::from_rgba(n[i + 1]).argb()));
        return [this, gradient] { context.fill_all(gradient); };
    }

    Step retain(const Shape &s)
    {
        if (s.kind == Kind::path) {
            build_path(s);
            return [this, &s, outline = path] {
                context.fill_path(outline, BLRgba32(s.color.argb()));
            };
        }
        return s.kind == Kind::text    ? retain_text(s)
               : s.kind == Kind::image ? retain_image(s)
                                       : retain_gradient(s);
    }

  public:
    Blend2d(const Picture &picture, uint32_t *pixels)
    {
        target.create_from_data(picture.width, picture.height, BL_FORMAT_PRGB32, pixels,
                                4 * picture.width);
        context.begin(target);
        context.set_stroke_miter_limit(miter_limit);
        for (const Shape &shape : picture.shapes)
            if (shape.is_retained())
                retained[&shape] = retain(shape);
    }

    void draw(const Picture &picture) override
    {
        Matrix m = picture.motion.at(picture.time);

        context.fill_all(BLRgba32(picture.background.argb()));
        context.set_transform(BLMatrix2D(m.a, m.b, m.c, m.d, m.e, m.f));
        for (const Shape &shape : picture.shapes) {
            if (shape.is_retained())
                retained[&shape]();
            else if (!shape.filled)
                stroke(shape);
            else if (shape.fades())
                fill_fading(shape);
            else
                fill(shape, BLRgba32(shape.color.argb()));
        }
        context.flush(BL_CONTEXT_FLUSH_SYNC);
    }
};

std::unique_ptr<Renderer> make_renderer(const Picture &picture, uint32_t *pixels)
{
    return picture.clip ? nullptr : std::make_unique<Blend2d>(picture, pixels);
}
