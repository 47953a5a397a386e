#include "machine/gantry/sensitivity.hpp"

namespace crane_core {
namespace {

// How a drive's position, speed, acceleration and force change with each order of one axis.
using Rows = std::array<std::array<Lanes, 5>, 4>;

constexpr int kForceRow = 3;

// Without damping there are more zeros, which are worth code of their own.
template <bool IsDamped>
constexpr bool depends(int row, int order) {
  return row == 0 ? order <= 2 && (IsDamped || order != 1) : row > 1 || order < 4;
}

struct Jacobian {
  std::array<Rows, 2> rail_by_own_axis;
  std::array<Rows, 2> rail_by_height;
  std::array<Rows, 3> hoist;
  Lanes inverse_lift;
};

// A drive's position depends on an axis through its position, `p`, and the rope's pull, `a`. Given
// those derivatives with their rates, the product rule gives the speed's and the acceleration's.
// What acts through an order of the pull acts, times the damping, through the order below it too.
template <bool IsDamped>
CRANE_INLINE void set_rows(const Jet<double> &p, const Jet<double> &a, double mass, double by_load,
                           double damping, int lane, Rows &rows) {
  const std::array<std::array<double, 5>, 3> values = {
      {{p.value, 0, a.value, 0, 0},
       {p.rate, p.value, a.rate, a.value, 0},
       {p.acceleration, 2 * p.rate, p.value + a.acceleration, 2 * a.rate, a.value}}};
  const std::array<std::array<double, 5>, 3> dragged = {
      {{0, a.value, 0, 0, 0},
       {0, a.rate, a.value, 0, 0},
       {0, a.acceleration, 2 * a.rate, a.value, 0}}};
  CRANE_UNROLL
  for (int order = 0; order < 5; ++order) {
    double value = 0;
    CRANE_UNROLL
    for (int row = 0; row < kForceRow; ++row) {
      value = IsDamped ? values[row][order] + damping * dragged[row][order] : values[row][order];
      if (depends<IsDamped>(row, order)) rows[row][order][lane] = value;
    }
    const double by_drag = IsDamped && order == 1 ? damping * by_load : 0;
    rows[kForceRow][order][lane] = mass * value + (order == 2 ? by_load : by_drag);
  }
}

template <bool IsDamped>
CRANE_INLINE void find_jacobian(const GantryMap &map, const Readings &readings,
                                Jacobian &jacobian) {
  const CraneSpec &crane = map.crane;
  const double damping = crane.air.damping;
  const double load = crane.payload.mass;
  const double hoist_mass = -crane.drives[kHoist].mass;
  CRANE_EACH_LANE {
    const Rope<double> rope(crane, map.rest_pull, motion_in_lane(readings, lane));
    const Jet<double> lead = quotient(rope.drop, rope.lift, rope.inverse_lift);
    const double cosine = 1 / rope.secant.value;
    Jet<double> by_lift{0, 0, 0};
    CRANE_UNROLL
    for (int axis = 0; axis < 2; ++axis) {
      const Jet<double> &slope = rope.slope[axis];
      const Jet<double> lean = lead * slope;
      const Jet<double> by_pull = quotient(lean, rope.secant, cosine);
      const double mass = crane.drives[axis].mass;
      set_rows<IsDamped>({1, 0, 0}, lead, mass, load, damping, lane,
                         jacobian.rail_by_own_axis[axis]);
      set_rows<IsDamped>(-slope, -lean, mass, 0, damping, lane, jacobian.rail_by_height[axis]);
      set_rows<IsDamped>({0, 0, 0}, by_pull, hoist_mass, load * slope.value * cosine, damping, lane,
                         jacobian.hoist[axis]);
      by_lift = by_lift + -(by_pull * slope);
    }
    set_rows<IsDamped>(-rope.secant, by_lift, hoist_mass, load * cosine, damping, lane,
                       jacobian.hoist[2]);
    jacobian.inverse_lift[lane] = rope.inverse_lift;
  }
}

// One drive's share of the block between two axes, and for a diagonal block of the gradient.
template <bool IsDamped, bool IsDiagonal, bool Adds>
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
        if (!depends<IsDamped>(row, i)) continue;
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
          if (depends<IsDamped>(row, i) && depends<IsDamped>(row, j))
            sum += weighted[row] * second[row][j][lane];
        }
        block[i][j][lane] = Adds ? block[i][j][lane] + sum : sum;
      }
    }
  }
}

