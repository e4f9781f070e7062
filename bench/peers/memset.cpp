// The floor for any frame: one memset of the same buffer.
#include <cstring>

#include "peer.hpp"

struct Memset : Renderer {
    uint32_t *pixels;

    explicit Memset(uint32_t *pixels) : pixels(pixels)
    {
    }

    void draw(const Picture &picture) override
    {
        std::memset(pixels, picture.background.b, sizeof *pixels * picture.width * picture.height);
    }
};

std::unique_ptr<Renderer> make_renderer(const Picture &picture, uint32_t *pixels)
{
    return picture.shapes.empty() ? std::make_unique<Memset>(pixels) : nullptr;
}
