// The positions of a resting payload at which it, its rope or a part of the crane is too close to
// one convex part: an obstacle in configuration space, within a few planes.
#pragma once

#include <array>
#include <optional>
#include <span>

#include "search/map/survey.hpp"
#include "world/separation.hpp"

namespace crane_core {

class Blocker {
 public:
  // kColumn is the payload and all above it. That stands for both bodies where the part reaches the
  // floor, so that nothing could pass under it.
  enum class Body { kPayload, kRope, kColumn, kSteel };

  // What is blocked, and how it moves past the part: by the payload's own moves along the axes
  // that it `follows`, and by any offset within `play`.
  struct Mover {
    Body body;
    const Convex *shape = nullptr;  // of steel or a turned payload
    Vec3 follows = Vec3::Ones();
    Box play{Vec3::Zero(), Vec3::Zero()};
  };

  // The cosine between two normals. Walls that meet at 60 degrees or more hide no passage.
  static constexpr float kFacing = -0.5F;

  // The bounds that such a blocker would have. Nothing if the two always pass each other.
  static std::optional<Cell> bounds_for(const Survey &survey, const ConvexPart &part,
                                        const Mover &mover);

  // With those bounds. Keeps references.
  Blocker(const Survey &survey, const ConvexPart &part, const Mover &mover, const Cell &bounds);

  const Cell &bounds() const { return bounds_; }
  // Whether its planes alone are near enough to the exact shape.
  bool is_tight() const { return !is_loose_; }
  // How much free space beside it may be left out of the map, away from passages.
  float tolerance() const { return tolerance_; }

  struct Contact {
    float gap;       // to the cell; negative if they overlap
    float overhang;  // how far the cell sticks out of the slanted planes, at least
  };
  // Exact up to the gap that is `enough`.
  Contact contact_with(const Cell &cell, float enough) const;

  struct Overhang {
    float depth;
    Point normal;  // outwards
  };
  // The greatest, from the exact shape if the planes fit that loosely.
  Overhang overhang_of(const Cell &cell) const;
  // The plane that leaves the widest gap to the cell, and how far the cell's middle is outside it.
  Overhang plane_towards(const Cell &cell) const;
  // The greatest overhang on a side that faces that plane of a neighbour, with room between them.
  float overhang_facing(const Cell &cell, const Overhang &neighbour) const;

 private:
  // Four planes, each with the blocker where normal . position < offset.
  struct Planes {
    Point x, y, z, offset;

    Point distance_of(const Point &point) const {
      return x * point.x() + y * point.y() + z * point.z() - offset;
    }
    Point radius_of(const Point &half) const {
      return x.abs() * half.x() + y.abs() * half.y() + z.abs() * half.z();
    }
    Point normal(int plane) const { return {x[plane], y[plane], z[plane], 0}; }
  };

  class Normals;

  Normals choose_normals();
  void place_planes(const Normals &normals);
  Separation exact_separation(Vec3 center, Vec3 half, double enough) const;
  std::span<const Planes> planes() const { return {planes_.data(), block_count_}; }

  Cell bounds_;
  std::array<Planes, 4> planes_;
  size_t block_count_ = 0;
  const Survey *survey_;
  const ConvexPart *part_;
  Mover mover_;
  bool is_loose_ = false;
  float tolerance_;
};

// Whether it is a box or a cylinder whose sides are vertical.
bool is_upright(const Convex &solid);

}  // namespace crane_core
