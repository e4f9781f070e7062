// What main.cpp shares with the file that drives one library. ../picture.py writes the input.
#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

// Only cairo and Blend2D are given the kinds from `text` on, filled paths, or motion.
enum class Kind {
    line,
    polyline,
    polygon,
    rect,
    circle,
    ellipse,
    arc,
    path,
    text,
    image,
    linear,
    radial
};

struct Color {
    uint8_t r, g, b, a;

    static Color from_rgba(uint32_t rgba)
    {
        return {uint8_t(rgba >> 24), uint8_t(rgba >> 16), uint8_t(rgba >> 8), uint8_t(rgba)};
    }

    uint32_t argb() const
    {
        return uint32_t(a) << 24 | r << 16 | g << 8 | b;
    }
};

// Hairlines arrive moved to pixel centres and one wide, and circles with both radii.
struct Shape {
    Kind kind;
    Color color, bottom_color;
    bool filled, hairline, crisp, even_odd, rounded;
    double width;
    std::vector<double> n;
    std::string file, letters; // of an image or a font; of a text

    // Whether a careful program would build it once: shape a text, decode an image, and so on.
    bool is_retained() const
    {
        return kind >= Kind::text || (kind == Kind::path && filled);
    }

    // Where a gradient's pairs of offset and colour start among the numbers.
    size_t first_stop() const
    {
        return kind == Kind::linear ? 4 : 3;
    }

    // Walks a path. `move` gets two numbers, and `curve` six.
    template <typename Move, typename Curve> void walk(Move move, Curve curve) const
    {
        for (const double *at = n.data(), *end = at + n.size(); at < end;) {
            const double *start = at;

            move(start);
            at += 2;
            do {
                curve(at);
                at += 6;
            } while (at < end && (at[-2] != start[0] || at[-1] != start[1]));
        }
    }

    bool fades() const
    {
        return color.argb() != bottom_color.argb();
    }

    double corner_radius() const
    {
        return n.size() > 4 ? n[4] : 0;
    }
};

constexpr double miter_limit = 4;

inline double radians(double degrees)
{
    return degrees * M_PI / 180;
}

struct Matrix {
    double a, b, c, d, e, f;
};

// See Motion in ../picture.py.
struct Motion {
    double sway, speed, scroll, angle, zoom;

    Matrix at(double t) const
    {
        double x = sway * std::sin(radians(97 * t)) - speed * t;
        double y = scroll ? -std::fmod(std::round(60 * t), scroll) : 0;
        double cos = (1 + zoom * t) * std::cos(radians(angle));
        double sin = (1 + zoom * t) * std::sin(radians(angle));

        return {cos, sin, -sin, cos, x, y};
    }
};

struct Picture {
    int width, height;
    Color background;
    std::optional<Shape> clip;
    std::vector<Shape> shapes;
    Motion motion;
    double time = 0;
};

struct Renderer {
    virtual ~Renderer() = default;
    virtual void draw(const Picture &picture) = 0;
};

// Draws into `pixels`, which are XRGB8888 in unpadded rows. Null if the library lacks a feature.
// The renderer may keep pointers to the picture's shapes.
std::unique_ptr<Renderer> make_renderer(const Picture &picture, uint32_t *pixels);
