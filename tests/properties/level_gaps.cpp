#include "level_gaps.hpp"

#include <algorithm>

namespace crane_properties {
namespace {

// The signed distance to a product of two sets, from the signed distance to each.
double product_gap(double a, double b) {
  return a > 0 && b > 0 ? std::sqrt(a * a + b * b) : std::max(a, b);
}

// Rectangle `a` lies level at the origin; `b` is centred on (x, y) and turned.
struct Rectangles {
  const double *half_a, *half_b;
  double x, y, cosine, sine;

  [[nodiscard]] Rectangles seen_from_b() const {
    return {half_b, half_a, -cosine * x - sine * y, sine * x - cosine * y, cosine, -sine};
  }
  [[nodiscard]] double gap_along_axes_of_a() const {
    const double c = std::abs(cosine), s = std::abs(sine);
    return std::max(std::abs(x) - half_a[0] - c * half_b[0] - s * half_b[1],
                    std::abs(y) - half_a[1] - s * half_b[0] - c * half_b[1]);
  }
  [[nodiscard]] double gap_to_corners_of_b() const {
    double least = INFINITY;
    for (const double u : {-half_b[0], half_b[0]}) {
      for (const double v : {-half_b[1], half_b[1]}) {
        least = std::min(least, product_gap(std::abs(x + cosine * u - sine * v) - half_a[0],
                                            std::abs(y + sine * u + cosine * v) - half_a[1]));
      }
    }
    return least;
  }
  [[nodiscard]] double gap() const {
    const Rectangles other = seen_from_b();
    const double apart = std::max(gap_along_axes_of_a(), other.gap_along_axes_of_a());
    return apart <= 0 ? apart : std::min(gap_to_corners_of_b(), other.gap_to_corners_of_b());
  }
};

// The distance to a convex shape is convex along a line, so a golden section finds its minimum.
template <typename Gap>
double least_along(const Point &a, const Point &b, Gap gap) {
  constexpr double kGolden = 0.6180339887498949;
  double outer = 0, other = 1, best = kGolden;
  double least = gap(between(a, b, best));
  for (int step = 0; step < 36; ++step) {
    const double probe = outer + kGolden * (best - outer);
    const double value = gap(between(a, b, probe));
    if (value < least) {
      other = best;
      best = probe;
      least = value;
    } else {
      outer = other;
      other = probe;
    }
  }
  return least;
}

}  // namespace

double level_box_gap(const crane_obstacle &obstacle, const Frame &box, const Point &half) {
  const Point offset = box.point_in(point_of(obstacle.center));
  Point beyond{};
  for (int axis = 0; axis < 3; ++axis) beyond[axis] = std::abs(offset[axis]) - half[axis];
  const double level = product_gap(beyond[0], beyond[1]);
  if (obstacle.shape == CRANE_SHAPE_SPHERE) return product_gap(level, beyond[2]) - obstacle.radius;
  if (obstacle.shape == CRANE_SHAPE_CYLINDER) {
    return product_gap(level - obstacle.radius, beyond[2] - obstacle.height / 2);
  }
  const double z = obstacle.rotation[2], w = obstacle.rotation[3];
  const Point along = box.direction_in({w * w - z * z, 2 * w * z, 0});
  const double half_size[2] = {obstacle.size[0] / 2, obstacle.size[1] / 2};
  const Rectangles from_above{half.data(), half_size, offset[0], offset[1], along[0], along[1]};
  return product_gap(from_above.gap(), beyond[2] - obstacle.size[2] / 2);
}

double segment_gap(const crane_obstacle &obstacle, const Point &a, const Point &b) {
  return least_along(a, b,
                     [&](const Point &point) { return level_box_gap(obstacle, {point}, {}); });
}

}  // namespace crane_properties
