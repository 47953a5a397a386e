#include "refinement/limit_terms.hpp"

#include <algorithm>
#include <bit>

#include "certification/screen.hpp"
#include "machine/fixed_rope.hpp"
#include "maths/logarithm.hpp"
#include "refinement/guide.hpp"

namespace crane_core {
namespace {

// The barrier on a drive's travel, beside that on its speed. Any stronger, it would push an axis
// that has slack towards the middle of its range.
constexpr double kTravelWeight = 0.1;
// The factor on a stage's penalty weight for travel. Going slower cannot mend an excess of travel,
// so it must vanish sooner than the others; a much larger factor makes the steps short.
constexpr double kTravelPenalty = 30;
// The penalty weight of a soft limit at every stage. Lower lets a recovery linger, and higher makes
// it violent.
constexpr double kSoftPenalty = 3;

// For the springs, which must stiffen as the barrier falls even if no limit needs more penalty.
double hardness_of(const Stage &stage) {
  constexpr double kPenaltyTimesBarrier = 0.7;  // about as in a first stage
  return std::max(stage.penalty, kPenaltyTimesBarrier / stage.barrier);
}

}  // namespace

LimitTerms::LimitTerms(const Machine &machine, const Collocation &collocation, double duration,
                       const std::optional<Recovery> &recovery, double soft_end)
    : machine_(machine),
      limits_(machine.limits()),
      collocation_(collocation),
      soft_(recovery ? machine.recoverable_signals() : 0),
      soft_end_(soft_end),
      lift_(std::countr_zero(machine.signals_of_kind(Signal::Kind::kLift))),
      margins_(collocation.group_count()) {
  for (int index = 0; index < limits_.count; ++index) {
    const Signal &signal = machine.signals()[index];
    if (signal.is_idle) continue;
    const bool is_travel = signal.kind == Signal::Kind::kTravel;
    double scale = limits_.inverse_scale[index];
    double weight = 1;
    if (is_travel) {
      const Ratings::Drive &drive = machine.ratings().drives[signal.drive];
      const double reach = reach_in(machine, drive, duration);
      scale = 1 / reach;
      weight = kTravelWeight * reach / (drive.top_speed * duration);
    }
    const auto add = [&](const Limits &limits, bool is_soft) {
      if (signal.low > -kInfinity)
        rows_.push_back({index, limits.low[index], -scale, weight, is_travel, is_soft});
      if (signal.high < kInfinity)
        rows_.push_back({index, limits.high[index], scale, weight, is_travel, is_soft});
    };
    add(limits_, contains(soft_, index));
    if (contains(soft_, index)) add(recovery->bounds, false);
  }
  hold_fixed_rope();
  memories_.resize(rows_.size() * collocation.group_count());
}

// Barriers as close together as a fixed rope's would let only tiny steps pass. What the springs
// leave of the error is taken out when the spline is submitted.
void LimitTerms::hold_fixed_rope() {
  // Per square of the length's relative error. Less leaves more than a projection can take out
  // within the limits, and more makes the spline too stiff to use them.
  constexpr double kStiffness = 30;
  // Share of the length. A rope with more play than this is held less stiffly in proportion.
  constexpr double kLittlePlay = 1e-4;
  // In swing times. A quicker ripple of the length counts for more, since it pumps the tension.
  constexpr double kRipple = 0.3;
  const std::optional<FixedRope> rope = fixed_rope_of(machine_);
  if (!rope) return;
  std::erase_if(rows_,
                [&](const Row &row) { return std::ranges::count(rope->length, row.signal) > 0; });
  const double ripple = kRipple * machine_.swing_time(machine_.workspace().low);
  double stiffness =
      kStiffness * std::min(1.0, kLittlePlay * rope->middle / rope->play) / square(rope->middle);
  for (const int signal : rope->length) {
    springs_.push_back({signal, springs_.empty() ? rope->middle : 0, stiffness});
    stiffness *= square(ripple);
  }
}

void LimitTerms::keep_more_spare() {
  // In units of a signal's scale. Each share of spare makes the move about that much slower.
  constexpr double kFirstSpare = 2e-4;
  constexpr double kMostSpare = 0.02;
  constexpr double kSpareGrowth = 4;  // so that a few faults reach the most
  spare_ = std::min(kSpareGrowth * spare_ + kFirstSpare, kMostSpare);
}

CRANE_INLINE void LimitTerms::row_at(const Stage &stage, const Row &row, int group,
                                     const Readings &readings, RowLanes &out) const {
  const CollocationGroup &points = collocation_.group(group);
  const bool travel = row.is_travel;
  const double weight = stage.barrier * row.weight;
  const double penalty = row.is_soft ? kSoftPenalty : stage.penalty;
  const double boosted = travel ? kTravelPenalty : 0;
  const double plain = travel ? 0 : 1;
  const double spare = plain * spare_;
  const Lanes &value = readings.signals[row.signal];
  const Lanes &margin = margins_[group][row.signal];
  CRANE_EACH_LANE {
    out.slack[lane] =
        (row.bound - value[lane]) * row.scale - margin[lane] * std::abs(row.scale) - spare;
    out.weight[lane] = weight * points.weight[lane];
    out.penalty[lane] = penalty * points.weight[lane] * (plain + boosted * points.end_boost[lane]);
  }
  for (int lane = 0; row.is_soft && soft_end_ < 1 && lane < kLanes; ++lane) {
    if (collocation_.time(point_at({group, lane})) < soft_end_) continue;
    out.penalty[lane] = stage.penalty * points.weight[lane];
  }
}

double LimitTerms::merit(const Stage &stage, const std::vector<Readings> &readings) const {
  return run_vectorised(collocation_.instructions(), [&] {
    Lanes sum{};
    for (int group = 0; group < collocation_.group_count(); ++group) {
      // Rows of equal weight share a logarithm, and in units of that weight they need no division.
      for (size_t i = 0; i < rows_.size();) {
        const double weight = rows_[i].weight;
        const Lanes &weights = collocation_.group(group).weight;
        Lanes unit;
        Lanes linear{};
        Lanes product;
        product.fill(1);
        CRANE_EACH_LANE unit[lane] = 1 / (stage.barrier * weight * weights[lane]);
        for (; i < rows_.size() && rows_[i].weight == weight; ++i) {
          RowLanes row;
          row_at(stage, rows_[i], group, readings[group], row);
          CRANE_EACH_LANE {
            const auto merit = Barrier{1, row.penalty[lane] * unit[lane]}.merit(row.slack[lane]);
            linear[lane] += merit.linear;
            product[lane] *= merit.argument;
          }
        }
        CRANE_EACH_LANE sum[lane] +=
            stage.barrier * weight * weights[lane] * (linear[lane] - logarithm(product[lane]));
      }
      for (const Spring &spring : springs_) {
        const Lanes &value = readings[group].signals[spring.signal];
        const Lanes &weight = collocation_.group(group).weight;
        const double stiffness = spring.stiffness * hardness_of(stage);
        CRANE_EACH_LANE sum[lane] +=
            stiffness / 2 * weight[lane] * square(value[lane] - spring.aim);
      }
      // The map means nothing once the rope is slack.
      const Lanes &lift = readings[group].signals[lift_];
      CRANE_EACH_LANE sum[lane] = lift[lane] > 0 ? sum[lane] : kInfinity;
    }
    double total = 0;
    for (const double part : sum) total += part;
    return total;
  });
}

double LimitTerms::overrun(const Stage &stage, const std::vector<Readings> &readings) const {
  return std::ranges::max(run_vectorised(collocation_.instructions(), [&] {
    Lanes most{};
    for (int group = 0; group < collocation_.group_count(); ++group) {
      for (size_t i = 0; i < rows_.size(); ++i) {
        RowLanes row;
        row_at(stage, rows_[i], group, readings[group], row);
        const Lanes &before = memories_[group * rows_.size() + i].slack;
        CRANE_EACH_LANE {
          const Barrier barrier{row.weight[lane], row.penalty[lane]};
          most[lane] = greater(most[lane], barrier.overrun(before[lane], row.slack[lane]));
        }
      }
    }
    return most;
  }));
}

void LimitTerms::linearise(const Stage &stage, int group, const Readings &readings,
                           double extrapolation, SignalModel &signals) {
  run_vectorised(collocation_.instructions(), [&] {
    for (size_t i = 0; i < rows_.size(); ++i) {
      const int signal = rows_[i].signal;
      const double scale = rows_[i].scale;
      RowLanes row;
      row_at(stage, rows_[i], group, readings, row);
      Barrier::Memory<Lanes> &memory = memories_[group * rows_.size() + i];
      CRANE_EACH_LANE {
        const auto now = Barrier{row.weight[lane], row.penalty[lane]}.linearise(
            {memory.multiplier[lane], memory.slack[lane], memory.force[lane],
             memory.stiffness[lane]},
            row.slack[lane], extrapolation);
        memory.multiplier[lane] = now.multiplier;
        memory.slack[lane] = now.slack;
        memory.force[lane] = now.force;
        memory.stiffness[lane] = now.stiffness;
        signals.slope[signal][lane] += now.force * scale;
        signals.stiffness[signal][lane] += now.stiffness * scale * scale;
      }
    }
    for (const auto &[signal, aim, stiffness] : springs_) {
      CRANE_EACH_LANE {
        const double here = stiffness * hardness_of(stage) * collocation_.group(group).weight[lane];
        signals.slope[signal][lane] += here * (readings.signals[signal][lane] - aim);
        signals.stiffness[signal][lane] += here;
      }
    }
  });
}

double LimitTerms::learn_margins(const Trajectory &trajectory,
                                 const std::vector<Readings> &readings) {
  // In units of a signal's scale: peaks farther from the limit than this do not matter yet.
  constexpr double kNear = 0.03;
  // A factor on the peak's rise, which changes with the next steps. More would cost time.
  constexpr double kOvershoot = 1.2;
  const Signals<double> at_end = machine_.signals_at(trajectory.held_motion(trajectory.duration()));
  double worst = -kInfinity;
  for (int first = 0; first < collocation_.count(); first += kPointsPerSpan) {
    const Piece &piece = trajectory.pieces()[first / kPointsPerSpan];
    const Signals<double> peaks = sampled_excess(machine_, piece);
    const bool is_last = first + kPointsPerSpan == collocation_.count();
    const int last = first + kPointsPerSpan - (is_last ? 1 : 0);
    for (int signal = 0; signal < limits_.count; ++signal) {
      if (std::ranges::count(springs_, signal, &Spring::signal) > 0) continue;
      if (!contains(soft_, signal) || collocation_.time(first) >= soft_end_)
        worst = std::max(worst, peaks[signal]);
      if (peaks[signal] < -kNear) continue;
      // A target on a limit is no peak, and no margin could move it.
      double seen = is_last ? limits_.excess(signal, at_end[signal]) : -kInfinity;
      for (int point = first; point <= last; ++point) {
        const auto [group, lane] = place_of(point);
        seen = std::max(seen, limits_.excess(signal, readings[group].signals[signal][lane]));
      }
      const double needed = kOvershoot * (peaks[signal] - seen) / limits_.inverse_scale[signal];
      for (int point = first; point <= last; ++point) {
        const auto [group, lane] = place_of(point);
        margins_[group][signal][lane] = std::max(margins_[group][signal][lane], needed);
      }
    }
  }
  return worst;
}

}  // namespace crane_core
