#include "refinement/limit_terms.hpp"

#include <algorithm>

#include "certification/screen.hpp"
#include "refinement/guide.hpp"
#include "refinement/sensitivity.hpp"

namespace crane_core {
namespace {

// Faint, or it would push an axis that has slack towards the middle of its range.
constexpr double kTravelWeight = 0.1;
// The factor on a stage's price for travel, and the price of a soft limit at every stage.
constexpr double kTravelPrice = 30;
constexpr double kSoftPrice = 20;

constexpr bool is_travel(int signal) { return signal < kSpeed; }

}  // namespace

LimitTerms::LimitTerms(const Crane &crane, const Limits &limits, const Stations &stations,
                       double duration, SignalSet soft, const std::array<bool, 3> &moves)
    : crane_(crane),
      limits_(limits),
      stations_(stations),
      soft_(soft),
      margins_(stations.group_count()) {
  const Vec3 reach = reach_in(crane, duration);
  for (int signal = 0; signal < kSignalCount; ++signal) {
    if (signal < kLift && !moves[signal % 3]) continue;
    double scale = limits.inverse_scale[signal];
    double weight = 1;
    if (is_travel(signal)) {
      scale = 1 / reach[signal];
      weight = kTravelWeight * reach[signal] / (crane.top_speed()[signal] * duration);
    }
    if (limits.low[signal] > -kInfinity)
      rows_.push_back({signal, limits.low[signal], -scale, weight});
    if (limits.high[signal] < kInfinity)
      rows_.push_back({signal, limits.high[signal], scale, weight});
  }
  memories_.resize(rows_.size() * stations.group_count());
}

CRANE_INLINE void LimitTerms::row_at(const Stage &stage, const Row &row, int group,
                                     const Readings &readings, RowLanes &out) const {
  const StationGroup &stations = stations_.group(group);
  const bool travel = is_travel(row.signal);
  const double weight = stage.barrier * row.weight;
  const double price = contains(soft_, row.signal) ? kSoftPrice : stage.price;
  const double gripping = travel ? kTravelPrice : 0;
  const double plain = travel ? 0 : 1;
  const double spare = plain * spare_;
  const Lanes &value = readings.signals[row.signal];
  const Lanes &margin = margins_[group][row.signal];
  CRANE_EACH_LANE {
    out.slack[lane] =
        (row.bound - value[lane]) * row.scale - margin[lane] * std::abs(row.scale) - spare;
    out.weight[lane] = weight * stations.weight[lane];
    out.price[lane] = price * stations.weight[lane] * (plain + gripping * stations.grip[lane]);
  }
}

double LimitTerms::merit(const Stage &stage, const std::vector<Readings> &readings) const {
  return run_vectorised(stations_.instructions(), [&] {
    Lanes sum{};
    for (int group = 0; group < stations_.group_count(); ++group) {
      // Rows of equal weight share a logarithm.
      Lanes product;
      product.fill(1);
      for (size_t i = 0; i < rows_.size(); ++i) {
        RowLanes row;
        row_at(stage, rows_[i], group, readings[group], row);
        CRANE_EACH_LANE {
          const auto merit = Barrier{row.weight[lane], row.price[lane]}.merit(row.slack[lane]);
          sum[lane] += merit.linear;
          product[lane] *= merit.argument;
        }
        if (i + 1 < rows_.size() && rows_[i + 1].weight == rows_[i].weight) {
          continue;
        }
        for (int lane = 0; lane < kLanes; ++lane) {
          sum[lane] -= row.weight[lane] * std::log(product[lane]);
        }
        product.fill(1);
      }
      // The map means nothing once the rope is slack.
      const Lanes &lift = readings[group].signals[kLift];
      CRANE_EACH_LANE sum[lane] = lift[lane] > 0 ? sum[lane] : kInfinity;
    }
    double total = 0;
    for (const double part : sum) total += part;
    return total;
  });
}

void LimitTerms::linearise(const Stage &stage, int group, const Readings &readings,
                           double extrapolation, LocalModel &model) {
  SignalModel signals{};
  run_vectorised(stations_.instructions(), [&] {
    for (size_t i = 0; i < rows_.size(); ++i) {
      const int signal = rows_[i].signal;
      const double scale = rows_[i].scale;
      RowLanes row;
      row_at(stage, rows_[i], group, readings, row);
      Barrier::Memory<Lanes> &memory = memories_[group * rows_.size() + i];
      CRANE_EACH_LANE {
        const auto now = Barrier{row.weight[lane], row.price[lane]}.linearise(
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
  });
  pull_back(crane_, readings, signals, stations_.instructions(), model);
}

double LimitTerms::learn_margins(const Trajectory &trajectory,
                                 const std::vector<Readings> &readings) {
  // In units of a signal's scale: peaks farther from the limit than this do not matter yet.
  constexpr double kNear = 0.03;
  double worst = -kInfinity;
  for (int first = 0; first < stations_.count(); first += kStationsPerSpan) {
    const Piece &piece = trajectory.pieces()[first / kStationsPerSpan];
    const Signals<double> peaks = sampled_excess(crane_, limits_, piece, stations_.instructions());
    const int last = std::min(first + kStationsPerSpan, stations_.count() - 1);
    for (int signal = 0; signal < kSignalCount; ++signal) {
      if (!contains(soft_, signal)) worst = std::max(worst, peaks[signal]);
      if (peaks[signal] < -kNear) continue;
      double seen = -kInfinity;
      for (int station = first; station <= last; ++station) {
        const auto [group, lane] = place_of(station);
        seen = std::max(seen, limits_.excess(signal, readings[group].signals[signal][lane]));
      }
      const double needed = 1.2 * (peaks[signal] - seen) / limits_.inverse_scale[signal];
      for (int station = first; station <= last; ++station) {
        const auto [group, lane] = place_of(station);
        margins_[group][signal][lane] = std::max(margins_[group][signal][lane], needed);
      }
    }
  }
  return worst;
}

}  // namespace crane_core
