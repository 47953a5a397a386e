// The collocation points: the instants at which refinement looks at a spline. They are laid out in
// groups, with one span for each vector lane.
#pragma once

#include <vector>

#include "machine/machine.hpp"
#include "refinement/newton_system.hpp"

namespace crane_core {

// With fewer, signals peak so far between them that the margins cost time. More slow each step.
inline constexpr int kPointsPerSpan = 4;

// The same collocation point of kLanes neighbouring spans.
struct CollocationGroup {
  Lanes share;      // of the duration
  Lanes weight;     // of its constraints
  Lanes end_boost;  // above 1 near a resting end, where even a tiny overlap must count
};

// Where a collocation point, numbered in order of time, is kept.
struct LanePlace {
  int group;
  int lane;
};

constexpr LanePlace place_of(int point) {
  const int span = point / kPointsPerSpan;
  return {span / kLanes * kPointsPerSpan + point % kPointsPerSpan, span % kLanes};
}

constexpr int point_at(const LanePlace &place) {
  const int span = place.group / kPointsPerSpan * kLanes + place.lane;
  return span * kPointsPerSpan + place.group % kPointsPerSpan;
}

class Collocation {
 public:
  // The number of spans must be a multiple of kLanes. `settling` is the share of the duration
  // within which a resting end is near. A last end that is not pinned can keep its own distance.
  Collocation(const SplineBasis &basis, double settling, bool is_end_pinned,
              InstructionSet instructions);

  int count() const { return static_cast<int>(times_.size()) - 1; }
  // As a share of the duration; 1 for count().
  double time(int point) const { return times_[point]; }
  int group_count() const { return static_cast<int>(groups_.size()); }
  const CollocationGroup &group(int index) const { return groups_[index]; }
  InstructionSet instructions() const { return instructions_; }

  void read(const Machine &machine, const SplineShape &shape,
            std::vector<Readings> &readings) const;

  // Call for every group in order. `drift` is as from SplineBasis::pin.
  void add_model(int group, const MotionModel &model, const Readings &readings, double duration,
                 const std::vector<Vec3> &drift, NewtonSystem &system);
  // The same in half the time, for a held duration and a model that does not couple the axes.
  void add_uncoupled_model(int group, const MotionModel &model, double duration,
                           NewtonSystem &system);

  // A span's *coefficients* are those of its polynomial about a collocation point, with the time
  // to the next point as the unit. Going from point to point then takes additions alone.
  using Coefficients = std::array<Lanes, kControlsPerSpan>;
  using Square = std::array<Coefficients, kControlsPerSpan>;

  // Of kLanes neighbouring spans.
  struct SpanBasis {
    Square at_first;  // by coefficient at the first collocation point, then by control point
    Square at_last;
    Lanes spacing;  // of the points, as a share of the duration
  };

  // The sum of their local models so far, in the coefficients at the latest point.
  struct SpanModel {
    std::array<Square, 6> blocks;
    std::array<Coefficients, 3> border;
    std::array<Coefficients, 3> gradient;
    Lanes duration_gradient;
    Lanes duration_curvature;
    std::array<Coefficients, 3> drift;
    std::array<Lanes, 5> rates;  // each turns a coefficient into that derivative
  };

 private:
  void add_within_axes(int group, const MotionModel &model, double duration);

  std::vector<double> times_;
  std::vector<CollocationGroup> groups_;
  std::vector<SpanBasis> bases_;
  std::vector<SpanModel> sum_{1};  // on the heap, for its size and alignment
  InstructionSet instructions_;
};

}  // namespace crane_core
