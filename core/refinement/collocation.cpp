#include "refinement/collocation.hpp"

#include <algorithm>
#include <utility>

namespace crane_core {
namespace {
// By axis; the span in a lane is shaped by the points from that index on.
using SpanControls = std::array<std::array<double, kLanes + kControlsPerSpan - 1>, 3>;
using SpanModel = Collocation::SpanModel;
using SpanBasis = Collocation::SpanBasis;
using Coefficients = Collocation::Coefficients;
using Square = Collocation::Square;
using Six = std::array<double, kControlsPerSpan>;

constexpr int kLastPoint = kPointsPerSpan - 1;

CRANE_INLINE void gather(const std::vector<Vec3> &points, int batch, SpanControls &gathered) {
  for (size_t i = 0; i < gathered[0].size(); ++i) {
    for (int axis = 0; axis < 3; ++axis) gathered[axis][i] = points[batch * kLanes + i][axis];
  }
}

template <class Entry>
CRANE_INLINE Six six_of(Entry entry) {
  return {entry(0), entry(1), entry(2), entry(3), entry(4), entry(5)};
}

// Takes coefficients on to the next collocation point, by Pascal's triangle.
CRANE_INLINE void advance(Six &coefficients) {
  CRANE_UNROLL
  for (int i = 0; i < 5; ++i) {
    CRANE_UNROLL
    for (int j = 4; j >= i; --j) coefficients[j] += coefficients[j + 1];
  }
}

// Likewise a gradient by them, which takes the inverse transposed.
CRANE_INLINE void advance_gradient(Six &gradient) {
  CRANE_UNROLL
  for (int i = 4; i >= 0; --i) {
    CRANE_UNROLL
    for (int j = i; j < 5; ++j) gradient[j + 1] -= gradient[j];
  }
}

CRANE_INLINE void find_rates(const SpanBasis &basis, double duration, std::array<Lanes, 5> &rates) {
  CRANE_EACH_LANE {
    const double rate = 1 / (basis.spacing[lane] * duration);
    rates[0][lane] = 1;
    CRANE_UNROLL
    for (int order = 1; order < 5; ++order)
      rates[order][lane] = rates[order - 1][lane] * (order * rate);
  }
}

// At the first collocation point. Weights sum to 1, so measuring from one control point keeps a
// still axis exactly still.
CRANE_INLINE Six coefficients_of(const SpanBasis &basis, const SpanControls::value_type &along,
                                 int lane) {
  Six coefficients = six_of([&](int k) {
    return sum_of<kControlsPerSpan - 1>([&](int i) {
      return basis.at_first[k][i + 1][lane] * (along[lane + i + 1] - along[lane]);
    });
  });
  coefficients[0] += along[lane];
  return coefficients;
}

CRANE_INLINE void read_motion(const SpanBasis &basis, const SpanControls &points,
                              const SplineShape &shape, Readings *readings) {
  std::array<Lanes, 5> rates;
  find_rates(basis, shape.duration, rates);
  for (int axis = 0; axis < 3; ++axis) {
    const double offset = shape.origin[axis];
    CRANE_EACH_LANE {
      Six coefficients = coefficients_of(basis, points[axis], lane);
      CRANE_UNROLL
      for (int point = 0; point < kPointsPerSpan; ++point) {
        auto &motion = readings[point].motion[axis];
        motion[0][lane] = coefficients[0] + offset;
        CRANE_UNROLL
        for (int k = 1; k < 5; ++k) motion[k][lane] = rates[k][lane] * coefficients[k];
        advance(coefficients);
      }
    }
  }
}

// Its rows alone. A diagonal block keeps only its upper triangle.
template <bool IsDiagonal>
CRANE_INLINE void advance_block(Square &block) {
  CRANE_EACH_LANE {
    // From the last row up, so that each reads its mirrored part before that is overwritten.
    CRANE_UNROLL
    for (int i = kControlsPerSpan - 1; i >= 0; --i) {
      Six row =
          six_of([&](int j) { return (IsDiagonal && j < i ? block[j][i] : block[i][j])[lane]; });
      advance_gradient(row);
      CRANE_UNROLL
      for (int j = 0; j < kControlsPerSpan; ++j) {
        if (!IsDiagonal || j >= i) block[i][j][lane] = row[j];
      }
    }
  }
}

// Takes a block of the sum on to the next point, and adds the model there.
template <bool IsDiagonal, bool IsFirst>
CRANE_INLINE void add_block(const MotionModel::Block &local, const std::array<Lanes, 5> &rates,
                            Square &block) {
  if (!IsFirst) advance_block<IsDiagonal>(block);
  CRANE_EACH_LANE {
    CRANE_UNROLL
    for (int j = 0; j < kControlsPerSpan; ++j) {
      Six column =
          six_of([&](int i) { return IsFirst || (IsDiagonal && i > j) ? 0 : block[i][j][lane]; });
      if (!IsFirst) advance_gradient(column);
      CRANE_UNROLL
      for (int i = 0; i < kControlsPerSpan; ++i) {
        if (IsDiagonal && i > j) continue;
        if (i < 5 && j < 5) {
          double added = local[i][j][lane];
          if (i > 0) added *= rates[i][lane];
          if (j > 0) added *= rates[j][lane];
          column[i] = IsFirst ? added : column[i] + added;
        }
        block[i][j][lane] = column[i];
      }
    }
  }
}

template <bool IsFirst>
CRANE_INLINE void add_vector(const std::array<Lanes, 5> &local, const std::array<Lanes, 5> &rates,
                             Coefficients &vector) {
  CRANE_EACH_LANE {
    Six sum = six_of([&](int k) { return IsFirst ? 0 : vector[k][lane]; });
    if (!IsFirst) advance_gradient(sum);
    CRANE_UNROLL
    for (int k = 0; k < 5; ++k) vector[k][lane] = sum[k] + rates[k][lane] * local[k][lane];
    vector[5][lane] = sum[5];
  }
}

// How the motion changes per relative change of the duration. Takes the drift on to the next point.
CRANE_INLINE void find_change(const Readings &readings, SpanModel &sum, Motion<Lanes> &change) {
  for (int axis = 0; axis < 3; ++axis) {
    CRANE_EACH_LANE {
      Six drift = six_of([&](int k) { return sum.drift[axis][k][lane]; });
      CRANE_UNROLL
      for (int k = 0; k < 5; ++k) {
        change[axis][k][lane] = sum.rates[k][lane] * drift[k] - k * readings.motion[axis][k][lane];
      }
      advance(drift);
      CRANE_UNROLL
      for (int k = 0; k < 5; ++k) sum.drift[axis][k][lane] = drift[k];
    }
  }
}

template <int Axis>
CRANE_INLINE void couple_to_duration(const MotionModel &model, const Motion<Lanes> &change,
                                     Motion<Lanes> &coupling, SpanModel &sum) {
  CRANE_EACH_LANE {
    CRANE_UNROLL
    for (int order = 0; order < 5; ++order) {
      coupling[Axis][order][lane] = sum_of<kCoordinates>([&](int other) {
        return model.hessian(coordinate(Axis, order), other)[lane] *
               change[other / 5][other % 5][lane];
      });
    }
    sum.duration_gradient[lane] +=
        sum_of<5>([&](int k) { return model.gradient[Axis][k][lane] * change[Axis][k][lane]; });
    sum.duration_curvature[lane] +=
        sum_of<5>([&](int k) { return coupling[Axis][k][lane] * change[Axis][k][lane]; });
  }
}

template <bool IsFirst>
CRANE_INLINE void add_own_blocks(const MotionModel &model, SpanModel &sum) {
  for (int axis = 0; axis < 3; ++axis) {
    add_block<true, IsFirst>(model.blocks[axis], sum.rates, sum.blocks[axis]);
    add_vector<IsFirst>(model.gradient[axis], sum.rates, sum.gradient[axis]);
  }
}

template <bool IsFirst>
CRANE_INLINE void add_couplings(const MotionModel &model, const Motion<Lanes> &to_duration,
                                SpanModel &sum) {
  for (int i = 0; i < 3; ++i) {
    add_block<false, IsFirst>(model.blocks[3 + i], sum.rates, sum.blocks[3 + i]);
    add_vector<IsFirst>(to_duration[i], sum.rates, sum.border[i]);
  }
}

// Each of these takes the sum from the coefficients at the last point to the control points.
CRANE_INLINE void to_controls(const Square &basis, Coefficients &vector) {
  CRANE_EACH_LANE {
    const Six sum = six_of([&](int k) { return vector[k][lane]; });
    CRANE_UNROLL
    for (int i = 0; i < kControlsPerSpan; ++i) {
      vector[i][lane] = sum_of<kControlsPerSpan>([&](int k) { return sum[k] * basis[k][i][lane]; });
    }
  }
}

template <bool IsDiagonal>
CRANE_INLINE void to_controls(const Square &basis, Square &block) {
  CRANE_UNROLL
  for (int i = 0; i < kControlsPerSpan * kControlsPerSpan; ++i) {
    if (IsDiagonal && i % 6 < i / 6) block[i / 6][i % 6] = block[i % 6][i / 6];
  }

  for (Coefficients &row : block) to_controls(basis, row);

  for (int j = 0; j < kControlsPerSpan; ++j) {
    CRANE_EACH_LANE {
      const Six column = six_of([&](int k) { return block[k][j][lane]; });
      CRANE_UNROLL
      for (int i = 0; i < kControlsPerSpan; ++i) {
        block[i][j][lane] =
            sum_of<kControlsPerSpan>([&](int k) { return column[k] * basis[k][i][lane]; });
      }
    }
  }
}

// Adds each lane's span to the banded system.
template <bool IsCoupled>
void scatter(const SpanModel &sum, int first_span, NewtonSystem &system) {
  constexpr int kSize = NewtonSystem::kBand;
  for (int lane = 0; lane < kLanes; ++lane) {
    CRANE_UNROLL
    for (int i = 0; i < kSize; ++i) {
      NewtonSystem::Column &column = system.column(3 * (first_span + lane) + i);
      CRANE_UNROLL
      for (int j = i; j < kSize; ++j) {
        if (!IsCoupled && i % 3 != j % 3) continue;
        const auto [first, second] = i % 3 <= j % 3 ? std::pair(i, j) : std::pair(j, i);
        column.band[j - i] +=
            sum.blocks[block_of(first % 3, second % 3)][first / 3][second / 3][lane];
      }
      if (IsCoupled) column.border += sum.border[i % 3][i / 3][lane];
      column.gradient += sum.gradient[i % 3][i / 3][lane];
    }
    if (IsCoupled)
      system.add_to_duration(sum.duration_gradient[lane], sum.duration_curvature[lane]);
  }
}

}  // namespace

Collocation::Collocation(const SplineBasis &basis, double settling, bool is_end_pinned,
                         InstructionSet instructions)
    : times_(basis.span_count() * kPointsPerSpan + 1, 1.0),
      groups_(count() / kLanes),
      bases_(basis.span_count() / kLanes),
      instructions_(instructions) {
  for (int span = 0; span < basis.span_count(); ++span) {
    const double spacing = basis.width(span) / kPointsPerSpan;
    for (int point = 0; point < kPointsPerSpan; ++point) {
      times_[span * kPointsPerSpan + point] = basis.knot(span) + point * spacing;
    }
    SpanBasis &batch = bases_[span / kLanes];
    const int lane = span % kLanes;
    batch.spacing[lane] = spacing;
    for (int i = 0; i < kControlsPerSpan; ++i) {
      Six coefficients;
      double power = 1;
      for (int k = 0; k < kControlsPerSpan; ++k, power *= spacing) {
        batch.at_first[k][i][lane] = coefficients[k] = basis.weight(span, i)[k] * power;
      }
      for (int point = 0; point < kLastPoint; ++point) advance(coefficients);
      for (int k = 0; k < kControlsPerSpan; ++k) batch.at_last[k][i][lane] = coefficients[k];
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
    for (int batch = 0; batch < std::ssize(bases_); ++batch) {
      gather(shape.points, batch, points);
      read_motion(bases_[batch], points, shape, &readings[batch * kPointsPerSpan]);
    }
  });
  machine.read(readings);
}

void Collocation::add_model(int group, const MotionModel &model, const Readings &readings,
                            double duration, const std::vector<Vec3> &drift, NewtonSystem &system) {
  const int batch = group / kPointsPerSpan;
  const int point = group % kPointsPerSpan;
  const SpanBasis &basis = bases_[batch];
  SpanModel &sum = sum_[0];
  add_within_axes(group, model, duration);
  run_vectorised(instructions_, [&] {
    if (point == 0) {
      sum.duration_gradient = sum.duration_curvature = {};
      SpanControls drifts;
      gather(drift, batch, drifts);
      for (int axis = 0; axis < 3; ++axis) {
        CRANE_EACH_LANE {
          const Six coefficients = coefficients_of(basis, drifts[axis], lane);
          CRANE_UNROLL
          for (int k = 0; k < kControlsPerSpan; ++k) sum.drift[axis][k][lane] = coefficients[k];
        }
      }
    }
    Motion<Lanes> change;
    Motion<Lanes> coupling;
    find_change(readings, sum, change);
    couple_to_duration<0>(model, change, coupling, sum);
    couple_to_duration<1>(model, change, coupling, sum);
    couple_to_duration<2>(model, change, coupling, sum);
    point == 0 ? add_couplings<true>(model, coupling, sum)
               : add_couplings<false>(model, coupling, sum);

    for (int i = 0; point == kLastPoint && i < 3; ++i) {
      to_controls<false>(basis.at_last, sum.blocks[3 + i]);
      to_controls(basis.at_last, sum.border[i]);
    }
  });
  if (point == kLastPoint) scatter<true>(sum, batch * kLanes, system);
}

void Collocation::add_uncoupled_model(int group, const MotionModel &model, double duration,
                                      NewtonSystem &system) {
  add_within_axes(group, model, duration);
  if (group % kPointsPerSpan == kLastPoint)
    scatter<false>(sum_[0], group / kPointsPerSpan * kLanes, system);
}

void Collocation::add_within_axes(int group, const MotionModel &model, double duration) {
  const int point = group % kPointsPerSpan;
  const SpanBasis &basis = bases_[group / kPointsPerSpan];
  SpanModel &sum = sum_[0];
  run_vectorised(instructions_, [&] {
    if (point == 0) find_rates(basis, duration, sum.rates);
    point == 0 ? add_own_blocks<true>(model, sum) : add_own_blocks<false>(model, sum);

    for (int axis = 0; point == kLastPoint && axis < 3; ++axis) {
      to_controls<true>(basis.at_last, sum.blocks[axis]);
      to_controls(basis.at_last, sum.gradient[axis]);
    }
  });
}

}  // namespace crane_core
