#pragma once

#include <LinearMath/btTransform.h>

#include <optional>

#include "window/play/obstacles.hpp"

namespace crane_demos {

// In the window, from its top left corner.
struct Pixel {
  double x = 0;
  double y = 0;
};

struct Viewport {
  Pixel corner;
  double width = 1;
  double height = 1;

  [[nodiscard]] bool contains(const Pixel &at) const {
    return at.x >= corner.x && at.x < corner.x + width && at.y >= corner.y &&
           at.y < corner.y + height;
  }
};

// Orbits a point, with z up.
class Camera {
 public:
  static constexpr double kFocalLength = 3.2;  // in half heights of the viewport

  Viewport viewport;

  // Turns to the usual view, from where the whole box just fits.
  void frame(const Bounds &box);
  void orbit(double right, double down);  // pixels
  void pan(double right, double down);    // pixels
  void zoom(double notches);
  void shift(const btVector3 &by) { focus_ += by; }
  // Moves the point orbited for that long towards another.
  void glide_to(const btVector3 &point, double seconds);

  // Its x axis points right and its y axis up, and it looks along -z.
  [[nodiscard]] btTransform pose() const;
  // The level vector that points so much to the right and away from the viewer.
  [[nodiscard]] btVector3 on_the_level(double right, double away) const;
  [[nodiscard]] double nearest() const { return distance_ / 20; }
  [[nodiscard]] double farthest() const { return 12 * (distance_ + scene_size_); }

  [[nodiscard]] Ray ray_through(const Pixel &pixel) const;
  // None for a point behind the camera.
  [[nodiscard]] std::optional<Pixel> project(const btVector3 &point) const;
  // m that one pixel covers at the point orbited, or at another.
  [[nodiscard]] double pixel_size() const { return pixel_size(focus_); }
  [[nodiscard]] double pixel_size(const btVector3 &point) const;

 private:
  btVector3 focus_{0, 0, 0};
  double yaw_ = 0;
  double pitch_ = 0;
  double distance_ = 1;
  double scene_size_ = 1;
};

}  // namespace crane_demos
