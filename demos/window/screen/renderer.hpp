#pragma once

#include <cstdint>

#include "window/picture/picture.hpp"

namespace crane_demos {

// Draws a picture with OpenGL 3.3: one sun, with a shadow map. What it allocates goes with the
// context, which must be current.
class Renderer {
 public:
  // Throws std::runtime_error if the driver refuses a shader or the shadow map.
  Renderer();

  // `scale` is the framebuffer's pixels for each of the window's.
  void draw(const Picture &picture, const Camera &camera, double window_height, double scale);

 private:
  class Batch {
   public:
    Batch();
    void load(const Mesh &mesh);
    void load(const KeptMesh &kept);
    void draw(unsigned primitive) const;

   private:
    unsigned array_ = 0;
    unsigned buffer_ = 0;
    int count_ = 0;
    std::uint64_t stamp_ = 0;
  };

  void draw_shadows(const btTransform &sun_view) const;
  void draw_surfaces() const;

  unsigned surface_program_;
  unsigned shadow_program_;
  unsigned shadow_map_ = 0;
  unsigned shadow_target_ = 0;
  Batch scenery_;
  Batch moving_;
  Batch glass_;
  Batch marks_;
  Batch tree_;
};

}  // namespace crane_demos
