#pragma once

#include <LinearMath/btVector3.h>

#include <array>
#include <span>

namespace crane::bullet {

inline btVector3 to_vector(std::span<const double, 3> values) {
  return {static_cast<btScalar>(values[0]), static_cast<btScalar>(values[1]),
          static_cast<btScalar>(values[2])};
}

inline std::array<double, 3> to_vertex(const btVector3 &point) {
  return {point.x(), point.y(), point.z()};
}

inline void store(const btVector3 &vector, std::span<double, 3> values) {
  values[0] = vector.x();
  values[1] = vector.y();
  values[2] = vector.z();
}

}  // namespace crane::bullet
