// Blend2D has no crisp mode, and draws crisp shapes smooth. It clips only to rectangles.
#include <blend2d/blend2d.h>

#include "peer.hpp"

class Blend2d : public Renderer
{
    BLImage image;
    BLContext context;
    BLPath path;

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
        } else if (s.kind == Kind::arc) {
            context.stroke_arc(BLArc(n[0], n[1], n[2], n[2], radians(n[3]), radians(n[4])), color);
        } else if (s.kind == Kind::path) {
            path.clear();
            path.move_to(n[0], n[1]);
            for (size_t i = 2; i < n.size(); i += 6)
                path.cubic_to(n[i], n[i + 1], n[i + 2], n[i + 3], n[i + 4], n[i + 5]);
            context.stroke_path(path, color);
        } else {
            context.stroke_ellipse(BLEllipse(n[0], n[1], n[2], n[3]), color);
        }
    }

  public:
    Blend2d(const Picture &picture, uint32_t *pixels)
    {
        image.create_from_data(picture.width, picture.height, BL_FORMAT_PRGB32, pixels,
                               4 * picture.width);
        context.begin(image);
        context.set_stroke_miter_limit(miter_limit);
    }

    void draw(const Picture &picture) override
    {
        context.fill_all(BLRgba32(picture.background.argb()));
        for (const Shape &shape : picture.shapes) {
            if (!shape.filled)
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
