// The derivatives of a slewing crane's flatness map. A drive depends on the payload through its
// position and its pull alone, so a few gradients give all, many times quicker than dual numbers.
#pragma once

#include "machine/slewing/flatness.hpp"

namespace crane_core {

template <bool IsBoom>
class SlewingSensitivity {
 public:
  using Map = SlewingMap<IsBoom>;

  CRANE_INLINE SlewingSensitivity(const Map &map, const Readings &readings) {
    CRANE_EACH_LANE find_rows(map, motion_in_lane(readings, lane), lane);
  }

  // See Machine::pull_back. It adds the curvature of the round sway limit, without which steps
  // would leave that along its tangent.
  CRANE_INLINE void pull_back(const SignalModel &signals, double max_slope,
                              MotionModel &model) const {
    std::array<Lanes, kRows> stiffness;
    std::copy(signals.stiffness.begin(), signals.stiffness.end(), stiffness.begin());
    CRANE_EACH_LANE stiffness[kSlopeRow][lane] = stiffness[kSlopeRow + 1][lane] =
        2 / max_slope * greater(signals.slope[Map::kLean][lane], 0);
    for (int i = 0; i < kCoordinates; ++i) {
      std::array<Lanes, kRows> weighted;
      CRANE_EACH_LANE {
        CRANE_UNROLL
        for (int row = 0; row < kRows; ++row)
          weighted[row][lane] = stiffness[row][lane] * columns_[i][row][lane];
        model.gradient[i / 5][i % 5][lane] = sum_of<Map::kSignalCount>(
            [&](int row) { return signals.slope[row][lane] * columns_[i][row][lane]; });
      }
      for (int j = i; j < kCoordinates; ++j) {
        Lanes &entry = model.hessian(i, j);
        CRANE_EACH_LANE entry[lane] =
            sum_of<kRows>([&](int row) { return weighted[row][lane] * columns_[j][row][lane]; });
      }
    }
  }

 private:
  using Rate = Jet<double>;
  using Gradient = std::array<Rate, 3>;

  // After the signals come the rope's two slopes.
  static constexpr int kSlopeRow = Map::kSignalCount;
  static constexpr int kRows = kSlopeRow + 2;

  // What a quantity and its two rates gain from that order of what has this gradient on it.
  CRANE_INLINE static Rate by_order(const Rate &gradient, int order) {
    if (order == 0) return gradient;
    if (order == 1) return {0, gradient.value, 2 * gradient.rate};
    return {0, 0, order == 2 ? gradient.value : 0};
  }
  CRANE_INLINE static Rate column_of(const Rate &by_position, const Rate &by_pull, int order,
                                     double damping) {
    const Rate dragged = by_order(by_pull, order - 1);
    return by_order(by_position, order) + by_order(by_pull, order - 2) +
           Rate{damping * dragged.value, damping * dragged.rate, damping * dragged.acceleration};
  }
  CRANE_INLINE static Jet<Dual> seeded(const Rate &jet, const Rate &change) {
    return {{jet.value, change.value},
            {jet.rate, change.rate},
            {jet.acceleration, change.acceleration}};
  }
  CRANE_INLINE static Rate over(const Rate &a, const Rate &b) {
    return quotient(a, b, 1 / b.value);
  }

  CRANE_INLINE void find_rows(const Map &map, const Motion<double> &motion, int lane) {
    const CraneSpec &crane = map.reach.crane;
    const double damping = crane.air.damping;
    const auto top = map.top_of(motion);
    const Rope<double> &rope = top.rope;
    const Polar<double> &polar = top.polar;
    const double cosine = polar.heading[0];
    const double sine = polar.heading[1];
    const Rate &slew = polar.slew;
    const Rate out_x{cosine, -sine * slew.rate,
                     -sine * slew.acceleration - cosine * square(slew.rate)};
    const Rate out_y{sine, cosine * slew.rate,
                     cosine * slew.acceleration - sine * square(slew.rate)};
    const Gradient along_rope = {rope.slope[0], rope.slope[1], Rate{1, 0, 0}};
    const Rate radial_run = out_x * rope.slope[0] + out_y * rope.slope[1];

    // The top slides along the rope's line until it is back on its surface.
    Gradient drop = {Rate{}, Rate{}, Rate{-1, 0, 0}};
    if constexpr (IsBoom) {
      const Rate grade = over(polar.radius + Rate{-crane.boom.foot_radius, 0, 0}, top.height);
      drop[2] = over(drop[2], grade * radial_run + Rate{1, 0, 0});
      drop[0] = drop[2] * grade * out_x;
      drop[1] = drop[2] * grade * out_y;
    }
    const Gradient across = {over(-out_y, polar.radius), over(out_x, polar.radius), Rate{}};
    const Gradient outward = {out_x, out_y, Rate{}};
    const Rate across_run = across[0] * rope.slope[0] + across[1] * rope.slope[1];
    const Rate lead = quotient(rope.drop, rope.lift, rope.inverse_lift);

    CRANE_UNROLL
    for (int axis = 0; axis < 3; ++axis) {
      const Rate by_slew = across[axis] + across_run * drop[axis];
      const Rate by_radius = outward[axis] + radial_run * drop[axis];
      const Rate by_luff = IsBoom ? over(-by_radius, top.height) : by_radius;
      const Rate by_hoist = rope.secant * drop[axis];
      const Rate direction = over(along_rope[axis], rope.secant);
      CRANE_UNROLL
      for (int order = 0; order < 5; ++order) {
        const auto column = [&](const Rate &by) {
          return column_of(by, lead * by, order, damping);
        };
        const double pull = order == 2 ? 1 : order == 1 ? damping : 0;
        const auto varied = [&](double value, int its_axis, double change) {
          return Dual{value, its_axis == axis ? change : 0};
        };
        const Rate turn = column(by_slew);
        const Polar<Dual> moved{{Dual{cosine, -sine * turn.value}, Dual{sine, cosine * turn.value}},
                                seeded(polar.radius, column(by_radius)),
                                seeded(slew, turn)};
        const Rate hoist = column_of(by_hoist, lead * (by_hoist + direction), order, damping);
        Signals<Dual> rows{};
        Map::set_drive(kSlew, moved.slew, rows);
        Map::set_drive(kLuff, seeded({}, column(by_luff)), rows);
        Map::set_drive(kHoist, seeded({}, hoist), rows);
        map.template add_loads<Dual>(
            moved, {varied(rope.pull[0].value, 0, pull), varied(rope.pull[1].value, 1, pull)},
            {varied(motion[0][2], 0, order == 2 ? 1 : 0),
             varied(motion[1][2], 1, order == 2 ? 1 : 0)},
            rows);
        rows[kForce + 2].derivative = crane.payload.mass * direction.value * pull -
                                      crane.drives[kHoist].mass * hoist.acceleration;
        rows[Map::kUpwardPull].derivative = axis == 2 ? pull : 0;
        std::array<Lanes, kRows> &out = columns_[coordinate(axis, order)];
        CRANE_UNROLL
        for (int i = 0; i < 2; ++i) {
          const double slope = rope.slope[i].value;
          const double change = pull * rope.inverse_lift * (axis == 2 ? -slope : axis == i ? 1 : 0);
          rows[Map::kLean].derivative += 2 / crane.max_slope * slope * change;
          out[kSlopeRow + i][lane] = change;
        }
        CRANE_UNROLL
        for (int row = 0; row < Map::kSignalCount; ++row) out[row][lane] = rows[row].derivative;
      }
    }
  }

  std::array<std::array<Lanes, kRows>, kCoordinates> columns_;
};

}  // namespace crane_core
