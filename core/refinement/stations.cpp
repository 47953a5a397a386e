#include "refinement/stations.hpp"

#include <algorithm>

namespace crane_core {
namespace {

using SpanPoints = std::array<std::array<Lanes, kSpanPoints>, 3>;
using Basis = std::array<std::array<Lanes, kSpanPoints>, 5>;

CRANE_INLINE void gather(const std::vector<Vec3> &points, int group, SpanPoints &gathered) {
  const int first_span = group / kStationsPerSpan * kLanes;
  for (int axis = 0; axis < 3; ++axis) {
    std::array<double, kLanes + kSpanPoints - 1> run{};
    for (size_t i = 0; i < run.size(); ++i) run[i] = points[first_span + i][axis];
    for (int i = 0; i < kSpanPoints; ++i) CRANE_EACH_LANE gathered[axis][i][lane] = run[i + lane];
  }
}

// The basis per second instead of per share of the duration.
CRANE_INLINE void scale_basis(const StationGroup &group, double duration, Basis &basis) {
  double scale = 1;
  for (int order = 0; order < 5; ++order) {
    for (int i = 0; i < kSpanPoints; ++i) {
      CRANE_EACH_LANE basis[order][i][lane] = scale * group.basis[order][i][lane];
    }
    scale /= duration;
  }
}

CRANE_INLINE void read_group(const Crane &crane, const StationGroup &group,
                             const SpanPoints &points, double duration, Readings &readings) {
  double scale = 1;
  for (int order = 0; order < 5; ++order) {
    for (int axis = 0; axis < 3; ++axis) {
      const auto &along = points[axis];
      CRANE_EACH_LANE {
        double sum = 0;
        CRANE_UNROLL
        for (int i = 1; i < kSpanPoints; ++i) {
          sum += group.basis[order][i][lane] * (along[i][lane] - along[0][lane]);
        }
        readings.motion[axis][order][lane] = scale * sum;
      }
      if (order == 0) CRANE_EACH_LANE readings.motion[axis][0][lane] += along[0][lane];
    }
    scale /= duration;
  }
  CRANE_EACH_LANE {
    const Signals<double> signals = signals_of(crane, motion_in_lane(readings, lane));
    CRANE_UNROLL
    for (int i = 0; i < kSignalCount; ++i) readings.signals[i][lane] = signals[i];
  }
}

CRANE_INLINE void add_point_terms(const LocalModel &model, const Basis &basis, bool keep,
                                  Stations::SpanModel &sum) {
  for (int a = 0; a < 3; ++a) {
    for (int i = 0; i < kSpanPoints; ++i) {
      sum_into<5>(sum.gradient[3 * i + a], keep, [&](int order, int lane) {
        return basis[order][i][lane] * model.gradient[coordinate(a, order)][lane];
      });
      for (int b = a; b < 3; ++b) {
        std::array<Lanes, 5> half;
        CRANE_UNROLL
        for (int column = 0; column < 5; ++column) {
          sum_into<5>(half[column], false, [&](int order, int lane) {
            return basis[order][i][lane] *
                   model.hessian[coordinate(a, order)][coordinate(b, column)][lane];
          });
        }
        for (int j = a == b ? i : 0; j < kSpanPoints; ++j) {
          const int row = 3 * i + a;
          const int column = 3 * j + b;
          sum_into<5>(sum.hessian[std::min(row, column)][std::max(row, column)], keep,
                      [&](int order, int lane) { return half[order][lane] * basis[order][j][lane]; });
        }
      }
    }
  }
}

CRANE_INLINE void add_duration_terms(const LocalModel &model, const Basis &basis,
                                     const Readings &readings, const SpanPoints &drift, bool keep,
                                     Stations::SpanModel &sum) {
  std::array<Lanes, kCoordinates> change;
  for (int axis = 0; axis < 3; ++axis) {
    for (int order = 0; order < 5; ++order) {
      Lanes &out = change[coordinate(axis, order)];
      CRANE_EACH_LANE out[lane] = -order * readings.motion[axis][order][lane];
      sum_into<kSpanPoints>(
          out, true, [&](int i, int lane) { return basis[order][i][lane] * drift[axis][i][lane]; });
    }
  }
  std::array<Lanes, kCoordinates> coupling;
  CRANE_UNROLL
  for (int row = 0; row < kCoordinates; ++row) {
    sum_into<kCoordinates>(coupling[row], false, [&](int column, int lane) {
      return (row <= column ? model.hessian[row][column] : model.hessian[column][row])[lane] *
             change[column][lane];
    });
  }
  for (int unknown = 0; unknown < 3 * kSpanPoints; ++unknown) {
    sum_into<5>(sum.border[unknown], keep, [&](int order, int lane) {
      return basis[order][unknown / 3][lane] * coupling[coordinate(unknown % 3, order)][lane];
    });
  }
  sum_into<kCoordinates>(sum.duration_gradient, keep, [&](int i, int lane) {
    return model.gradient[i][lane] * change[i][lane];
  });
  sum_into<kCoordinates>(sum.duration_curvature, keep,
                         [&](int i, int lane) { return coupling[i][lane] * change[i][lane]; });
}

void scatter(const Stations::SpanModel &sum, int first_span, NewtonSystem &system) {
  constexpr int kSize = Stations::SpanModel::kSize;
  for (int lane = 0; lane < kLanes; ++lane) {
    CRANE_UNROLL
    for (int i = 0; i < kSize; ++i) {
      NewtonSystem::Column &column = system.column(3 * (first_span + lane) + i);
      CRANE_UNROLL
      for (int j = i; j < kSize; ++j) column.band[j - i] += sum.hessian[i][j][lane];
      column.border += sum.border[i][lane];
      column.gradient += sum.gradient[i][lane];
    }
    system.add_to_duration(sum.duration_gradient[lane], sum.duration_curvature[lane]);
  }
}

}  // namespace

Stations::Stations(const SplineBasis &basis, double settling, InstructionSet instructions)
    : times_(basis.span_count() * kStationsPerSpan + 1, 1.0),
      groups_(count() / kLanes),
      instructions_(instructions) {
  for (int station = 0; station < count(); ++station) {
    const int span = station / kStationsPerSpan;
    const double into = basis.width(span) * (station % kStationsPerSpan) / kStationsPerSpan;
    times_[station] = basis.knot(span) + into;
    const auto [index, lane] = place_of(station);
    for (int i = 0; i < kSpanPoints; ++i) {
      Polynomial<kSpanPoints> local = basis.weight(span, i);
      shift_origin<5>(local, into);
      for (int order = 0; order < 5; ++order) {
        groups_[index].basis[order][i][lane] = kFactorial[order] * local[order];
      }
    }
  }
  for (int station = 0; station < count(); ++station) {
    const auto [index, lane] = place_of(station);
    StationGroup &group = groups_[index];
    group.share[lane] = (times_[station + 1] - times_[std::max(station - 1, 0)]) / 2;
    // Faint barriers on short spans would turn sharp, and block every step.
    group.weight[lane] = greater(group.share[lane], 0.5 / count());
    const double from_end = lesser(times_[std::max(station, 1)], 1 - times_[station]);
    group.grip[lane] = 1 + lesser(square(square(settling / from_end)), 1e4);
  }
}

void Stations::read(const Crane &crane, const SplineShape &shape,
                    std::vector<Readings> &readings) const {
  readings.resize(groups_.size());
  run_vectorised(instructions_, [&] {
    SpanPoints points;
    for (int index = 0; index < group_count(); ++index) {
      if (index % kStationsPerSpan == 0) gather(shape.points, index, points);
      read_group(crane, groups_[index], points, shape.duration, readings[index]);
    }
  });
}

void Stations::add_model(int group, const LocalModel &model, const Readings &readings,
                         double duration, const std::vector<Vec3> &drift, NewtonSystem &system) {
  const int station = group % kStationsPerSpan;
  run_vectorised(instructions_, [&] {
    Basis basis;
    SpanPoints drifts;
    scale_basis(groups_[group], duration, basis);
    gather(drift, group, drifts);
    add_point_terms(model, basis, station > 0, sum_[0]);
    add_duration_terms(model, basis, readings, drifts, station > 0, sum_[0]);
  });
  if (station == kStationsPerSpan - 1) scatter(sum_[0], group / kStationsPerSpan * kLanes, system);
}

}  // namespace crane_core
