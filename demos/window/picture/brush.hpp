#pragma once

#include <array>
#include <optional>

#include "window/picture/mesh.hpp"

namespace crane_demos {

inline constexpr std::array kEitherSide{-1.0, 1.0};

// Draws in a frame of its own, with all lengths in a model's unit.
struct Brush {
  Mesh *mesh;
  double unit;
  std::optional<Paint> ghost{};  // replaces every paint
  btTransform frame = btTransform::getIdentity();

  [[nodiscard]] Brush on(const btTransform &member) const { return {mesh, unit, ghost, member}; }
  // At a point in metres, with the same axes.
  [[nodiscard]] Brush at(const btVector3 &point) const {
    return on(btTransform(frame.getBasis(), point));
  }
  [[nodiscard]] Brush shifted(const btVector3 &offset) const { return at(place(offset)); }
  [[nodiscard]] btVector3 place(const btVector3 &offset) const { return frame(unit * offset); }

  void box(const btVector3 &center, const btVector3 &half_size, Paint paint) const {
    mesh->box(btTransform(frame.getBasis(), place(center)), unit * half_size,
              ghost.value_or(paint));
  }
  void rod(const btVector3 &from, const btVector3 &to, double radius, Paint paint,
           int sides = 12) const {
    mesh->rod(place(from), place(to), unit * radius, ghost.value_or(paint), sides);
  }
  // A rod with few triangles, for lattices and ropes.
  void strut(const btVector3 &from, const btVector3 &to, double radius, Paint paint) const {
    mesh->tube(std::array{place(from), place(to)}, unit * radius, ghost.value_or(paint));
  }
  // An I-beam along x.
  void beam(const btVector3 &center, const btVector3 &half_size, Paint paint) const {
    box(center, half_size * btVector3(0.999, 0.3, 0.99), paint);
    for (const double side : kEitherSide) {
      box(center + btVector3(0, 0, side * 0.88 * half_size.z()), half_size * btVector3(1, 1, 0.12),
          paint);
    }
  }
  // With windows to the front, which is +x, and the sides.
  void cab(const btVector3 &center, const btVector3 &half_size, Paint paint, Paint glass) const {
    box(center, half_size, paint);
    box(center + half_size * btVector3(0.35, 0, 0.3), half_size * btVector3(0.69, 1.03, 0.48),
        glass);
  }
};

}  // namespace crane_demos
