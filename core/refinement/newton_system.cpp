#include "refinement/newton_system.hpp"

#include <algorithm>
#include <cmath>

namespace crane_core {

void NewtonSystem::reset(int point_count) {
  size_ = 3 * point_count;
  // The spare columns let elimination run past the end without a test.
  columns_.assign(size_ + kBand, {});
  duration_gradient_ = duration_curvature_ = 0;
}

void NewtonSystem::add_to_duration(double gradient, double curvature) {
  duration_gradient_ += gradient;
  duration_curvature_ += curvature;
}

// For the last unknown that is still free.
void NewtonSystem::tie_to_previous_point(int unknown) {
  const int kept = unknown - 3;
  for (int other = unknown - kBand + 1; other < unknown; ++other) {
    const double entry = columns_[other].band[unknown - other];
    columns_[std::min(other, kept)].band[std::abs(other - kept)] +=
        other == kept ? 2 * entry : entry;
  }
  columns_[kept].band[0] += columns_[unknown].band[0];
  columns_[kept].border += columns_[unknown].border;
  columns_[kept].gradient += columns_[unknown].gradient;
}

// Symmetric Gaussian elimination. Each diagonal entry is replaced by its reciprocal.
CRANE_INLINE bool NewtonSystem::eliminate(int first, int last) {
  constexpr int kVector = 4;
  static_assert((kBand - 2) % kVector == 0);
  for (int pivot = first; pivot < last; ++pivot) {
    const Column top = columns_[pivot];
    // Zeros after it, so that each update is whole vectors.
    std::array<double, kBand + kVector> band{};
    std::ranges::copy(top.band, band.begin());
    if (std::isnan(top.band[0])) return false;
    // A pivot that rounding has used up holds its unknown still for this step.
    const double inverse = top.band[0] > 0 ? 1 / top.band[0] : 0;
    columns_[pivot].band[0] = inverse;
    CRANE_UNROLL
    for (int below = 1; below < kBand; ++below) {
      Column &next = columns_[pivot + below];
      const double factor = top.band[below] * inverse;
      CRANE_UNROLL
      for (int first_row = 0; first_row < kBand - 2; first_row += kVector) {
        if (first_row >= kBand - below) continue;
        CRANE_LANE_LOOP
        for (int i = 0; i < kVector; ++i)
          next.band[first_row + i] -= factor * band[below + first_row + i];
      }
      if (below == 1) next.band[kBand - 2] -= factor * band[kBand - 1];
      next.border -= factor * top.border;
      next.gradient -= factor * top.gradient;
    }
    duration_curvature_ -= top.border * inverse * top.border;
    duration_gradient_ -= top.border * inverse * top.gradient;
  }
  return true;
}

bool NewtonSystem::solve(const Freedom &freedom, double most_scaling, Step &step) {
  const int first = 3 * (freedom.free_snap ? kControlsPerEnd - 1 : kControlsPerEnd);
  const int last = size_ - 3 * (freedom.free_end ? kControlsPerEnd - 1 : kControlsPerEnd);
  for (int unknown = size_ - 1; freedom.free_end && unknown >= last; --unknown) {
    tie_to_previous_point(unknown);
  }
  for (int unknown = first; unknown < last; ++unknown) {
    // Just enough to outweigh rounding; an infinite stiffness holds an axis still.
    double &diagonal = columns_[unknown].band[0];
    diagonal = freedom.can_move(unknown / 3, unknown % 3) ? diagonal * (1 + 1e-13) : kInfinity;
  }
  if (!run_vectorised(instructions_, [&] { return eliminate(first, last); })) return false;
  const double wanted =
      most_scaling == 0 || duration_curvature_ <= 0 ? 0 : -duration_gradient_ / duration_curvature_;
  step.time_scaling = std::clamp(wanted, -most_scaling, most_scaling);
  step.withheld_gain = (step.time_scaling - wanted) * duration_gradient_;
  step.gain = -step.time_scaling * duration_gradient_;

  step.points.assign(size_ / 3, Vec3::Zero());
  // Gradients that have been used make way for the solution.
  for (int unknown = last; unknown < last + kBand; ++unknown) columns_[unknown].gradient = 0;
  for (int unknown = last - 1; unknown >= first; --unknown) {
    Column &row = columns_[unknown];
    step.gain += row.gradient * row.band[0] * row.gradient;
    double sum = row.gradient + row.border * step.time_scaling;
    CRANE_UNROLL
    for (int i = kBand - 1; i > 0; --i) sum += row.band[i] * columns_[unknown + i].gradient;
    step.points[unknown / 3][unknown % 3] = row.gradient = -sum * row.band[0];
  }
  return std::isfinite(step.gain);
}

}  // namespace crane_core
