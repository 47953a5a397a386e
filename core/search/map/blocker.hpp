// The positions of a resting payload at which it, or its rope, is too close to one convex part: an
// obstacle in configuration space, within a few planes.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "search/map/survey.hpp"
#include "world/separation.hpp"

namespace crane_core {

class Blocker {
 public:
  // kColumn is the payload and all above it. That stands for both bodies where the part reaches the
  // floor, so that nothing could pass under it.
  enum class Body { kPayload, kRope, kColumn };

  // Keeps references.
  Blocker(const Survey &survey, const ConvexPart &part, Body body);

  const Cell &bounds() const { return bounds_; }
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
    Point normal;
  };
  // The greatest, from the exact shape if the planes fit that loosely.
  Overhang overhang_of(const Cell &cell) const;
  // The greatest on the side that faces a neighbour with this normal.
  float overhang_facing(const Cell &cell, const Point &normal) const;
  // Of the plane that leaves the widest gap to the cell.
  Point normal_towards(const Cell &cell) const;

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

  void add_planes();
  void add_plane(Vec3 normal);
  void add_both_ways(const Vec3 &normal);
  Separation exact_separation(const Vec3 &center, const Vec3 &half, double enough) const;
  std::span<const Planes> planes() const { return {planes_.data(), (plane_count_ + 3) / 4}; }

  Cell bounds_;
  std::array<Planes, 4> planes_;
  size_t plane_count_ = 0;
  const Survey *survey_;
  const ConvexPart *part_;
  Body body_;
  bool is_loose_ = false;
  float tolerance_;
};

// Adds those of a part that may matter to the survey's region.
void add_blockers(const Survey &survey, const ConvexPart &part, std::vector<Blocker> &blockers);

}  // namespace crane_core
