// The rig's links and joints, and where they put the load.
#pragma once

#include <LinearMath/btVector3.h>

#include <cstdint>
#include <vector>

#include "bullet_sim/geometry.hpp"

class btMultiBody;

namespace crane::bullet::linkage {

// Each link has one joint. The first five form a chain; the drum stands beside it. A rope of
// several links goes on below kRope, with two swing joints for each further one. The carriage is a
// bridge or what slews, and the head, whose origin is the pivot, is a trolley or a boom.
enum Link : std::uint8_t { kCarriage, kHead, kSwingX, kSwingY, kRope, kDrum, kLowerRope };
using Joints = std::vector<double>;

constexpr double kUnlimited = BT_LARGE_FLOAT;

// The links of fixed length that hang below the telescoping one, each from a small point mass.
struct LowerRope {
  // Throws std::invalid_argument for more links than that rate, in Hz, can keep stable.
  LowerRope(const crane_config &config, int rope_links, double rate);

  [[nodiscard]] int joint_count() const { return kLowerRope + 2 * links; }
  [[nodiscard]] double length() const { return links * link_length; }
  // The link whose mass lies at the lower end of a rope link; 0 is the telescoping one.
  [[nodiscard]] static int end_of(int rope_link) {
    return rope_link == 0 ? kRope : kLowerRope + 2 * rope_link - 1;
  }

  int links;
  double link_length;
  double link_mass = 0;
  double bending_damping = 0;  // N m s
};

// From the pivot to the payload.
[[nodiscard]] btVector3 chord(const Geometry &geometry, const LowerRope &lower,
                              const Joints &joints);
// The joint positions at `time` from the sample, to second order.
[[nodiscard]] Joints joints_near(const crane_sample &sample, const Geometry &geometry,
                                 const LowerRope &lower, double time);
void build_links(const crane_config &config, const LowerRope &lower, btMultiBody &body);

}  // namespace crane::bullet::linkage
