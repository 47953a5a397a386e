#include "near_misses.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <functional>

#include "random_parts.hpp"
#include "report_check.hpp"

namespace crane_properties {
namespace {

// Both are shares of a limit, or of the crane's size.
constexpr double kHair = 1e-6;
constexpr double kGraze = 2e-3;  // a check may reject what comes nearer than this

// A point of one of the crane's bodies at one instant, and a way out that is square to its motion.
struct Spot {
  double time;
  Pose pose;
  Point place;
  Point outwards;
  std::optional<uint32_t> member;  // that carries what is put there; none for an obstacle
};

Spot random_spot(const Crane &crane, const Pieces &plan, Dice &dice) {
  const double time = duration_of(plan) * dice.between(0.1, 0.9);
  const Pose pose = pose_at(crane, motion_at(plan, time));
  const Pose later = pose_at(crane, motion_at(plan, time * (1 + 1e-6)));
  Spot spot{time, pose, {}, {}, std::nullopt};
  const auto on_surface = [&](const crane_obstacle &shape, const Frame &now, const Frame &then) {
    const Point middle = point_of(shape.center);
    spot.outwards =
        unit(cross(then.point_out(middle) - now.point_out(middle), random_vector(dice)));
    const Solid solid(shape, now);
    spot.place = solid.farthest_along(spot.outwards) + solid.rounding() * spot.outwards;
  };
  if (crane.part_count > 0 && dice.chance(0.5)) {
    const crane_part &part = crane.parts[dice.below(crane.part_count)];
    on_surface(*part.shape, frame_of(crane, part.on, pose), frame_of(crane, part.on, later));
    return spot;
  }
  if (dice.chance(0.5)) {
    on_surface(payload_shape(crane), payload_frame(crane, pose), payload_frame(crane, later));
  } else {
    spot.place = between(pose.payload, pose.top, dice.between(0, 1));
    spot.outwards = unit(cross(later.payload - pose.payload, pose.top - pose.payload));
  }
  const std::vector<uint32_t> members = members_of(crane);
  if (dice.chance(0.4)) spot.member = members[dice.below(members.size())];
  return spot;
}

// The crane and a sphere, whose centre is that far out from a spot.
class Intrusion {
 public:
  Intrusion(Crane crane, const Spot &spot, double offset, double radius)
      : crane_(std::move(crane)) {
    auto sphere = crane::make<crane_obstacle>();
    sphere.shape = CRANE_SHAPE_SPHERE;
    sphere.radius = radius;
    const Frame carrier = frame_of(crane_, spot.member.value_or(CRANE_ON_BASE), spot.pose);
    std::ranges::copy(carrier.point_in(spot.place + offset * spot.outwards), sphere.center);
    if (spot.member) {
      crane_.add_part({"sphere", *spot.member, sphere});
    } else {
      obstacles_.push_back(sphere);
    }
  }

  [[nodiscard]] Pairs pairs() const {
    return obstacles_.empty() ? pairs_with_part(crane_, crane_.part_count)
                              : pairs_with_obstacle(crane_, obstacles_[0]);
  }
  [[nodiscard]] double gap_at(const Pose &pose) const {
    return least_gap(crane_, pairs(), {pose}, INFINITY);
  }
  // Near an end, a smaller gap is allowed.
  [[nodiscard]] bool is_eased(const Pieces &plan) const {
    const double gap = std::min(gap_at(pose_at(crane_, motion_at(plan, 0))),
                                gap_at(pose_at(crane_, motion_at(plan, INFINITY))));
    return !(gap > crane_.clearance + kGraze * size_of(crane_));
  }

  // It is too great by half a graze at most.
  [[nodiscard]] double least_gap_along(const Pieces &plan, const Pairs &pairs) const {
    const Poses poses = poses_along(crane_, plan, 100);
    double least = least_gap(crane_, pairs, poses, INFINITY);
    for (const Pair &pair : pairs) {
      Measured from{poses.front(), gap_of(crane_, pair, poses.front())};
      for (const Pose &pose : poses) {
        const Measured to{pose, gap_of(crane_, pair, pose)};
        bisect(plan, pair, from, to, least);
        from = to;
      }
    }
    return least;
  }

  [[nodiscard]] crane_check check(const Pieces &plan) const {
    crane::Planner planner(crane_);
    planner.add_obstacles(obstacles_);
    return planner.check(crane::Trajectory(crane_, plan));
  }

  // A hit must name a pair that comes as near as the clearance.
  [[nodiscard]] std::string misnamed(const crane_check &check, const Pieces &plan) const {
    Pairs named = pairs();
    std::erase_if(named, [&](const Pair &pair) {
      return pair.verdict != check.verdict || pair.part != check.part ||
             check.obstacle != obstacles_.size();
    });
    if (least_gap_along(plan, named) <= crane_.clearance + kGraze * size_of(crane_)) return {};
    return fmt::format("{} gets verdict {} for obstacle id {} and part {}", name(), check.verdict,
                       check.obstacle, check.part);
  }

