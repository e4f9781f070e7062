#include "scene/gradient.h"

enum fbs_status fbs_make_gradient(const struct fbs_instruction *gradient,
                                  struct fbs_shader **shader)
{
    const double *numbers = gradient->numbers;
    struct fbs_point start = {numbers[0], numbers[1]};
    struct fbs_stop stops[FBS_MAX_GRADIENT_STOPS];
    size_t count = 0;
    double offset = 0;

    for (size_t i = fbs_first_stop(gradient->kind); i < gradient->count; i += 2) {
        offset = fbs_clamp(numbers[i], offset, 1);
        stops[count++] = (struct fbs_stop){offset, fbs_color_of(numbers[i + 1])};
    }
    if (gradient->kind)
        return fbs_shader_create_radial(start, fbs_fmax(0, numbers[2]), stops, count, shader);
    return fbs_shader_create_linear(start, (struct fbs_point){numbers[2], numbers[3]}, stops, count,
                                    shader);
}
