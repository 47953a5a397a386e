#include "driver/steel_room.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "certification/clearance_proof.hpp"

namespace crane_core {
namespace {

// Swing times of the plan that are looked at, one line for each. Feedback needs about that long to
// give up an offset without a swing.
constexpr int kLookAhead = 8;
// Share of the clearance that is kept, for a drive that overshoots and a look that is a little old.
constexpr double kKeptClearance = 0.25;

// The drives' positions along what comes next of the plan.
class Outlook {
 public:
  explicit Outlook(const Pilot &pilot)
      : rule_{pilot.machine(), pilot.planner().world(),
              kKeptClearance * pilot.planner().rules().clearance, pilot.course().record.easings} {
    const double step = pilot.swing_time();
    count_ = 1 + static_cast<int>(
                     std::clamp<double>(std::ceil(pilot.time_left() / step), 0, kLookAhead));
    for (int i = 0; i < count_; ++i) {
      const Motion<double> motion = pilot.course().motion.held_motion(pilot.time() + i * step);
      drives_[i] = rule_.machine.sample_at(motion).state.drive_position;
    }
  }

  // The way out to `offset` counts too, at either end, since it must not lead through a pole.
  bool is_clear(const Vec3 &offset) const {
    const auto is_way_out_clear = [&](int i) {
      return is_clear_between(rest_below(i, Vec3::Zero()), rest_below(i, offset));
    };
    if (!is_way_out_clear(0)) return false;
    for (int i = 1; i < count_; ++i) {
      if (!is_clear_between(rest_below(i - 1, offset), rest_below(i, offset))) return false;
    }
    return count_ == 1 || is_way_out_clear(count_ - 1);
  }

 private:
  bool is_clear_between(const Vec3 &from, const Vec3 &to) const {
    return !find_hit_on_line(rule_.machine.moving_parts(), rule_, from, to);
  }

  // Where a load rests with the drives there, or at their stops.
  Vec3 rest_below(int i, const Vec3 &offset) const {
    const Machine &machine = rule_.machine;
    Vec3 drives = drives_[i] + offset;
    const Signal &travel = machine.signals()[kTrolley];
    drives[kTrolley] = std::clamp(drives[kTrolley], travel.low, travel.high);
    return Linkage(machine, drives).top() - drives[kHoist] * machine.rest_pull().normalized();
  }

  ClearanceRule rule_;
  std::array<Vec3, kLookAhead + 1> drives_;
  int count_;
};

}  // namespace

SteelRoom::SteelRoom(const Pilot &pilot, const Estimator &estimator)
    : pilot_(pilot),
      estimator_(estimator),
      has_moving_parts_(pilot.machine().moving_parts() != 0) {}

void SteelRoom::take_turn(double seconds) {
  // Swing times from one round of the sides to the next; little beside the look ahead.
  constexpr double kRound = 0.25;
  age_ += seconds * estimator_.frequency();
  if (next_side_ == kSides) {
    if (age_ < kRound) return;
    next_side_ = 0;
    age_ = 0;
  }
  const int rail = next_side_ / 2;
  if (next_side_++ % 2 == 0) {
    offsets_[rail].lowest = -measure(rail, -1);
  } else {
    offsets_[rail].highest = measure(rail, 1);
  }
}

double SteelRoom::measure(int rail, double sign) const {
  // Share of the rope beyond the present offset: more than any wind or swing asks for in one round.
  constexpr double kAmple = 0.25;
  // The room is found among this many halvings of that, and to within a ninth of itself.
  constexpr double kHalvings = 10;
  constexpr int kBisections = 6;
  const Outlook outlook(pilot_);
  Vec3 offset = estimator_.offsets();
  double most = std::abs(offset[rail]) +
                kAmple * estimator_.pendulum().length() / estimator_.linkage().lever(rail);
  // A line takes the shorter way round.
  if (rail == kSlew && pilot_.machine().data_sheet().slews())
    most = std::min(most, std::numbers::pi / 2);
  const auto is_clear = [&](double halvings) {
    offset[rail] = sign * most * std::exp2(-halvings);
    return outlook.is_clear(offset);
  };
  if (is_clear(0)) return kInfinity;
  double blocked = 0;
  double clear = kHalvings;
  for (int i = 0; i < kBisections; ++i) {
    const double middle = (blocked + clear) / 2;
    (is_clear(middle) ? clear : blocked) = middle;
  }
  return most * std::exp2(-clear);
}

}  // namespace crane_core