  [[nodiscard]] std::string untruth_in_gap(const crane_check &check, const Pieces &plan) const {
    auto result = crane::make<crane_result>();
    result.exemptions = check.exemptions;
    result.least_gap = check.least_gap;
    result.nearest_obstacle = check.nearest_obstacle;
    result.nearest_part = check.nearest_part;
    const std::string wrong = untruth_in(result, crane_, obstacles_, {1}, plan);
    return wrong.empty() ? wrong : fmt::format("beside {}, a check {}", name(), wrong);
  }

  [[nodiscard]] bool passes_dense_check(const Pieces &plan) const {
    return fault_of(crane_, obstacles_, {motion_at(plan, 0), motion_at(plan, INFINITY)}, plan)
        .empty();
  }

  [[nodiscard]] std::string name() const {
    const bool is_part = obstacles_.empty();
    const crane_part last = is_part ? parts_of(crane_).back() : crane_part{};
    const crane_obstacle &sphere = is_part ? *last.shape : obstacles_[0];
    return fmt::format("a sphere of {} m at [{}, {}, {}]{}", sphere.radius, sphere.center[0],
                       sphere.center[1], sphere.center[2],
                       is_part ? fmt::format(" on member {}", last.on) : "");
  }

 private:
  struct Measured {
    Pose pose;
    double gap;
  };

  void bisect(const Pieces &plan, const Pair &pair, const Measured &from, const Measured &to,
              double &least) const {
    const double travel =
        pair.travel_at(pose_after(crane_, from.pose, to.pose)) - pair.travel_at(from.pose);
    if (!((from.gap + to.gap - travel) / 2 < least - kGraze / 2 * size_of(crane_))) return;
    const double time = (from.pose.time + to.pose.time) / 2;
    Measured middle{pose_at(crane_, motion_at(plan, time)), 0};
    middle.pose.time = time;
    middle.gap = gap_of(crane_, pair, middle.pose);
    least = std::min(least, middle.gap);
    bisect(plan, pair, from, middle, least);
    bisect(plan, pair, middle, to, least);
  }

