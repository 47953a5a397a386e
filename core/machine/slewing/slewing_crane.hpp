// A crane that slews about the z axis. Its rope hangs from a trolley on a level jib, or from the
// tip of a boom.
#pragma once

#include "machine/mapped_machine.hpp"
#include "machine/slewing/ends.hpp"
#include "machine/slewing/sensitivity.hpp"

namespace crane_core {

// Each kind's loops are compiled in a file of its own.
std::shared_ptr<const Machine> make_tower_crane(const CraneSpec &crane,
                                                InstructionSet instructions);
std::shared_ptr<const Machine> make_boom_crane(const CraneSpec &crane, InstructionSet instructions);

template <bool IsBoom>
class SlewingCrane final : public MappedMachine<SlewingMap<IsBoom>> {
 public:
  using Map = SlewingMap<IsBoom>;

  SlewingCrane(const CraneSpec &crane, InstructionSet instructions)
      : MappedMachine<Map>({Reach(crane)}, description_of(crane, Reach(crane)), instructions) {}

  std::shared_ptr<const Machine> for_move(const Vec3 &from, double from_slew,
                                          double to_slew) const override {
    const auto crane = sector_for(this->data_sheet(), reach(), from, from_slew, to_slew);
    return crane ? make_machine(*crane, this->instructions()) : nullptr;
  }
  // Saved trees hold these, in this order.
  std::vector<double> figures() const override {
    const CraneSpec &crane = this->data_sheet();
    std::vector<double> figures = {crane.rail_height, crane.gravity, crane.max_slope};
    add_drive_figures(crane, figures);
    figures.insert(figures.end(),
                   {crane.boom.length, crane.boom.foot_radius, crane.boom.foot_height});
    return figures;
  }

  Vec3 nearest_rest(const Vec3 &position) const override { return reach().nearest_rest(position); }
  Vec3 to_drive_space(const Vec3 &position) const override {
    return reach().coordinates_of(position);
  }
  Vec3 from_drive_space(const Vec3 &coordinates) const override {
    return reach().position_of(coordinates);
  }
  Motion<double> motion_to_drive_space(const Motion<double> &motion) const override {
    return reach().coordinates_of(motion);
  }
  Motion<double> motion_from_drive_space(const Motion<double> &motion) const override {
    return reach().position_of(motion);
  }
  DriveRates rates_at(const Vec3 &position) const override {
    return reach().rates_at(reach().coordinates_of(position).y());
  }

  CraneSample sample_at(const Motion<double> &motion) const override {
    const auto top = this->map().top_of(motion);
    const Polar<double> &polar = top.polar;
    const CraneSpec &crane = reach().crane;
    return sample_of(crane, top.rope, this->map().signals_of(motion, top),
                     {polar.radius.value * polar.heading[0], polar.radius.value * polar.heading[1],
                      IsBoom ? crane.boom.foot_height + top.height.value : crane.rail_height});
  }
  FlatState flat_state_of(const CraneState &state, double vertical_acceleration,
                          double vertical_jerk) const override {
    return flat_state_in_sector(reach(), state, vertical_acceleration, vertical_jerk);
  }
  void enclose_anchors(std::span<const Vec3> position, std::span<const Vec3> pull,
                       Vec3 *control_points, Vec3 *slack) const override {
    *slack = IsBoom ? enclose_boom_tip(*this, position, pull, control_points)
                    : enclose_level_top(*this, reach().crane.rail_height, position, pull,
                                        control_points);
  }

  void pull_back(const Readings &readings, const SignalModel &signals,
                 MotionModel &model) const override {
    run_vectorised(this->instructions(), [&] {
      SlewingSensitivity<IsBoom>(this->map(), readings)
          .pull_back(signals, reach().crane.max_slope, model);
    });
  }
  std::array<Vec3, 2> anchor_gradient(int /*anchor*/, const Vec3 &direction,
                                      const Readings &readings, int lane) const override {
    Vec3 top;
    Vec3 pull = this->rest_pull();
    for (int axis = 0; axis < 3; ++axis) {
      const auto &orders = readings.motion[axis];
      top[axis] = readings.anchors[0].position[axis][lane];
      pull[axis] += orders[2][lane] + this->air().damping * orders[1][lane];
    }
    Vec3 normal = Vec3::UnitZ();
    if constexpr (IsBoom) {
      const Boom &boom = reach().crane.boom;
      const double share = 1 - boom.foot_radius / radius_of(top.x(), top.y());
      normal = {share * top.x(), share * top.y(), top.z() - boom.foot_height};
    }
    const Vec3 by_position = direction - normal * (pull.dot(direction) / pull.dot(normal));
    return {by_position, by_position * ((top.z() - readings.motion[2][0][lane]) / pull.z())};
  }

  double swing_time(const Vec3 &position) const override { return reach().swing_time(position); }
  Vec3 travel_coordinates(const FlatState &state) const override {
    Signals<double> values = this->signals_at(motion_of(state));
    // A tree may hold states from other air, in which the rope was taut.
    if (!(values[Map::kUpwardPull] > 0))
      values = this->signals_at(motion_of(FlatState::at_rest(state.position())));
    const auto &drives = reach().crane.drives;
    return {values[kSlew] / drives[kSlew].max_speed, values[kLuff] / drives[kLuff].max_speed,
            values[kHoist] / drives[kHoist].max_speed};
  }
  double least_time(const FlatState &from, const FlatState &to) const override {
    return least_time_in_sector(*this, reach(), from, to);
  }
  bool can_travel(const Vec3 &from, const Vec3 &to) const override {
    return reach().can_travel(from, to);
  }
  Vec3 coasting_snap(const FlatState &state) const override {
    return coasting_snap_in_sector(*this, reach(), state);
  }

  Vec3 step_within_reach(const FlatState &state) const override {
    return step_within_sector(*this, reach(), state);
  }
  Signals<double> explained_peaks(const FlatState &start) const override {
    return peaks_in_sector(*this, reach(), start);
  }
  std::optional<std::string> objection_to(const FlatState &state, SignalSet binding,
                                          const Vec3 & /*origin*/) const override {
    return objection_in_sector(*this, reach(), state, binding);
  }

 private:
  const Reach &reach() const { return this->map().reach; }

  static Machine::Description description_of(const CraneSpec &data_sheet, const Reach &reach) {
    const CraneSpec &crane = reach.crane;
    const Ratings ratings = reach.ratings();
    const double middle = (reach.range.low.y() + reach.range.high.y()) / 2;
    std::vector<Signal> signals =
        drive_signals(crane, reach.rates_at(middle).acceleration, reach.levers_at(middle));
    // The square changes twice as fast as the slope.
    signals.push_back({Signal::Kind::kSway, -kInfinity, crane.max_slope, 2 * crane.max_slope});
    for (const int drive : {0, 1}) {
      signals.push_back(
          {Signal::Kind::kSwing, -kInfinity, kInfinity, ratings.steady_acceleration[drive], drive});
    }
    signals.push_back(lift_signal(crane));
    return {data_sheet, ratings, std::move(signals)};
  }
};

}  // namespace crane_core
