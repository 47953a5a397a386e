// The instants at which refinement looks at a spline, laid out with one span per lane.
#pragma once

#include <utility>
#include <vector>

#include "crane/flatness.hpp"
#include "refinement/newton_system.hpp"

namespace crane_core {

inline constexpr int kPointsPerSpan = 4;
// Coordinate 5 * axis + order of a Motion.
inline constexpr int kCoordinates = 15;

constexpr int coordinate(int axis, int order) { return 5 * axis + order; }

// The same collocation point of kLanes neighbouring spans.
struct CollocationGroup {
  std::array<std::array<Lanes, kControlsPerSpan>, 5> basis;  // by order, per share of the duration
  Lanes share;                                               // of the duration
  Lanes weight;                                              // of its constraints
  Lanes end_boost;  // above 1 near a resting end, where even a tiny overlap must count
};

// What the crane does at a group's collocation points.
struct Readings {
  Motion<Lanes> motion;
  Signals<Lanes> signals;
};

CRANE_INLINE Motion<double> motion_in_lane(const Readings &readings, int lane) {
  Motion<double> motion;
  CRANE_UNROLL
  for (int i = 0; i < kCoordinates; ++i) motion[i / 5][i % 5] = readings.motion[i / 5][i % 5][lane];
  return motion;
}

// The Hessian's blocks between axes a <= b; the three diagonal ones come first.
constexpr int block_of(int a, int b) { return a == b ? a : 2 + a + b; }

// A quadratic model of the merit in the motion at a group's collocation points.
struct LocalModel {
  using Block = std::array<std::array<Lanes, 5>, 5>;

  Motion<Lanes> gradient;
  std::array<Block, 6> blocks;  // a diagonal block uses only its upper triangle

  CRANE_INLINE const Lanes &hessian(int i, int j) const {
    return i <= j ? blocks[block_of(i / 5, j / 5)][i % 5][j % 5]
                  : blocks[block_of(j / 5, i / 5)][j % 5][i % 5];
  }
  CRANE_INLINE Lanes &hessian(int i, int j) {
    return const_cast<Lanes &>(std::as_const(*this).hessian(i, j));
  }
};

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
  // within which a resting end is near.
  Collocation(const SplineBasis &basis, double settling, InstructionSet instructions);

  int count() const { return static_cast<int>(times_.size()) - 1; }
  // As a share of the duration; 1 for count().
  double time(int point) const { return times_[point]; }
  int group_count() const { return static_cast<int>(groups_.size()); }
  const CollocationGroup &group(int index) const { return groups_[index]; }
  InstructionSet instructions() const { return instructions_; }

  void read(const Crane &crane, const SplineShape &shape, std::vector<Readings> &readings) const;

  // Sums of local models over the collocation points of kLanes spans, in those spans' control
  // points.
  struct SpanModel {
    using ByPoint = std::array<Lanes, kControlsPerSpan>;
    using Block = std::array<ByPoint, kControlsPerSpan>;

    std::array<Block, 6> blocks;
    std::array<ByPoint, 3> border;
    std::array<ByPoint, 3> gradient;
    Lanes duration_gradient;
    Lanes duration_curvature;
  };

  // Call for every group in order. `drift` is as from SplineBasis::pin.
  void add_model(int group, const LocalModel &model, const Readings &readings, double duration,
                 const std::vector<Vec3> &drift, NewtonSystem &system);

 private:
  std::vector<double> times_;
  std::vector<CollocationGroup> groups_;
  std::vector<SpanModel> sum_{1};  // on the heap, for its size and alignment
  InstructionSet instructions_;
};

}  // namespace crane_core
