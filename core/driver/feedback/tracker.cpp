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

Servo servo_for(const CraneSpec &crane, int index, double lag) {
  const Drive &drive = crane.drives[index];
  // A load that lags behind helps a rail to brake. The hoist has its load's weight either way.
  const double help = crane.payload.mass * crane.gravity * (index == kHoist ? 1 : crane.max_slope);
  const double force = std::max(drive.max_force, -drive.min_force) + help;
  // More than any plan brakes with, and less than the drive can, for frames of uneven length.
  const double share = 1 - crane.reserve / 2;
  return {drive, lag, std::min(share * drive.max_acceleration, force / drive.mass)};
}

}  // namespace

Tracker::Tracker(const CraneSpec &crane, double lag, const Machine &machine,
                 const Setpoint &setpoint)
    : reserve_(crane.reserve),
      servos_{servo_for(crane, kBridge, lag), servo_for(crane, kTrolley, lag),
              servo_for(crane, kHoist, lag)},
      estimator_(servos_, machine, setpoint) {
  // So that there are commands even before time has passed.
  advance(setpoint, setpoint.crane.drive_force, {}, kLeastTimeStep);
}

// The hoist's position grows as its force falls.
double Tracker::inertia_of(int drive) const {
  const double own = servos_[drive].drive().mass;
  return drive == kHoist ? -(own + estimator_.machine().payload().mass) : own;
}

SwayState Tracker::sway_state(int rail, double planned_position) const {
  const Servo &servo = servos_[rail];
  const SwingObserver &swing = estimator_.swing();
  const double frequency = estimator_.frequency();
  const double slip = estimator_.slip().slip()[rail];
  if (estimator_.stands()) {
    // Friction passes for any wind, so pulling would never end. The rope stays above the load.
    const double above =
        swing.error()[rail] - estimator_.steady_disturbance()[rail] / square(frequency);
    return {0, 0, servo.offset() + slip - above, servo.offset_rate() / frequency};
  }
  // The offset that would hold the load on the plan may lie beyond an end stop. Aiming there would
  // only press the drive against it, and leave the load to swing.
  const double holding = gusts_[rail].offset() - slip;
  const double aim = std::clamp(holding, servo.drive().lowest - planned_position,
                                servo.drive().highest - planned_position);
  const double aim_rate = aim == holding ? gusts_[rail].rate() : 0;
  return {swing.error()[rail] - (aim - holding), swing.rate()[rail] / frequency,
          servo.offset() - aim, (servo.offset_rate() - aim_rate) / frequency};
}

double Tracker::rail_acceleration(int rail, const DriveDemand &demand, bool is_parked,
                                  double seconds) {
  const Servo &servo = servos_[rail];
  const SwingObserver &swing = estimator_.swing();
  const double stiffness = estimator_.pendulum().stiffness;
  const double frequency = std::sqrt(stiffness);
  const double strongest =
      std::min(servo.drive().max_acceleration, servo.drive().max_force / demand.inertia);
  gusts_[rail].advance(-swing.disturbance()[rail] / stiffness,
                       -swing.disturbance_rate()[rail] / stiffness,
                       (is_parked ? 1 : std::max(reserve_, kLeastHeadroom)) * strongest, seconds);
  SwayState state = sway_state(rail, demand.to.position);
  // By the time that so long a frame is over, the swing has turned.
  if (frequency * seconds > 1) state.head<2>().setZero();

  // In the law's units, and beside the motion that the gusts take.
  const Headroom room = servo.headroom(demand, seconds);
  const double taken = servo.offset_rate() / frequency - state[3];
  const Headroom scaled{room.least_speed / frequency - taken, room.most_speed / frequency - taken,
                        room.least_acceleration / stiffness, room.most_acceleration / stiffness,
                        room.lag * frequency};
  const double decay =
      std::min({std::lerp(kGentleDecay, kQuickestDecay, gusts_[rail].closeness()),
                kMostDecayPerFrame / seconds, kMostDecayPerBandwidth * swing.bandwidth()});
  return stiffness * laws_[rail].acceleration(state, scaled, decay / frequency);
}

// A drive gives way to a pull that its force cannot hold. Where even that would not do, it would
// only feed the swing, and before a steady wind it would never stop. Then only the other limits
// count.
bool Tracker::is_overpowered(int rail, const DriveDemand &demand) const {
  // Shares of the drive's force, and of the acceleration with which it could give way.
  constexpr double kMostForWind = 0.9;
  constexpr double kMostYielding = 0.5;
  const Drive &drive = servos_[rail].drive();
  const double frequency = estimator_.frequency();
  const double spring = estimator_.machine().payload().mass * square(frequency);
  const double learnt = gusts_[rail].offset();
  const double steady = std::abs(demand.holding_force + spring * learnt);
  const double lean = estimator_.top_offset()[rail] - estimator_.swing().error()[rail] - learnt;
  const double lean_rate = servos_[rail].offset_rate() - estimator_.swing().rate()[rail];
  const double peak = steady + spring * std::sqrt(square(lean) + square(lean_rate / frequency));
  const double yielding = std::min(drive.max_acceleration, frequency * drive.max_speed);
  return (steady > kMostForWind * drive.max_force && steady > std::abs(demand.holding_force)) ||
         peak > drive.max_force + kMostYielding * drive.mass * yielding;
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
  const double way = std::abs(estimator_.sag());
  const double speed =
      std::copysign(std::min(decay * way, std::sqrt(most * way)), -estimator_.sag());
  return std::clamp(4 * decay * (speed - servo.offset_rate()), -most, most);
}

void Tracker::advance(const Setpoint &next, const Vec3 &force, const Situation &situation,
                      double seconds) {
  const Machine &machine = estimator_.machine();
  const double mass = machine.payload().mass;
  const Vec2 top_before = estimator_.top_offset();
  const Vec2 pull =
      mass * estimator_.pendulum().stiffness * (top_before - estimator_.swing().error());
  for (int index = 0; index < 3; ++index) {
    const double holding =
        index == kHoist ? machine.rest_pull().norm() : machine.rest_pull()[index];
    DriveDemand demand{estimator_.setpoint().drive(index), next.drive(index), force[index],
                       inertia_of(index), mass * holding};
    const double wanted = index == kHoist
                              ? hoist_acceleration(demand, seconds)
                              : rail_acceleration(index, demand, situation.is_parked, seconds);
    if (index != kHoist) {
      demand.force += pull[index];
      demand.is_overpowered = is_overpowered(index, demand);
    }
    servos_[index].advance(demand, wanted, seconds);
    // A host that applies speeds has no servo of its own, so they also work against the slip:
    // slowly beside the swing, which feedback has to correct for that.
    servos_[index].trim_speed(-estimator_.frequency() / 4 * estimator_.slip().slip()[index]);
  }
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
  command.rope_top = {command.position.x(), command.position.y(), setpoint.crane.rope_top.z()};
  return command;
}

void Tracker::rebase(const Machine &machine, const Setpoint &setpoint) {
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
