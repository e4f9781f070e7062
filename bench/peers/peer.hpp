// What main.cpp shares with the file that drives one library. ../picture.py writes the input.
#pragma once

#include <cmath>
#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

enum class Kind { line, polyline, polygon, rect, circle, ellipse, arc, path };

struct Color {
    uint8_t r, g, b, a;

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

    bool fades() const
    {
        return color.argb() != bottom_color.argb();
    }

    double corner_radius() const
    {
        return n.size() > 4 ? n[4] : 0;
    }
};

struct Picture {
    int width, height;
    Color background;
    std::optional<Shape> clip;
    std::vector<Shape> shapes;
};

constexpr double miter_limit = 4;

inline double radians(double degrees)
{
    return degrees * M_PI / 180;
}

struct Renderer {
    virtual ~Renderer() = default;
    virtual void draw(const Picture &picture) = 0;
};

// Draws into `pixels`, which are XRGB8888 in unpadded rows. Null if the library lacks a feature.
std::unique_ptr<Renderer> make_renderer(const Picture &picture, uint32_t *pixels);
