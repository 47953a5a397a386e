// Free polylines in drive space, measured in the time that the slowest drive needs.
#pragma once

#include <vector>

#include "certification/certify.hpp"
#include "machine/drive_space.hpp"
#include "maths/random.hpp"
#include "trajectory/trajectory.hpp"

namespace crane_core {

// The payload's positions at the corners.
using Route = std::vector<Vec3>;

class RouteShaper {
 public:
  // Keeps a reference to the problem.
  explicit RouteShaper(const Problem &problem)
      : problem_(problem), pace_(drive_speeds(problem.machine()).cwiseInverse()) {}

  double time(const Vec3 &from, const Vec3 &to) const { return times(from, to).maxCoeff(); }
  double time(const Route &route) const;
  // Time alone leaves the faster axes free to wander, so their travel counts a little too.
  double length(const Vec3 &from, const Vec3 &to) const {
    constexpr double kWanderWeight = 0.1;  // much more would prefer short routes to quick ones
    const Vec3 each = times(from, to);
    return each.maxCoeff() + kWanderWeight * each.norm();
  }
  double length(const Route &route) const;

  bool is_free(const Route &route) const;

  // Drops every corner that a straight line can skip.
  void drop_corners(Route &route) const;
  // Tries random shortcuts, of all axes or of some.
  void shortcut(Route &route, Random &random, int attempts) const;
  // Tries moving single corners a little.
  void perturb(Route &route, Random &random, int attempts) const;
  // Whether the two are homotopic, as far as straight lines between them show.
  bool is_same_way(const Route &a, const Route &b) const;

 private:
  struct Place {
    size_t leg;
    Vec3 position;
  };

  Vec3 times(const Vec3 &from, const Vec3 &to) const {
    return drive_step(problem_.machine(), from, to).cwiseAbs().cwiseProduct(pace_);
  }
  Place place_at(const Route &route, double length_so_far) const;
  Route evenly_spaced(const Route &route, size_t parts) const;

  const Problem &problem_;
  Vec3 pace_;
};

// Whether a free line joins the two, but for a fifth at either end, where both may graze a corner.
bool are_in_sight(const Problem &problem, const Vec3 &a, const Vec3 &b);

// The joints of a trajectory, and more points where it has few.
Route route_along(const Trajectory &trajectory);

}  // namespace crane_core
