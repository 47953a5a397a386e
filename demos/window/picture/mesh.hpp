#pragma once

#include <LinearMath/btTransform.h>

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace crane_demos {

inline const btVector3 kUp(0, 0, 1);

enum class Finish : std::uint8_t { kMatt, kGloss, kRibbed, kGround, kGlow };

struct Paint {
  std::uint32_t rgb = 0;  // sRGB, as 0xRRGGBB
  Finish finish = Finish::kMatt;
  std::uint8_t opacity = 255;

  [[nodiscard]] constexpr Paint faded(std::uint8_t to) const { return {rgb, finish, to}; }
};

struct Vertex {
  std::array<float, 3> position;
  std::array<float, 3> normal;
  std::array<std::uint8_t, 4> colour;
  float finish;
};

// Triangles, or line segments, ready for a vertex buffer. Vertices are relative to an origin, since
// floats are too coarse for a site that is far from the world's.
class Mesh {
 public:
  explicit Mesh(const btVector3 &origin) : origin_(origin) {}

  [[nodiscard]] const std::vector<Vertex> &vertices() const { return vertices_; }

  // Adds the other's vertices as they are, so that its origin comes to lie at this one's.
  void append(const Mesh &other);
  void vertex(const btVector3 &position, const btVector3 &normal, Paint paint);
  void triangle(const btVector3 &a, const btVector3 &b, const btVector3 &c, Paint paint);
  void quad(const std::array<btVector3, 4> &corners, const std::array<btVector3, 4> &normals,
            Paint paint);

  void box(const btTransform &pose, const btVector3 &half_size, Paint paint);
  void box(const btVector3 &center, const btVector3 &half_size, Paint paint);
  // A cylinder with closed ends; or a cone, if the far end's radius is scaled by `taper`.
  void rod(const btVector3 &from, const btVector3 &to, double radius, Paint paint, int sides = 12,
           double taper = 1);
  // Every point within `radius` of the segment.
  void capsule(const btVector3 &from, const btVector3 &to, double radius, Paint paint,
               int sides = 24);
  void ball(const btVector3 &center, double radius, Paint paint, int sides = 24);
  void tube(std::span<const btVector3> points, double radius, Paint paint);
  // Level and flat.
  void ring(const btVector3 &center, double inner, double outer, Paint paint, int sides = 32);
  // The convex hull of the points.
  void hull(std::span<const btVector3> points, Paint paint);

 private:
  btVector3 origin_;
  std::vector<Vertex> vertices_;
};

}  // namespace crane_demos
