// libgd takes whole coordinates, so it draws only the crisp workloads.
#include <algorithm>

#include <gd.h>

#include "peer.hpp"

class Gd : public Renderer
{
    gdImagePtr image;
    std::vector<int *> own_rows;
    std::vector<gdPoint> corners;

    void paint(const Shape &s)
    {
        const auto &n = s.n;
        int color = gdTrueColor(s.color.r, s.color.g, s.color.b);

        if (s.kind == Kind::line)
            return gdImageLine(image, int(n[0]), int(n[1]), int(n[2]), int(n[3]), color);
        if (s.kind != Kind::polygon)
            return gdImageEllipse(image, int(n[0]), int(n[1]), 2 * int(n[2]), 2 * int(n[3]), color);
        corners.resize(n.size() / 2);
        for (size_t i = 0; i < corners.size(); i++)
            corners[i] = {int(n[2 * i]), int(n[2 * i + 1])};
        gdImageFilledPolygon(image, corners.data(), int(corners.size()), color);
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
    bool all_crisp = std::all_of(picture.shapes.begin(), picture.shapes.end(),
                                 [](const Shape &s) { return s.crisp; });

    return all_crisp && !picture.clip ? std::make_unique<Gd>(picture, pixels) : nullptr;
}
