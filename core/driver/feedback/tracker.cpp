#include "driver/feedback/tracker.hpp"

#include <algorithm>
#include <cmath>

namespace crane_core {
namespace {

// 1/s. Faster feedback rings on the frame of delay that engines add without telling.
constexpr double kQuickestDecay = 1.9;
// 1/s; for a drive that is weak beside the gusts.
constexpr double kGentleDecay = 1.3;
// Likewise for each frame, where frames are long.
constexpr double kMostDecayPerFrame = 0.08;
// Of the observer's bandwidth. Faster, they would chase its noise.
constexpr double kMostDecayPerBandwidth = 0.35;

// A bridge's mass includes its trolley's, but a jib's inertia cannot.
double carried_mass_of(const CraneSpec &crane) {
  return crane.slews() ? crane.drives[kTrolley].mass : 0;
}

// The most force that can help a drive to brake.
double braking_help(const CraneSpec &crane, int index) {
  // A load that lags behind helps a rail. The hoist has its load's weight either way.
  const double weight = crane.payload.mass * crane.gravity;
  if (index == kHoist) return weight;
  if (carried_mass_of(crane) == 0) return weight * crane.max_slope;
  // So do the Coriolis and centrifugal forces on a trolley, which are greatest at the jib's end.
  const Drive &trolley = crane.drives[kTrolley];
  const double spin = crane.drives[kSlew].max_speed;
  const double turning = trolley.mass * spin * (2 * trolley.max_speed + spin * trolley.highest);
  return (weight * crane.max_slope + turning) * (index == kSlew ? trolley.highest : 1);
}

Servo servo_for(const CraneSpec &crane, int index, double lag) {
  const Drive &drive = crane.drives[index];
  const double force = std::max(drive.max_force, -drive.min_force) + braking_help(crane, index);
  // More than any plan brakes with, and less than the drive can, for frames of uneven length.
  const double share = 1 - crane.reserve / 2;
  return {drive, lag, std::min(share * drive.max_acceleration, force / drive.mass)};
}

}  // namespace

Tracker::Tracker(const CraneSpec &crane, double lag, const Machine &machine,
                 const Setpoint &setpoint)
    : reserve_(crane.reserve),
      carried_mass_(carried_mass_of(crane)),
      servos_{servo_for(crane, 0, lag), servo_for(crane, 1, lag), servo_for(crane, kHoist, lag)},
      estimator_(servos_, machine, setpoint) {
  keep_to_chart(machine);
  // So that there are commands even before time has passed.
  advance(setpoint, setpoint.crane.drive_force, {}, kLeastTimeStep);
}

// The load chart binds feedback as it does plans.
void Tracker::keep_to_chart(const Machine &machine) {
  const Signal &travel = machine.signals()[kTrolley];
  servos_[kTrolley].keep_within({travel.low, travel.high});
}

// ---- What the drives are asked for

// The hoist's position grows as its force falls.
double Tracker::inertia_of(int drive) const {
  const double own = servos_[drive].drive().mass;
  if (drive == kHoist) return -(own + estimator_.machine().payload().mass);
  return drive == kSlew ? own + carried_mass_ * square(estimator_.linkage().lever(kSlew)) : own;
}

DriveDemand Tracker::demand_on(int drive, const Setpoint &next, double force) const {
  const Machine &machine = estimator_.machine();
  const double holding = drive == kHoist ? machine.rest_pull().norm()
                                         : estimator_.linkage().effort(drive, machine.rest_pull());
  return {estimator_.setpoint().drive(drive), next.drive(drive), force, inertia_of(drive),
          machine.payload().mass * holding};
}

// What the rails need beyond the plan's forces, if their offsets do not accelerate. The rope pulls
// by that much more than planned.
Vec2 Tracker::efforts_beside_plan(const Setpoint &next, const Vec2 &pull, const Vec3 &drift,
                                  double seconds) const {
  const Machine &machine = estimator_.machine();
  if (!machine.ratings().is_curved) return pull;

  // The plan's own forces on the rope's top act on other levers too.
  const Setpoint &now = estimator_.setpoint();
  const Vec3 planned =
      machine.payload().mass *
          (now.order(2) + machine.air().damping * now.order(1) + machine.rest_pull()) +
      carried_mass_ * (next.top_velocity() - now.top_velocity()) / seconds;
  const Vec3 actual = planned + carried_mass_ * drift + Vec3(pull.x(), pull.y(), 0);
  const auto beside = [&](int rail) {
    if (inertia_of(rail) == 0) return 0.0;
    return estimator_.linkage().effort(rail, actual) - now.linkage.effort(rail, planned);
  };
  return {beside(0), beside(1)};
}

// A rail that lifts the rope's top can only be as quick as the hoist that makes up for it.
Headroom Tracker::rail_headroom(int rail, const Demands &demands, double seconds) const {
  const Headroom own = servos_[rail].headroom(demands[rail], seconds);
  const double rise = estimator_.linkage().rise(rail);
  if (rise <= 0) return own;
  const Headroom hoist = servos_[kHoist].headroom(demands[kHoist], seconds);
  return {std::max(own.least_speed, hoist.least_speed / rise),
          std::min(own.most_speed, hoist.most_speed / rise),
          std::max(own.least_acceleration, hoist.least_acceleration / rise),
          std::min(own.most_acceleration, hoist.most_acceleration / rise), own.lag};
}

// Nor may it go farther than the hoist has rope for, or halt at its own stops more sharply.
void Tracker::bind_to_hoist(int rail, Demands &demands, double seconds) const {
  DriveDemand &demand = demands[rail];
  const double rise = estimator_.linkage().rise(rail);
  const Headroom room = servos_[kHoist].headroom(demands[kHoist], seconds);
  demand.most_acceleration = std::min(-room.least_acceleration, room.most_acceleration) / rise;

  // It may lift the load by as much as that swings, or a swing at the rope's end would never die.
  const double swing =
      std::sqrt(square(estimator_.stray()) +
                estimator_.swing().rate().squaredNorm() / estimator_.pendulum().stiffness);
  const DriveRange rope = servos_[kHoist].offset_range(demands[kHoist]);
  const double lowest = (std::min(rope.lowest + estimator_.rope_error(), 0.0) - swing) / rise;
  const double highest = (std::max(rope.highest + estimator_.rope_error(), 0.0) + swing) / rise;
  const DriveRange own = servos_[rail].offset_range(demand);
  demand.offsets = {std::clamp(lowest, own.lowest, own.highest),
                    std::clamp(highest, own.lowest, own.highest)};
}

// ---- The control law

// In metres along the rail's present direction.
SwayState Tracker::sway_state(int rail, const DriveDemand &demand, double frequency) const {
  const Servo &servo = servos_[rail];
  const SwingObserver &swing = estimator_.swing();
  const Linkage &linkage = estimator_.linkage();
  const Vec2 &direction = linkage.direction(rail);
  const double lever = linkage.lever(rail);
  const double error = direction.dot(swing.error());
  const double offset = lever * servo.offset();
  const double rate = lever * servo.offset_rate() + linkage.along(rail, estimator_.bend_rate());
  // The rest of the top's shift, which is not this servo's doing.
  const double besides =
      lever * estimator_.slip().slip()[rail] + linkage.along(rail, estimator_.bend());
  if (estimator_.stands()) {
    // Friction passes for any wind, so pulling would never end. The rope stays above the load.
    const double above = error - direction.dot(estimator_.steady_disturbance()) / square(frequency);
    return {0, 0, offset + besides - above, rate / frequency};
  }
  // The offset that would hold the load on the plan may lie beyond an end stop. Aiming there would
  // only press the drive against it, and leave the load to swing.
  const double holding = gusts_[rail].offset() - besides;
  const DriveRange range = servo.offset_range(demand);
  const double aim = std::clamp(holding, lever * range.lowest, lever * range.highest);
  const double aim_rate = aim == holding ? gusts_[rail].rate() : 0;
  return {error - (aim - holding), direction.dot(swing.rate()) / frequency, offset - aim,
          (rate - aim_rate) / frequency};
}

// Of the top's shift, along the rail.
double Tracker::rail_acceleration(int rail, const Demands &demands, double stiffness,
                                  bool is_parked, double seconds) {
  const Servo &servo = servos_[rail];
  const DriveDemand &demand = demands[rail];
  const SwingObserver &swing = estimator_.swing();
  const double lever = estimator_.linkage().lever(rail);
  const double frequency = std::sqrt(stiffness);
  const double strongest =
      lever * std::min(servo.drive().max_acceleration, servo.drive().max_force / demand.inertia);
  gusts_[rail].advance(-swing.disturbance() / stiffness, -swing.disturbance_rate() / stiffness,
                       estimator_.linkage().direction(rail),
                       (is_parked ? 1 : std::max(reserve_, kLeastHeadroom)) * strongest, seconds);
  SwayState state = sway_state(rail, demand, frequency);
  // By the time that so long a frame is over, the swing has turned.
  if (frequency * seconds > 1) state.head<2>().setZero();

  // In the law's units, and beside the motion that the gusts take.
  const Headroom room = rail_headroom(rail, demands, seconds);
  const double taken = lever * servo.offset_rate() / frequency - state[3];
  const Headroom scaled{lever * room.least_speed / frequency - taken,
                        lever * room.most_speed / frequency - taken,
                        lever * room.least_acceleration / stiffness,
                        lever * room.most_acceleration / stiffness, room.lag * frequency};
  const double decay =
      std::min({std::lerp(kGentleDecay, kQuickestDecay, gusts_[rail].closeness()),
                kMostDecayPerFrame / seconds, kMostDecayPerBandwidth * swing.bandwidth()});
  return stiffness * laws_[rail].acceleration(state, scaled, decay / frequency);
}

// A drive gives way to a pull that its force cannot hold. Where even that would not do, it would
// only feed the swing, and before a steady wind it would never stop. Then only the other limits
// count.
bool Tracker::is_overpowered(int rail, const DriveDemand &demand, const Vec2 &lean,
                             double frequency) const {
  // Shares of the drive's force, and of the acceleration with which it could give way.
  constexpr double kMostForWind = 0.9;
  constexpr double kMostYielding = 0.5;
  const Drive &drive = servos_[rail].drive();
  const SwingObserver &swing = estimator_.swing();
  const Vec2 &direction = estimator_.linkage().direction(rail);
  const double spring =
      estimator_.linkage().lever(rail) * estimator_.machine().payload().mass * square(frequency);
  const double learnt = gusts_[rail].offset();
  const double steady = std::abs(demand.holding_force + spring * learnt);
  const double swinging = direction.dot(lean) - learnt;
  const double lean_rate = direction.dot(estimator_.top_shift_rate().head<2>() - swing.rate());
  const double peak = steady + spring * std::sqrt(square(swinging) + square(lean_rate / frequency));
  const double yielding = std::min(drive.max_acceleration, frequency * drive.max_speed);
  return (steady > kMostForWind * drive.max_force && steady > std::abs(demand.holding_force)) ||
         peak > drive.max_force + kMostYielding * demand.inertia * yielding;
}

// Far from its aim it follows a braking parabola, and near it a critically damped spring.
double Tracker::hoist_acceleration(const DriveDemand &demand, double seconds) const {
  // Share of gravity. The rope stays well taut.
  constexpr double kGentle = 0.1;
  const Servo &servo = servos_[kHoist];
  const Headroom room = servo.headroom(demand, seconds);
  const double most = std::min({-room.least_acceleration, room.most_acceleration,
                                kGentle * estimator_.machine().ratings().gravity});
  const double decay = std::min(kQuickestDecay / 2, kMostDecayPerFrame / seconds);
  const double way = std::abs(estimator_.droop());
  const double speed =
      std::copysign(std::min(decay * way, std::sqrt(most * way)), -estimator_.droop());
  return std::clamp(4 * decay * (speed - estimator_.droop_rate()), -most, most);
}

// ---- Each frame

void Tracker::advance(const Setpoint &next, const Vec3 &force, const Situation &situation,
                      double seconds) {
  const Machine &machine = estimator_.machine();
  const Linkage &linkage = estimator_.linkage();
  const Vec2 top_before = estimator_.top_offset();
  const Vec3 drift = estimator_.drift(next, seconds);
  const double stiffness = estimator_.pendulum().stiffness;
  const Vec2 lean = top_before - estimator_.swing().error();
  const Vec2 efforts =
      efforts_beside_plan(next, machine.payload().mass * stiffness * lean, drift, seconds);
  Demands demands{demand_on(0, next, force[0]), demand_on(1, next, force[1]),
                  demand_on(kHoist, next, force[kHoist])};
  const double lowering = hoist_acceleration(demands[kHoist], seconds);
  // A host that applies speeds has no servo of its own, so they also work against the slip:
  // slowly beside the swing, which feedback has to correct for that.
  const auto drive = [&](int index, double wanted) {
    servos_[index].advance(demands[index], wanted, seconds);
    const double slip = estimator_.slip().slip()[index];
    servos_[index].trim_speed(slip == 0 ? 0 : -estimator_.frequency() / 4 * slip);
  };
  double rising = drift.z();  // the acceleration of the top's shift
  for (int rail = 0; rail < 2; ++rail) {
    DriveDemand &demand = demands[rail];
    demand.offsets = situation.offsets[rail];
    if (linkage.rise(rail) > 0) bind_to_hoist(rail, demands, seconds);
    const double wanted = rail_acceleration(rail, demands, stiffness, situation.is_parked, seconds);
    demand.force += efforts[rail];
    demand.is_overpowered = is_overpowered(rail, demand, lean, std::sqrt(stiffness));
    drive(rail, (wanted - linkage.along(rail, drift)) / linkage.lever(rail));
    rising += linkage.rise(rail) * servos_[rail].offset_acceleration();
  }
  demands[kHoist].force += machine.payload().mass * rising;
  drive(kHoist, lowering + rising);
  estimator_.predict(next, top_before, situation.is_supported, seconds);
}

Command Tracker::command() const {
  // Forces work against the slip too, as a critically damped spring.
  const SlipFilter &slip = estimator_.slip();
  const double rate = slip.bandwidth() / 4;
  const Vec3 correction = -rate * (rate * slip.slip() + 2 * slip.rate());
  const Setpoint &setpoint = estimator_.setpoint();
  Command command;
  for (int index = 0; index < 3; ++index) {
    const Servo &servo = servos_[index];
    command.position[index] = servo.commanded_position(setpoint.drive(index));
    command.speed[index] = servo.commanded_speed();
    command.force[index] = servo.commanded_force(inertia_of(index) * correction[index]);
  }
  command.rope_top = Linkage(estimator_.machine(), command.position).top();
  return command;
}

// ---- Changes

void Tracker::rebase(const Machine &machine, const Setpoint &setpoint) {
  keep_to_chart(machine);
  for (int index = 0; index < 3; ++index) {
    const DriveMotion before = estimator_.setpoint().drive(index);
    const DriveMotion after = setpoint.drive(index);
    servos_[index].shift({before.position - after.position, before.speed - after.speed});
  }
  estimator_.rebase(machine, setpoint);
}

void Tracker::note_other_load(double drop) {
  servos_[kHoist].shift({drop, 0});
  estimator_.note_other_load();
}

void Tracker::unlearn() {
  gusts_ = {};
  estimator_.unlearn();
}

}  // namespace crane_core
