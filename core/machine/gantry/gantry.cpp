#include "machine/gantry/gantry.hpp"

#include <algorithm>
#include <cmath>

#include "machine/capacity.hpp"
#include "machine/fixed_rope.hpp"
#include "machine/gantry/least_time.hpp"
#include "machine/gantry/sensitivity.hpp"

namespace crane_core {
namespace {

std::vector<Signal> signals_for(const CraneSpec &crane) {
  std::vector<Signal> signals = drive_signals(crane, steady_acceleration_of(crane), Vec3::Ones());
  for (const int axis : {0, 1}) {
    signals.push_back({Signal::Kind::kSway, -crane.max_slope, crane.max_slope, crane.max_slope,
                       axis, signals[kPosition + axis].is_idle});
  }
  signals.push_back(lift_signal(crane));
  return signals;
}

// Drag helps to brake, but that help is gone by the end. With time reversed, it hinders.
Box braking_of(const CraneSpec &crane) {
  const Vec3 top = top_speed_of(crane);
  return accelerations_at(crane, Vec3::Zero())
      .clipped({accelerations_at(crane, top).low, accelerations_at(crane, -top).high});
}

Ratings ratings_of(const CraneSpec &crane) {
  const Drive &hoist = crane.drives[kHoist];
  Ratings ratings{workspace_of(crane),
                  top_speed_of(crane),
                  steady_acceleration_of(crane),
                  braking_of(crane),
                  {},
                  crane.gravity,
                  crane.max_slope,
                  hoist.highest,
                  hoist.lowest / std::sqrt(1 + 2 * square(crane.max_slope)),
                  crane.length_tolerance()};
  for (int axis = 0; axis < 3; ++axis) {
    ratings.drives[axis] = {ratings.top_speed[axis], travel_of(crane).size()[axis]};
  }
  // It is then the rails that make the load rise and sink, however weak the hoist is.
  if (hoist.highest - hoist.lowest <= kNarrowestHoistRange * hoist.highest) {
    for (Vec3 *most : {&ratings.top_speed, &ratings.steady_acceleration, &ratings.braking.high}) {
      most->z() = most->maxCoeff();
    }
    ratings.braking.low.z() = ratings.braking.low.minCoeff();
  }
  return ratings;
}

Machine::Description description_of(const CraneSpec &data_sheet) {
  const CraneSpec crane = data_sheet.derated();
  return {data_sheet, ratings_of(crane), signals_for(crane)};
}

}  // namespace

Gantry::Gantry(const CraneSpec &crane, InstructionSet instructions)
    : MappedMachine({crane.derated()}, description_of(crane), instructions) {}

// Saved trees hold these, in this order.
std::vector<double> Gantry::figures() const {
  std::vector<double> figures = {spec().rail_height, spec().gravity, spec().max_slope};
  add_drive_figures(data_sheet(), figures);
  return figures;
}

Vec3 Gantry::nearest_rest(const Vec3 &position) const {
  Vec3 nearest = workspace().clamp(position);
  const double drop = spec().rail_height - nearest.z();
  for (int axis = 0; axis < 2; ++axis) {
    const Drive &drive = spec().drives[axis];
    const double offset = drop * lean()[axis];
    nearest[axis] = std::clamp(position[axis], drive.lowest - offset, drive.highest - offset);
  }
  return nearest;
}

CraneSample Gantry::sample_at(const Motion<double> &motion) const {
  return run_vectorised(instructions(), [&] { return crane_sample_of(map(), motion); });
}

FlatState Gantry::flat_state_of(const CraneState &state, double vertical_acceleration,
                                double vertical_jerk) const {
  const Vec3 top(state.drive_position.x(), state.drive_position.y(), spec().rail_height);
  return flat_state_under(spec(), top, {state.drive_speed.x(), state.drive_speed.y(), 0}, state,
                          vertical_acceleration, vertical_jerk);
}

// The tree spends a third of its time here, so it pays to leave out a drag of 0.
Lanes Gantry::worst_excess(const Piece &piece, const Lanes &times) const {
  if (air().damping != 0) return MappedMachine::worst_excess(piece, times);
  const auto undamped = [&](const Motion<double> &motion) {
    return signals_of(spec(), motion, Rope<double, false>(spec(), map().rest_pull, motion));
  };
  return worst_excess_by(undamped, piece, times);
}

void Gantry::enclose_anchors(std::span<const Vec3> position, std::span<const Vec3> pull,
                             Vec3 *control_points, Vec3 *slack) const {
  *slack = enclose_level_top(*this, spec().rail_height, position, pull, control_points);
}

void Gantry::pull_back(const Readings &readings, const SignalModel &signals,
                       MotionModel &model) const {
  crane_core::pull_back(map(), readings, signals, instructions(), model);
}

std::array<Vec3, 2> Gantry::anchor_gradient(int /*anchor*/, const Vec3 &direction,
                                            const Readings &readings, int lane) const {
  const double drop = spec().rail_height - readings.motion[2][0][lane];
  const Vec3 by_position(direction.x(), direction.y(),
                         -direction.x() * readings.signals[kSlope][lane] -
                             direction.y() * readings.signals[kSlope + 1][lane]);
  return {by_position, by_position * (drop / readings.signals[kLift][lane])};
}

double Gantry::swing_time(const Vec3 &position) const {
  const double drop = std::max(spec().rail_height - position.z(), spec().drives[kHoist].lowest);
  return std::sqrt(drop / rest_pull().z());
}

// The drives' positions over their top speeds, with the hoist's counted upwards.
Vec3 Gantry::travel_coordinates(const FlatState &state) const {
  Vec3 pull = motion_pull(state) + rest_pull();
  // A tree may hold states from other air, in which the rope was taut.
  pull.z() = std::max(pull.z(), limits().low[kLift]);
  const double lead = (spec().rail_height - state.position().z()) / pull.z();
  Vec3 drives = state.position() + lead * pull;
  drives.z() = spec().rail_height - lead * pull.norm();
  const auto &[bridge, trolley, hoist] = spec().drives;
  return drives.cwiseQuotient(Vec3(bridge.max_speed, trolley.max_speed, hoist.max_speed));
}

double Gantry::least_time(const FlatState &from, const FlatState &to) const {
  return crane_core::least_time(map(), from, to);
}

bool Gantry::can_travel(const Vec3 &from, const Vec3 &to) const {
  // Wind shears the workspace, and the corners of its box are then out of reach.
  const auto is_sheared_off = [&](const Vec3 &end) {
    return (nearest_rest(end) - workspace().clamp(end)).squaredNorm() > square(slop());
  };
  if (is_sheared_off(from) || is_sheared_off(to)) return false;
  if (fixed_rope_of(*this)) return true;
  const double spare_rope = std::max(from.z(), to.z()) - workspace().low.z();
  const double needed = rope_to_lean_with(spec(), lean().norm());
  const Vec3 way = to - from;
  const bool only_hoists = (way - way.z() * lean()).head<2>().norm() <= length_tolerance();
  return spare_rope + length_tolerance() >= needed || only_hoists;
}

// A drive that is too weak to hold a swinging load has to give way.
Vec3 Gantry::coasting_snap(const FlatState &state) const {
  // At all of its force, a drive would leave refinement no room at this end.
  constexpr double kShareOfForce = 0.9;
  const Signals<double> values = signals_at(motion_of(state));
  const double lead = (spec().rail_height - state.position().z()) / values[kLift];
  Vec3 snap = Vec3::Zero();
  for (int axis = 0; axis < 2; ++axis) {
    const Drive &drive = spec().drives[axis];
    const double pull = payload().mass * (motion_pull(state) + rest_pull())[axis];
    const double share = std::max(
        kShareOfForce, std::abs(pull) / (drive.max_force + drive.mass * drive.max_acceleration));
    const double held = std::clamp(pull, -share * drive.max_force, share * drive.max_force);
    snap[axis] = ((held - pull) / drive.mass - values[kAcceleration + axis]) / lead;
  }
  return snap;
}

}  // namespace crane_core
