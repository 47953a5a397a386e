#include "machine/gantry/gantry.hpp"

#include <algorithm>
#include <cmath>

#include "machine/fixed_rope.hpp"
#include "machine/gantry/capacity.hpp"
#include "machine/gantry/least_time.hpp"
#include "machine/gantry/sensitivity.hpp"

namespace crane_core {
namespace {

// Share of its length, for a hoist range of zero width. No polynomial keeps a leaning rope's length
// exactly. With less play a plan needs more pieces; with more, the rope would be seen to stretch.
// It is the guarantee's 1e-4, less what a proof forgives on top.
constexpr double kFixedRopePlay = 0.999e-4;

std::vector<Signal> signals_for(const CraneSpec &crane) {
  using Kind = Signal::Kind;
  const Vec3 steady = steady_acceleration_of(crane);
  std::vector<Signal> signals(kSignalCount);
  for (int axis = 0; axis < 3; ++axis) {
    const Drive &drive = crane.drives[axis];
    const bool has_travel = drive.lowest < drive.highest;
    const auto set = [&](int first, Kind kind, double low, double high, double scale) {
      signals[first + axis] = {kind, low, high, scale, axis, axis != kHoist && !has_travel};
    };
    const double play = axis == kHoist && !has_travel ? kFixedRopePlay * drive.highest : 0;
    set(kPosition, Kind::kTravel, drive.lowest - play, drive.highest + play,
        crane.length_tolerance() / kLimitRounding);
    set(kSpeed, Kind::kSpeed, -drive.max_speed, drive.max_speed, drive.max_speed);
    set(kAcceleration, Kind::kAcceleration, -drive.max_acceleration, drive.max_acceleration,
        std::min(drive.max_acceleration, crane.gravity));
    const double half_span = (drive.max_force - drive.min_force) / 2;
    set(kForce, Kind::kForce, drive.min_force, drive.max_force,
        half_span < kInfinity ? half_span : (drive.mass + crane.payload.mass) * steady[axis]);
    if (axis != kHoist)
      set(kSlope, Kind::kSway, -crane.max_slope, crane.max_slope, crane.max_slope);
  }
  signals[kLift] = {Kind::kLift, kLeastLift * crane.gravity, kInfinity, crane.gravity};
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
  return {data_sheet, ratings_of(crane), signals_for(crane), GantryMap::kAnchorCount};
}

}  // namespace

Gantry::Gantry(const CraneSpec &crane, InstructionSet instructions)
    : MappedMachine({crane.derated()}, description_of(crane), instructions) {}

// Saved trees hold these, in this order.
std::vector<double> Gantry::figures() const {
  std::vector<double> figures = {spec().rail_height, spec().gravity, spec().max_slope};
  for (const Drive &drive : data_sheet().drives) {
    figures.insert(figures.end(), {drive.mass, drive.lowest, drive.highest, drive.max_speed,
                                   drive.max_acceleration, drive.min_force, drive.max_force});
  }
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
  return crane_core::flat_state_of(spec(), state, vertical_acceleration, vertical_jerk);
}

// The tree spends a third of its time here, so it pays to leave out a drag of 0.
Lanes Gantry::worst_excess(const Piece &piece, const Lanes &times) const {
  if (air().damping != 0) return MappedMachine::worst_excess(piece, times);
  const auto undamped = [&](const Motion<double> &motion) {
    return signals_of(spec(), motion, Rope<double, false>(spec(), map().rest_pull, motion));
  };
  return worst_excess_by(undamped, piece, times);
}

// The rope's top is at position + drop * lean + lead * swaying, where lead = drop / lift and
// `swaying` is the pull that is not along the resting rope. With the lead frozen at the middle of
// its range that is a polynomial too, and the slack covers the rest.
CRANE_FLATTEN void Gantry::enclose_anchors(std::span<const Vec3> position,
                                           std::span<const Vec3> pull, Vec3 *control_points,
                                           Vec3 *slack) const {
  const double rail_height = spec().rail_height;
  const Eigen::Vector2d leaning = lean().head<2>();
  double lowest = kInfinity;
  double highest = -kInfinity;
  Box swaying;
  for (size_t i = 0; i < position.size(); ++i) {
    lowest = lesser(lowest, position[i].z());
    highest = greater(highest, position[i].z());
    control_points[i].head<2>() = pull[i].head<2>() - pull[i].z() * leaning;
    control_points[i].z() = pull[i].z();
    swaying.include(control_points[i]);
  }
  const double least_lift = rest_pull().z() + swaying.low.z();
  const double least_drop = rail_height - highest;
  double lead = 0;
  double sideways = kInfinity;
  if (least_lift > 0 && least_drop >= 0) {
    const double least_lead = least_drop / (rest_pull().z() + swaying.high.z());
    const double most_lead = (rail_height - lowest) / least_lift;
    lead = (least_lead + most_lead) / 2;
    sideways = (most_lead - least_lead) / 2 * swaying.high.cwiseMax(-swaying.low).head<2>().norm();
  }
  for (size_t i = 0; i < position.size(); ++i) {
    control_points[i].head<2>() = position[i].head<2>() + lead * control_points[i].head<2>() +
                                  (rail_height - position[i].z()) * leaning;
    control_points[i].z() = rail_height;
  }
  *slack = {sideways, sideways, 0};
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

// A leaning rope is longer, so the payload cannot travel level with all the rope paid out. A line
// must leave enough for a seventh of the sway limit, or a quarter of a short hoist range. At a
// slope s the rope is s^2 / 2 longer, and s * lean more on top of a lean. On a fixed rope the load
// rises instead.
bool Gantry::can_travel(const Vec3 &from, const Vec3 &to) const {
  // Wind shears the workspace, and the corners of its box are then out of reach.
  const auto is_sheared_off = [&](const Vec3 &end) {
    return (nearest_rest(end) - workspace().clamp(end)).squaredNorm() > square(slop());
  };
  if (is_sheared_off(from) || is_sheared_off(to)) return false;
  if (fixed_rope_of(*this)) return true;
  const Drive &hoist = spec().drives[kHoist];
  const double spare_rope = std::max(from.z(), to.z()) - workspace().low.z();
  const double slope = spec().max_slope / 7;
  const double needed =
      std::min(hoist.highest * (square(spec().max_slope) / 100 + slope * lean().norm()),
               (hoist.highest - hoist.lowest) / 4);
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
