// AGG draws crisp hairlines with its Bresenham primitives, and clips through an alpha mask.
#include <agg_alpha_mask_u8.h>
#include <agg_arc.h>
#include <agg_conv_curve.h>
#include <agg_conv_stroke.h>
#include <agg_ellipse.h>
#include <agg_path_storage.h>
#include <agg_pixfmt_gray.h>
#include <agg_pixfmt_rgba.h>
#include <agg_rasterizer_scanline_aa.h>
#include <agg_renderer_primitives.h>
#include <agg_renderer_scanline.h>
#include <agg_rounded_rect.h>
#include <agg_scanline_p.h>
#include <agg_scanline_u.h>
#include <agg_span_allocator.h>

#include "peer.hpp"

static agg::rgba8 to_agg(Color c)
{
    return {c.r, c.g, c.b, c.a};
}

// A span generator for a vertical gradient.
struct Fade {
    const Shape &shape;

    void prepare()
    {
    }

    void generate(agg::rgba8 *span, int, int y, unsigned length)
    {
        double share = (y + 0.5 - shape.n[1]) / shape.n[3];

        std::fill_n(span, length, to_agg(shape.color).gradient(to_agg(shape.bottom_color), share));
    }
};

class Agg : public Renderer
{
    using Target = agg::renderer_base<agg::pixfmt_bgra32>;

    std::vector<uint8_t> mask_bytes;
    agg::rendering_buffer rows, mask_rows;
    agg::pixfmt_bgra32 format{rows};
    Target target{format};
    agg::amask_no_clip_gray8 mask{mask_rows};
    agg::scanline_u8_am<agg::amask_no_clip_gray8> masked_scanline{mask};
    agg::scanline_p8 scanline;
    agg::rasterizer_scanline_aa<> rasterizer;
    agg::span_allocator<agg::rgba8> spans;
    agg::path_storage path;
    agg::conv_curve<agg::path_storage> curves{path};
    agg::conv_stroke<decltype(curves)> stroke{curves};

    template <typename Source> void append(Source source)
    {
        path.concat_path(source);
    }

    void set_path(const Shape &s)
    {
        const auto &n = s.n;

        path.remove_all();
        if (s.kind == Kind::circle || s.kind == Kind::ellipse)
            return append(agg::ellipse(n[0], n[1], n[2], n[3]));
        if (s.kind == Kind::arc)
            return append(agg::arc(n[0], n[1], n[2], n[2], radians(n[3]), radians(n[3] + n[4])));
        if (s.kind == Kind::rect && s.corner_radius() > 0)
            return append(agg::rounded_rect(n[0], n[1], n[0] + n[2], n[1] + n[3], n[4]));
        path.move_to(n[0], n[1]);
        if (s.kind == Kind::rect) {
            path.hline_rel(n[2]);
            path.vline_rel(n[3]);
            path.hline_rel(-n[2]);
        } else if (s.kind == Kind::path) {
            for (size_t i = 2; i < n.size(); i += 6)
                path.curve4(n[i], n[i + 1], n[i + 2], n[i + 3], n[i + 4], n[i + 5]);
        } else {
            for (size_t i = 2; i < n.size(); i += 2)
                path.line_to(n[i], n[i + 1]);
        }
    }

    void rasterize(const Shape &s)
    {
        set_path(s);
        rasterizer.reset();
        rasterizer.filling_rule(s.even_odd ? agg::fill_even_odd : agg::fill_non_zero);
        if (s.filled)
            return rasterizer.add_path(path);
        stroke.width(s.width);
        stroke.line_cap(s.rounded ? agg::round_cap : s.hairline ? agg::square_cap : agg::butt_cap);
        stroke.line_join(s.rounded ? agg::round_join : agg::miter_join_revert);
        rasterizer.add_path(stroke);
    }

    void draw_thin(const Shape &s)
    {
        agg::renderer_primitives<Target> pen(target);
        const auto &n = s.n;

        pen.line_color(to_agg(s.color));
        if (s.kind == Kind::line)
            pen.line(pen.coord(n[0]), pen.coord(n[1]), pen.coord(n[2]), pen.coord(n[3]), true);
        else
            pen.ellipse(int(n[0]), int(n[1]), int(n[2]), int(n[3]));
    }

    void draw_mask(const Shape &clip)
    {
        agg::pixfmt_gray8 gray(mask_rows);
        agg::renderer_base<agg::pixfmt_gray8> base(gray);

        base.clear(agg::gray8(0));
        rasterize(clip);
        agg::render_scanlines_aa_solid(rasterizer, scanline, base, agg::gray8(255));
    }

    void paint(const Shape &s, bool clipped)
    {
        Fade fade{s};

        if (s.crisp && s.hairline)
            return draw_thin(s);
        rasterize(s);
        if (clipped)
            agg::render_scanlines_aa_solid(rasterizer, masked_scanline, target, to_agg(s.color));
        else if (s.fades())
            agg::render_scanlines_aa(rasterizer, scanline, target, spans, fade);
        else if (s.crisp)
            agg::render_scanlines_bin_solid(rasterizer, scanline, target, to_agg(s.color));
        else
            agg::render_scanlines_aa_solid(rasterizer, scanline, target, to_agg(s.color));
    }

  public:
    Agg(const Picture &p, uint32_t *pixels)
        : mask_bytes(size_t(p.width) * p.height),
          rows(reinterpret_cast<uint8_t *>(pixels), p.width, p.height, 4 * p.width),
          mask_rows(mask_bytes.data(), p.width, p.height, p.width)
    {
        // Left alone, a crisp fill would take every pixel that it touches. A picture is all one
        // kind.
        if (!p.shapes.empty() && p.shapes[0].crisp)
            rasterizer.gamma(agg::gamma_threshold(0.5));
        rasterizer.clip_box(0, 0, p.width, p.height);
        stroke.miter_limit(miter_limit);
    }

    void draw(const Picture &picture) override
    {
        target.clear(to_agg(picture.background));
        if (picture.clip)
            draw_mask(*picture.clip);
        for (const Shape &shape : picture.shapes)
            paint(shape, picture.clip.has_value());
    }
};

std::unique_ptr<Renderer> make_renderer(const Picture &picture, uint32_t *pixels)
{
    return std::make_unique<Agg>(picture, pixels);
}
