#include "machine/gantry/sensitivity.hpp"

namespace crane_core {
namespace {

// How a drive's position, speed, acceleration and force change with each order of one axis.
using Rows = std::array<std::array<Lanes, 5>, 4>;

constexpr int kForceRow = 3;

constexpr bool depends(int row, int order) {
  return row == 0 ? order == 0 || order == 2 : row > 1 || order < 4;
}

struct Jacobian {
  std::array<Rows, 2> rail_by_own_axis;
  std::array<Rows, 2> rail_by_height;
  std::array<Rows, 3> hoist;
  Lanes inverse_lift;
};

// A drive's position depends on an axis through its position, `p`, and its acceleration, `a`. Given
// those derivatives with their rates, the product rule gives the speed's and the acceleration's.
CRANE_INLINE void set_rows(const Jet<double> &p, const Jet<double> &a, double mass, double by_load,
                           int lane, Rows &rows) {
  const std::array<std::array<double, 5>, 3> values = {
      {{p.value, 0, a.value, 0, 0},
       {p.rate, p.value, a.rate, a.value, 0},
       {p.acceleration, 2 * p.rate, p.value + a.acceleration, 2 * a.rate, a.value}}};
  CRANE_UNROLL
  for (int order = 0; order < 5; ++order) {
    CRANE_UNROLL
    for (int row = 0; row < kForceRow; ++row) {
      if (depends(row, order)) rows[row][order][lane] = values[row][order];
    }
    rows[kForceRow][order][lane] = mass * values[2][order] + (order == 2 ? by_load : 0);
  }
}

CRANE_INLINE void find_jacobian(const GantrySpec &crane, const Readings &readings,
                                Jacobian &jacobian) {
  const double load = crane.payload.mass;
  const double hoist_mass = -crane.drives[kHoist].mass;
  CRANE_EACH_LANE {
    const Rope<double> rope(crane, motion_in_lane(readings, lane));
    const Jet<double> lead = quotient(rope.drop, rope.lift, rope.inverse_lift);
    const double cosine = 1 / rope.secant.value;
    Jet<double> by_lift{0, 0, 0};
    CRANE_UNROLL
    for (int axis = 0; axis < 2; ++axis) {
      const Jet<double> &slope = rope.slope[axis];
      const Jet<double> lean = lead * slope;
      const Jet<double> by_pull = quotient(lean, rope.secant, cosine);
      const double mass = crane.drives[axis].mass;
      set_rows({1, 0, 0}, lead, mass, load, lane, jacobian.rail_by_own_axis[axis]);
      set_rows(-slope, -lean, mass, 0, lane, jacobian.rail_by_height[axis]);
      set_rows({0, 0, 0}, by_pull, hoist_mass, load * slope.value * cosine, lane,
               jacobian.hoist[axis]);
      by_lift = by_lift + -(by_pull * slope);
    }
    set_rows(-rope.secant, by_lift, hoist_mass, load * cosine, lane, jacobian.hoist[2]);
    jacobian.inverse_lift[lane] = rope.inverse_lift;
  }
}

// One drive's share of the block between two axes, and for a diagonal block of the gradient.
template <bool IsDiagonal, bool Adds>
CRANE_INLINE void put_drive(const SignalModel &signals, int drive, const Rows &first,
                            const Rows &second, MotionModel::Block &block,
                            std::array<Lanes, 5> &gradient) {
  CRANE_EACH_LANE {
    CRANE_UNROLL
    for (int i = 0; i < 5; ++i) {
      std::array<double, 4> weighted{};
      double slope = Adds && IsDiagonal ? gradient[i][lane] : 0;
      CRANE_UNROLL
      for (int row = 0; row < 4; ++row) {
        if (!depends(row, i)) continue;
        weighted[row] = signals.stiffness[3 * row + drive][lane] * first[row][i][lane];
        slope += signals.slope[3 * row + drive][lane] * first[row][i][lane];
      }
      if (IsDiagonal) gradient[i][lane] = slope;
      CRANE_UNROLL
      for (int j = 0; j < 5; ++j) {
        if (IsDiagonal && j < i) continue;
        double sum = weighted[kForceRow] * second[kForceRow][j][lane];
        CRANE_UNROLL
        for (int row = 0; row < kForceRow; ++row) {
          if (depends(row, i) && depends(row, j)) sum += weighted[row] * second[row][j][lane];
        }
        block[i][j][lane] = Adds ? block[i][j][lane] + sum : sum;
      }
    }
  }
}

// Sway and lift depend on the acceleration alone.
CRANE_INLINE void add_rope(const Readings &readings, const SignalModel &signals,
                           const Lanes &inverse_lift, MotionModel &model) {
  CRANE_EACH_LANE {
    model.gradient[2][2][lane] += signals.slope[kLift][lane];
    model.blocks[2][2][2][lane] += signals.stiffness[kLift][lane];
    CRANE_UNROLL
    for (int axis = 0; axis < 2; ++axis) {
      const double by_own = inverse_lift[lane];
      const double by_lift = -readings.signals[kSlope + axis][lane] * by_own;
      const double slope = signals.slope[kSlope + axis][lane];
      const double stiffness = signals.stiffness[kSlope + axis][lane];
      model.gradient[axis][2][lane] += slope * by_own;
      model.gradient[2][2][lane] += slope * by_lift;
      model.blocks[axis][2][2][lane] += stiffness * by_own * by_own;
      model.blocks[block_of(axis, 2)][2][2][lane] += stiffness * by_own * by_lift;
      model.blocks[2][2][2][lane] += stiffness * by_lift * by_lift;
    }
  }
}

}  // namespace

void pull_back(const GantrySpec &crane, const Readings &readings, const SignalModel &signals,
               InstructionSet instructions, MotionModel &model) {
  run_vectorised(instructions, [&] {
    Jacobian jacobian;
    find_jacobian(crane, readings, jacobian);
    const auto &hoist = jacobian.hoist;
    for (int a = 0; a < 3; ++a) {
      put_drive<true, false>(signals, kHoist, hoist[a], hoist[a], model.blocks[a],
                             model.gradient[a]);
      for (int b = a + 1; b < 3; ++b) {
        put_drive<false, false>(signals, kHoist, hoist[a], hoist[b], model.blocks[block_of(a, b)],
                                model.gradient[a]);
      }
    }
    for (int rail = 0; rail < 2; ++rail) {
      const Rows &own = jacobian.rail_by_own_axis[rail];
      const Rows &height = jacobian.rail_by_height[rail];
      put_drive<true, true>(signals, rail, own, own, model.blocks[rail], model.gradient[rail]);
      put_drive<false, true>(signals, rail, own, height, model.blocks[block_of(rail, 2)],
                             model.gradient[rail]);
      put_drive<true, true>(signals, rail, height, height, model.blocks[2], model.gradient[2]);
    }
    add_rope(readings, signals, jacobian.inverse_lift, model);
  });
}

}  // namespace crane_core
