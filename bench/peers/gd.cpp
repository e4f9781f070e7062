// libgd takes whole coordinates, and its filled polygons come out fatter than their area, as if
// outlined. So it draws only the crisp hairlines.
#include <algorithm>

#include <gd.h>

#include "peer.hpp"

class Gd : public Renderer
{
    gdImagePtr image;
    std::vector<int *> own_rows;

    void paint(const Shape &s)
    {
        const auto &n = s.n;
        int color = gdTrueColor(s.color.r, s.color.g, s.color.b);

        if (s.kind == Kind::line)
            return gdImageLine(image, int(n[0]), int(n[1]), int(n[2]), int(n[3]), color);
        gdImageEllipse(image, int(n[0]), int(n[1]), 2 * int(n[2]), 2 * int(n[3]), color);
    }

  public:
    // It cannot wrap memory, but its rows are pointers that can be lent ours.
    Gd(const Picture &picture, uint32_t *pixels)
        : image(gdImageCreateTrueColor(picture.width, picture.height)),
          own_rows(image->tpixels, image->tpixels + picture.height)
    {
        for (int y = 0; y < picture.height; y++)
            image->tpixels[y] = reinterpret_cast<int *>(pixels) + size_t(y) * picture.width;
        gdImageAlphaBlending(image, gdEffectReplace);
    }

    ~Gd() override
    {
        std::copy(own_rows.begin(), own_rows.end(), image->tpixels);
        gdImageDestroy(image);
    }

    void draw(const Picture &picture) override
    {
        Color back = picture.background;

        std::fill_n(image->tpixels[0], picture.width * picture.height,
                    gdTrueColor(back.r, back.g, back.b));
        for (const Shape &shape : picture.shapes)
            paint(shape);
    }
};

std::unique_ptr<Renderer> make_renderer(const Picture &picture, uint32_t *pixels)
{
    bool all_hairlines =
        std::all_of(picture.shapes.begin(), picture.shapes.end(),
                    [](const Shape &s) { return s.crisp && s.kind != Kind::polygon; });

    return all_hairlines && !picture.clip ? std::make_unique<Gd>(picture, pixels) : nullptr;
}
