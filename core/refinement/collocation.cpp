#include "refinement/collocation.hpp"

#include <algorithm>
#include <utility>

namespace crane_core {
namespace {

// By axis; the span in a lane is shaped by the points from that index on.
using SpanControls = std::array<std::array<double, kLanes + kControlsPerSpan - 1>, 3>;
using SpanModel = Collocation::SpanModel;
using Basis = std::array<std::array<Lanes, kControlsPerSpan>, 5>;

CRANE_INLINE void gather(const std::vector<Vec3> &points, int group, SpanControls &gathered) {
  const int first_span = group / kPointsPerSpan * kLanes;
  for (size_t i = 0; i < gathered[0].size(); ++i) {
    for (int axis = 0; axis < 3; ++axis) gathered[axis][i] = points[first_span + i][axis];
  }
}

// What turns each order per share of the duration into that order per second.
CRANE_INLINE std::array<double, 5> rates_of(double duration) {
  const double rate = 1 / duration;
  return {1, rate, square(rate), rate * square(rate), square(square(rate))};
}

CRANE_INLINE void read_motion(const CollocationGroup &group, const SpanControls &points,
                              const SplineShape &shape, Readings &readings) {
  const std::array<double, 5> rates = rates_of(shape.duration);
  for (int axis = 0; axis < 3; ++axis) {
    const auto &along = points[axis];
    const double offset = shape.origin[axis];
    CRANE_EACH_LANE {
      CRANE_UNROLL
      for (int order = 0; order < 5; ++order) {
        const double sum = sum_of<kControlsPerSpan - 1>([&](int i) {
          return group.basis[order][i + 1][lane] * (along[lane + i + 1] - along[lane]);
        });
        readings.motion[axis][order][lane] =
            order == 0 ? sum + along[lane] + offset : rates[order] * sum;
      }
    }
  }
}

// Adds basis^T block basis, which takes a Hessian in the motion to one in the control points.
template <bool IsDiagonal>
CRANE_INLINE void add_block(const MotionModel::Block &block, const Basis &basis,
                            SpanModel::Block &sum) {
  CRANE_EACH_LANE {
    CRANE_UNROLL
    for (int i = 0; i < kControlsPerSpan; ++i) {
      std::array<double, 5> half;
      CRANE_UNROLL
      for (int column = 0; column < 5; ++column) {
        half[column] = sum_of<5>([&](int row) {
          const bool mirrors = IsDiagonal && row > column;
          return basis[row][i][lane] * (mirrors ? block[column][row] : block[row][column])[lane];
        });
      }
      CRANE_UNROLL
      for (int j = 0; j < kControlsPerSpan; ++j) {
        if (IsDiagonal && j < i) continue;
        sum[i][j][lane] += sum_of<5>([&](int k) { return half[k] * basis[k][j][lane]; });
      }
    }
  }
}

// `change` is the motion's, per relative change of the duration.
template <int Axis>
CRANE_INLINE void add_axis_vectors(const MotionModel &model, const Basis &basis,
                                   const Motion<Lanes> &change, SpanModel &sum) {
  const std::array<Lanes, 5> &gradient = model.gradient[Axis];
  CRANE_EACH_LANE {
    std::array<double, 5> coupling;
    CRANE_UNROLL
    for (int order = 0; order < 5; ++order) {
      coupling[order] = sum_of<kCoordinates>([&](int other) {
        return model.hessian(coordinate(Axis, order), other)[lane] *
               change[other / 5][other % 5][lane];
      });
    }
    CRANE_UNROLL
    for (int i = 0; i < kControlsPerSpan; ++i) {
      sum.border[Axis][i][lane] +=
          sum_of<5>([&](int k) { return basis[k][i][lane] * coupling[k]; });
      sum.gradient[Axis][i][lane] +=
          sum_of<5>([&](int k) { return basis[k][i][lane] * gradient[k][lane]; });
    }
    sum.duration_gradient[lane] +=
        sum_of<5>([&](int k) { return gradient[k][lane] * change[Axis][k][lane]; });
    sum.duration_curvature[lane] +=
        sum_of<5>([&](int k) { return coupling[k] * change[Axis][k][lane]; });
  }
}

// The gradient, and everything that involves the duration.
CRANE_INLINE void add_vectors(const MotionModel &model, const Basis &basis,
                              const Readings &readings, const SpanControls &drift, SpanModel &sum) {
  Motion<Lanes> change;
  for (int axis = 0; axis < 3; ++axis) {
    CRANE_EACH_LANE {
      CRANE_UNROLL
      for (int order = 0; order < 5; ++order) {
        change[axis][order][lane] = sum_of<kControlsPerSpan>([&](int i) {
                                      return basis[order][i][lane] * drift[axis][lane + i];
                                    }) -
                                    order * readings.motion[axis][order][lane];
      }
    }
  }
  add_axis_vectors<0>(model, basis, change, sum);
  add_axis_vectors<1>(model, basis, change, sum);
  add_axis_vectors<2>(model, basis, change, sum);
}

// Adds each lane's span to the banded system.
void scatter(const SpanModel &sum, int first_span, NewtonSystem &system) {
  constexpr int kSize = NewtonSystem::kBand;
  for (int lane = 0; lane < kLanes; ++lane) {
    CRANE_UNROLL
    for (int i = 0; i < kSize; ++i) {
      NewtonSystem::Column &column = system.column(3 * (first_span + lane) + i);
      CRANE_UNROLL
      for (int j = i; j < kSize; ++j) {
        const auto [first, second] = i % 3 <= j % 3 ? std::pair(i, j) : std::pair(j, i);
        column.band[j - i] +=
            sum.blocks[block_of(first % 3, second % 3)][first / 3][second / 3][lane];
      }
      column.border += sum.border[i % 3][i / 3][lane];
      column.gradient += sum.gradient[i % 3][i / 3][lane];
    }
    system.add_to_duration(sum.duration_gradient[lane], sum.duration_curvature[lane]);
  }
}

}  // namespace

Collocation::Collocation(const SplineBasis &basis, double settling, bool is_end_pinned,
                         InstructionSet instructions)
    : times_(basis.span_count() * kPointsPerSpan + 1, 1.0),
      groups_(count() / kLanes),
      instructions_(instructions) {
  for (int point = 0; point < count(); ++point) {
    const int span = point / kPointsPerSpan;
    const double into = basis.width(span) * (point % kPointsPerSpan) / kPointsPerSpan;
    times_[point] = basis.knot(span) + into;
    const auto [index, lane] = place_of(point);
    for (int i = 0; i < kControlsPerSpan; ++i) {
      Polynomial<kControlsPerSpan> local = basis.weight(span, i);
      shift_origin<5>(local, into);
      for (int order = 0; order < 5; ++order) {
        groups_[index].basis[order][i][lane] = kFactorial[order] * local[order];
      }
    }
  }
  for (int point = 0; point < count(); ++point) {
    const auto [index, lane] = place_of(point);
    CollocationGroup &group = groups_[index];
    group.share[lane] = (times_[point + 1] - times_[std::max(point - 1, 0)]) / 2;
    // Faint barriers on short spans would turn sharp, and block every step.
    group.weight[lane] = greater(group.share[lane], 0.5 / count());
    const double from_end =
        lesser(times_[std::max(point, 1)], is_end_pinned ? 1 - times_[point] : 1);
    // From rest a distance grows with the fourth power of time. The cap keeps the equations
    // solvable.
    group.end_boost[lane] = 1 + lesser(square(square(settling / from_end)), 1e4);
  }
}

void Collocation::read(const Machine &machine, const SplineShape &shape,
                       std::vector<Readings> &readings) const {
  readings.resize(groups_.size());
  run_vectorised(instructions_, [&] {
    SpanControls points;
    for (int index = 0; index < group_count(); ++index) {
      if (index % kPointsPerSpan == 0) gather(shape.points, index, points);
      read_motion(groups_[index], points, shape, readings[index]);
    }
  });
  machine.read(readings);
}

void Collocation::add_model(int group, const MotionModel &model, const Readings &readings,
                            double duration, const std::vector<Vec3> &drift, NewtonSystem &system) {
  const int point = group % kPointsPerSpan;
  SpanModel &sum = sum_[0];
  if (point == 0) sum = {};
  run_vectorised(instructions_, [&] {
    const std::array<double, 5> rates = rates_of(duration);
    const Basis &unscaled = groups_[group].basis;
    Basis basis;
    CRANE_EACH_LANE {
      CRANE_UNROLL
      for (int i = 0; i < 5 * kControlsPerSpan; ++i) {
        basis[i % 5][i / 5][lane] = rates[i % 5] * unscaled[i % 5][i / 5][lane];
      }
    }
    for (int block = 0; block < 3; ++block)
      add_block<true>(model.blocks[block], basis, sum.blocks[block]);
    for (int block = 3; block < 6; ++block)
      add_block<false>(model.blocks[block], basis, sum.blocks[block]);
    SpanControls drifts;
    gather(drift, group, drifts);
    add_vectors(model, basis, readings, drifts, sum);
  });
  if (point == kPointsPerSpan - 1) scatter(sum, group / kPointsPerSpan * kLanes, system);
}

}  // namespace crane_core