  Crane crane_;
  Obstacles obstacles_;
};

// A limit as a config has it, and how much of it a state uses.
struct Bound {
  std::string name;
  double crane_config::*limit;
  std::function<double(const CraneState &)> use;
};

std::vector<Bound> bounds_of(const crane_config &crane) {
  using C = crane_config;
  std::array<std::array<double C::*, 3>, 3> limits = {
      {{&C::bridge_max_speed, &C::bridge_max_acceleration, &C::bridge_max_force},
       {&C::trolley_max_speed, &C::trolley_max_acceleration, &C::trolley_max_force},
       {&C::hoist_max_speed, &C::hoist_max_acceleration, nullptr}}};
  if (slews(crane))
    limits[0] = {&C::slew_max_speed, &C::slew_max_acceleration, &C::slew_max_torque};
  if (crane.type == CRANE_TYPE_BOOM) {
    limits[0][2] = nullptr;
    limits[1] = {&C::luff_max_speed, &C::luff_max_acceleration, nullptr};
  }
  std::vector<Bound> bounds = {{"sway", &C::max_sway, [&crane](const CraneState &state) {
                                  return std::atan(std::ranges::max(slopes_of(crane, state.pull)));
                                }}};
  for (int i = 0; i < 3; ++i) {
    constexpr std::array kNames = {"speed", "acceleration", "force"};
    for (int order = 0; order < 3 && limits[i][order] != nullptr; ++order) {
      bounds.push_back(
          {fmt::format("{} {}", drives_of(crane)[i].name, kNames[order]), limits[i][order],
           [&crane, i, order](const CraneState &state) {
             const Point uses = {state.drives[i].rate, state.drives[i].bend, state.forces[i]};
             return std::abs(uses[order]) / (1 - crane.reserve);
           }});
    }
  }
  return bounds;
}

template <typename Use>
double peak_of(const crane_config &crane, const Pieces &plan, const Use &use) {
  double peak = 0;
  sample_densely(plan, 1000, [&](double /*time*/, const Motion &motion) {
    peak = std::max(peak, use(crane_state_at(crane, motion)));
  });
  return peak;
}

// `limited_to` gives the crane whose limit is that share of the plan's peak.
template <typename Limited>
std::string misjudged_peak(const std::string &name, const Pieces &plan, Limited limited_to) {
  const auto verdict_at = [&](double share) {
    const crane_config crane = limited_to(share);
    return crane::Planner(crane).check(crane::Trajectory(crane, plan)).verdict;
  };
  const Demand demand{motion_at(plan, 0), motion_at(plan, INFINITY)};
  if (fault_of(limited_to(0.99), {}, demand, plan).empty()) return "the dense check misses " + name;
  if (verdict_at(1 - kHair) != CRANE_VERDICT_LIMIT)
    return name + " is certified under a lower limit";
  // Samples may miss a peak by more than a graze.
  if (verdict_at(1.05) != CRANE_VERDICT_CLEAR) return name + " is rejected under a higher limit";
  return {};
}

}  // namespace

std::string unnoticed_speck(const Crane &crane, const Pieces &plan, Dice &dice) {
  const Spot spot = random_spot(crane, plan, dice);
  if (!std::isfinite(length_of(spot.outwards))) return {};  // that body stands still
  const double depth = kHair * size_of(crane);
  const Intrusion speck(crane, spot, crane.clearance + depth, 2 * depth);
  // One that the rope hangs from owes it nothing.
  if (speck.is_eased(plan) || speck.gap_at(spot.pose) > crane.clearance - depth / 2) return {};
  const crane_check check = speck.check(plan);
  if (check.verdict != CRANE_VERDICT_CLEAR && check.time <= spot.time)
    return speck.misnamed(check, plan);
  return fmt::format("{} is met at {} s, but certified up to {} s", speck.name(), spot.time,
                     check.time);
}

std::string misjudged_ball(const Crane &crane, const Pieces &plan, Dice &dice) {
  const Spot spot = random_spot(crane, plan, dice);
  if (!std::isfinite(length_of(spot.outwards))) return {};
  const double size = size_of(crane), offset = crane.clearance + size * dice.log_between(0.02, 0.3);
  const Intrusion center(crane, spot, offset, 0);
  const double touching = center.least_gap_along(plan, center.pairs()) - crane.clearance;
  if (!(touching > 2 * kGraze * size)) return {};

  const Intrusion smaller(crane, spot, offset, touching - 1.5 * kGraze * size);
  const crane_check passed = smaller.check(plan);
  if (passed.verdict != CRANE_VERDICT_CLEAR) {
    return fmt::format("{} is missed, but gets verdict {} at {} s", smaller.name(), passed.verdict,
                       passed.time);
  }
  if (std::string wrong = smaller.untruth_in_gap(passed, plan); !wrong.empty()) return wrong;

  const Intrusion larger(crane, spot, offset, touching + kHair * size);
  // As it grows, it may become steel that the rope hangs from.
  const auto is_excused = [&](const Intrusion &ball) {
    return ball.is_eased(plan) || ball.pairs().size() < center.pairs().size();
  };
  if (is_excused(larger)) return {};
  if (std::string wrong = larger.misnamed(larger.check(plan), plan); !wrong.empty()) return wrong;
  const Intrusion gross(crane, spot, offset, touching + 0.05 * size);
  if (is_excused(gross) || !gross.passes_dense_check(plan)) return {};
  return "the dense check misses " + gross.name();
}

std::string misjudged_limit(const Crane &crane, const Pieces &plan, Dice &dice) {
  if (slews(crane) && dice.chance(0.15)) {
    const auto radius = [](const CraneState &state) {
      return std::hypot(state.top[0], state.top[1]);
    };
    const double farthest = peak_of(crane, plan, radius);
    if (0.99 * farthest <= shortest_levers(crane.narrowed(0))[0]) return {};
    std::array<double, 4> chart{};
    return misjudged_peak("the load chart", plan, [&](double share) {
      chart = {share * farthest / 2, 1.5 * crane.payload_mass, 1.5 * share * farthest,
               crane.payload_mass / 2};
      crane_config charted = crane;
      charted.load_chart = chart.data();
      charted.load_chart_rows = 2;
      return charted;
    });
  }
  const std::vector<Bound> bounds = bounds_of(crane);
  const Bound &bound = bounds[dice.below(bounds.size())];
  const double peak = peak_of(crane, plan, bound.use);
  if (peak < 1e-6) return {};  // that drive stands still

  // A limit that the wind alone takes up is refused.
  const double wind = std::hypot(crane.wind_force[0], crane.wind_force[1]);
  CraneState held = crane_state_at(crane, motion_at(plan, INFINITY));
  held.drives = {};
  if (slews(crane)) held.forces = {wind * longest_levers(crane)[0], wind, 0};
  if (0.98 * peak < bound.use(held)) return {};
  // A greater sway limit leaves less of the luff's range.
  const bool narrows_luff = crane.type == CRANE_TYPE_BOOM && bound.limit == &crane_config::max_sway;
  return misjudged_peak(fmt::format("a {} of {}", bound.name, peak), plan, [&](double share) {
    crane_config limited = crane;
    limited.part_count = 0;  // the sway limit decides which of them the rope hangs from
    limited.*bound.limit = narrows_luff ? std::min(share * peak, crane.max_sway) : share * peak;
    return limited;
  });
}

}  // namespace crane_properties