// Adds a model in the rope's pull along two axes a <= b; if they are the same, with its slope.
template <bool IsDamped>
CRANE_INLINE void add_in_pull(int a, int b, double slope, double stiffness, double damping,
                              int lane, MotionModel &model) {
  MotionModel::Block &block = model.blocks[block_of(a, b)];
  if (a == b) model.gradient[a][2][lane] += slope;
  block[2][2][lane] += stiffness;
  if (!IsDamped) return;
  if (a == b) model.gradient[a][1][lane] += damping * slope;
  block[1][1][lane] += damping * damping * stiffness;
  block[1][2][lane] += damping * stiffness;
  if (a != b) block[2][1][lane] += damping * stiffness;
}

// Sway and lift depend on the pull alone.
template <bool IsDamped>
CRANE_INLINE void add_rope(const Readings &readings, const SignalModel &signals,
                           const Lanes &inverse_lift, double damping, MotionModel &model) {
  CRANE_EACH_LANE {
    add_in_pull<IsDamped>(2, 2, signals.slope[kLift][lane], signals.stiffness[kLift][lane], damping,
                          lane, model);
    CRANE_UNROLL
    for (int axis = 0; axis < 2; ++axis) {
      const double by_own = inverse_lift[lane];
      const double by_lift = -readings.signals[kSlope + axis][lane] * by_own;
      const double slope = signals.slope[kSlope + axis][lane];
      const double stiffness = signals.stiffness[kSlope + axis][lane];
      add_in_pull<IsDamped>(axis, axis, slope * by_own, stiffness * by_own * by_own, damping, lane,
                            model);
      add_in_pull<IsDamped>(axis, 2, 0, stiffness * by_own * by_lift, damping, lane, model);
      add_in_pull<IsDamped>(2, 2, slope * by_lift, stiffness * by_lift * by_lift, damping, lane,
                            model);
    }
  }
}

template <bool IsDamped>
void pull_back_in(const GantryMap &map, const Readings &readings, const SignalModel &signals,
                  InstructionSet instructions, MotionModel &model) {
  run_vectorised(instructions, [&] {
    Jacobian jacobian;
    find_jacobian<IsDamped>(map, readings, jacobian);
    const auto &hoist = jacobian.hoist;
    for (int a = 0; a < 3; ++a) {
      put_drive<IsDamped, true, false>(signals, kHoist, hoist[a], hoist[a], model.blocks[a],
                                       model.gradient[a]);
      for (int b = a + 1; b < 3; ++b) {
        put_drive<IsDamped, false, false>(signals, kHoist, hoist[a], hoist[b],
                                          model.blocks[block_of(a, b)], model.gradient[a]);
      }
    }
    for (int rail = 0; rail < 2; ++rail) {
      const Rows &own = jacobian.rail_by_own_axis[rail];
      const Rows &height = jacobian.rail_by_height[rail];
      put_drive<IsDamped, true, true>(signals, rail, own, own, model.blocks[rail],
                                      model.gradient[rail]);
      put_drive<IsDamped, false, true>(signals, rail, own, height, model.blocks[block_of(rail, 2)],
                                       model.gradient[rail]);
      put_drive<IsDamped, true, true>(signals, rail, height, height, model.blocks[2],
                                      model.gradient[2]);
    }
    add_rope<IsDamped>(readings, signals, jacobian.inverse_lift, map.crane.air.damping, model);
  });
}

}  // namespace

void pull_back(const GantryMap &map, const Readings &readings, const SignalModel &signals,
               InstructionSet instructions, MotionModel &model) {
  const auto apply = map.crane.air.damping != 0 ? pull_back_in<true> : pull_back_in<false>;
  apply(map, readings, signals, instructions, model);
}

}  // namespace crane_core
