// Usage: PEER LISTING [REFERENCE.raw TIME]
// Times frames as `fbscene bench` does, and says how far the one at TIME is from the reference.
#include <algorithm>
#include <chrono>
#include <fstream>
#include <iomanip>
#include <iostream>
#include <map>
#include <sstream>
#include <string>

#include "peer.hpp"

constexpr int cannot_draw = 77;

static std::istream &operator>>(std::istream &in, Color &color)
{
    uint32_t rgba = 0;

    in >> rgba;
    color = Color::from_rgba(rgba);
    return in;
}

static Shape read_shape(const std::string &line)
{
    static const std::map<std::string, Kind> kinds = {
        {"line", Kind::line},   {"polyline", Kind::polyline}, {"polygon", Kind::polygon},
        {"rect", Kind::rect},   {"circle", Kind::circle},     {"ellipse", Kind::ellipse},
        {"arc", Kind::arc},     {"path", Kind::path},         {"text", Kind::text},
        {"image", Kind::image}, {"linear", Kind::linear},     {"radial", Kind::radial}};
    std::istringstream in(line);
    std::string kind;
    Shape s;

    in >> kind >> s.color >> s.bottom_color >> s.width >> s.crisp >> s.even_odd >> s.rounded;
    for (double number; in >> number;)
        s.n.push_back(number);
    in.clear();
    in >> std::quoted(s.file) >> std::quoted(s.letters);
    s.kind = kinds.at(kind);
    s.filled = s.width < 0;
    s.hairline = s.width == 0;
    if (s.kind == Kind::circle)
        s.n.push_back(s.n[2]);
    if (s.hairline) {
        bool all_points = s.kind <= Kind::polygon || s.kind == Kind::path;

        s.width = 1;
        for (size_t i = 0; i < (all_points ? s.n.size() : 2); i++)
            s.n[i] += 0.5;
    }
    return s;
}

static Picture read_picture(std::istream &in)
{
    Picture picture;
    Motion &motion = picture.motion;
    bool clipped;

    in >> picture.width >> picture.height >> picture.background >> clipped;
    in >> motion.sway >> motion.speed >> motion.scroll >> motion.angle >> motion.zoom;
    for (std::string line; std::getline(in >> std::ws, line);) {
        if (clipped && !picture.clip)
            picture.clip = read_shape(line);
        else
            picture.shapes.push_back(read_shape(line));
    }
    return picture;
}

static double median_ms(Renderer &renderer, Picture &picture)
{
    using Clock = std::chrono::steady_clock;
    std::vector<double> ms;

    renderer.draw(picture);
    for (auto end = Clock::now() + std::chrono::milliseconds(300);
         ms.size() < 3 || Clock::now() < end;) {
        picture.time = (ms.size() + 1) / 60.0;

        auto start = Clock::now();

        renderer.draw(picture);
        ms.push_back(std::chrono::duration<double, std::milli>(Clock::now() - start).count());
    }
    std::sort(ms.begin(), ms.end());
    return (ms[(ms.size() - 1) / 2] + ms[ms.size() / 2]) / 2;
}

// The difference between two pictures, as a share of the reference's own contrast: that is, of its
// difference from its mean colour. Both are summed over 4x4 blocks first, so that a library's way
// with edge pixels counts for little. A blank or unrelated picture gives about 1 or more.
static double mismatch(const Picture &picture, const std::vector<uint32_t> &drawn,
                       const std::vector<uint32_t> &reference)
{
    size_t columns = (picture.width + 3) / 4, blocks = columns * ((picture.height + 3) / 4);
    double difference = 0, contrast = 0;

    for (int shift = 0; shift < 24; shift += 8) {
        std::vector<int> got(blocks), wanted(blocks);
        double mean = 0;

        for (size_t i = 0; i < drawn.size(); i++) {
            size_t block = i / picture.width / 4 * columns + i % picture.width / 4;

            got[block] += drawn[i] >> shift & 255;
            wanted[block] += reference[i] >> shift & 255;
        }
        for (int sum : wanted)
            mean += double(sum) / blocks;
        for (size_t block = 0; block < blocks; block++) {
            difference += std::abs(got[block] - wanted[block]);
            contrast += std::abs(wanted[block] - mean);
        }
    }
    return difference / contrast;
}

int main(int count, char **words)
{
    std::ifstream listing(count > 1 ? words[1] : "");

    if (!listing) {
        std::cerr << "Usage: " << words[0] << " LISTING [REFERENCE.raw TIME]\n";
        return 2;
    }

    Picture picture = read_picture(listing);
    std::vector<uint32_t> pixels(size_t(picture.width) * picture.height), reference = pixels;
    auto renderer = make_renderer(picture, pixels.data());

    if (!renderer)
        return cannot_draw;
    std::cout << "median_ms=" << median_ms(*renderer, picture) << '\n';
    if (count > 3) {
        std::ifstream raw(words[2], std::ios::binary);

        if (!raw.read(reinterpret_cast<char *>(reference.data()), 4 * reference.size())) {
            std::cerr << "cannot read " << words[2] << '\n';
            return 1;
        }
        picture.time = std::stod(words[3]);
        renderer->draw(picture);
        std::cout << "mismatch=" << mismatch(picture, pixels, reference) << '\n';
    }
}
