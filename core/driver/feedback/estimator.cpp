#include "driver/feedback/estimator.hpp"

#include <algorithm>
#include <cmath>

#include "machine/drive_space.hpp"

namespace crane_core {
namespace {

// A change of air can leave a plan that no taut rope could fly. The drives then stay above the
// load.
CraneSample crane_for(const Machine &machine, const Motion<double> &motion) {
  CraneSample crane = machine.sample_at(motion);
  const Vec3 &drives = crane.state.drive_position;
  if (!(crane.tension > 0 && drives[kHoist] > 0 &&
        std::isfinite(drives.sum() + crane.drive_force.sum()))) {
    crane = machine.sample_at(
        motion_of(FlatState::at_rest({motion[0][0], motion[1][0], motion[2][0]})));
  }
  return crane;
}

}  // namespace

Setpoint::Setpoint(const Machine &machine, const Motion<double> &planned)
    : motion(planned),
      crane(crane_for(machine, planned)),
      linkage(machine, crane.state.drive_position) {}

Estimator::Estimator(const std::array<Servo, 3> &servos, const Machine &machine,
                     const Setpoint &setpoint)
    : servos_(servos),
      machine_(&machine),
      mass_(machine.payload().mass),
      setpoint_(setpoint),
      linkage_(setpoint.linkage),
      rope_(machine.ratings().longest_rope) {}

// ---- What is known

Vec3 Estimator::offsets() const {
  return slip_.slip() + Vec3(servos_[0].offset(), servos_[1].offset(), servos_[2].offset());
}

Vec3 Estimator::offset_rates() const {
  return {servos_[0].offset_rate(), servos_[1].offset_rate(), servos_[2].offset_rate()};
}

// After the plan or a rail's offset has moved. Straight rails are the same everywhere.
void Estimator::relink() {
  if (!machine_->ratings().is_curved) return;
  const CraneState &planned = setpoint_.crane.state;
  linkage_ = {*machine_, planned.drive_position + offsets()};
  bend_ = linkage_.top() - setpoint_.linkage.top() - linkage_.top_rate(offsets());
  bend_rate_ = linkage_.top_rate(planned.drive_speed) - setpoint_.top_velocity();
}

Vec3 Estimator::drift(const Setpoint &next, double seconds) const {
  if (!machine_->ratings().is_curved) return Vec3::Zero();
  const CraneState &planned = next.crane.state;
  const Linkage then(*machine_, planned.drive_position + offsets() + seconds * offset_rates());
  const Vec3 rate = then.top_rate(planned.drive_speed + offset_rates()) - next.top_velocity();
  return (rate - top_shift_rate()) / seconds;
}

Pendulum Estimator::pendulum() const {
  const double planned = setpoint_.drive(kHoist).position;
  const double length = std::clamp(planned + sag(), planned / 2, 2 * planned);
  return {setpoint_.crane.tension / (machine_->payload().mass * length), machine_->air().damping,
          machine_->ratings().gravity};
}

// A rope of the wrong length also makes the planned lean pull harder or less hard.
Vec2 Estimator::top_offset() const {
  const Vec2 lean = (setpoint_.crane.rope_top - setpoint_.order(0)).head<2>();
  return top_shift().head<2>() - sag() / setpoint_.drive(kHoist).position * lean;
}

double Estimator::error() const {
  return std::sqrt(square(stray()) + square(droop() - rope_.slack()));
}

double Estimator::unrest() const {
  return std::sqrt((swing_.rate().squaredNorm() + square(droop_rate())) / pendulum().stiffness);
}

Vec3 Estimator::unknown_wind() const {
  return {mass_ * swing_.disturbance().x(), mass_ * swing_.disturbance().y(), 0};
}

bool Estimator::is_caught() const {
  // A hard push looks the same for less.
  constexpr double kLasting = 0.5;
  return held_for_ > kLasting;
}

bool Estimator::stands() const {
  // A load that hangs free would have moved by then, or is where it should be. One that hangs just
  // above its support can seem to stand, so each time that proves wrong it takes longer.
  constexpr double kLasting = 0.3;
  return is_supported_ && still_for_ > kLasting * (1 + 3 * false_stands_);
}

FlatState Estimator::state() const {
  CraneState crane = setpoint_.crane.state;
  crane.drive_position += offsets();
  crane.drive_position.z() += rope_.error() - rope_.slack();
  crane.drive_speed += offset_rates();
  // The offset that holds the load against the unknown wind stays with feedback.
  shift_rope_top(*machine_, swing_.disturbance() / pendulum().stiffness, crane);
  if (machine_->data_sheet().slews()) {
    // A machine would take a slew beyond one stop for the next turn.
    const Drive &slew = servos_[kSlew].drive();
    crane.drive_position[kSlew] =
        std::clamp(crane.drive_position[kSlew], slew.lowest, slew.highest);
  }
  const Linkage there(*machine_, crane.drive_position);
  const Vec2 lean = setpoint_.order(0).head<2>() + swing_.error() - there.top().head<2>();
  const Vec2 lean_rate =
      setpoint_.order(1).head<2>() + swing_.rate() - there.top_rate(crane.drive_speed).head<2>();
  const double rope = std::max(crane.drive_position.z(), servos_[kHoist].drive().lowest / 2);
  const double drop = std::sqrt(std::max(square(rope) - lean.squaredNorm(), square(rope) / 4));
  const double drop_rate = (rope * crane.drive_speed.z() - lean.dot(lean_rate)) / drop;
  crane.drive_position.z() = rope;
  for (int axis = 0; axis < 2; ++axis) {
    crane.sway[axis] = std::atan2(lean[axis], drop);
    crane.sway_rate[axis] =
        (lean_rate[axis] * drop - lean[axis] * drop_rate) / (square(drop) + square(lean[axis]));
  }
  FlatState state = machine_->flat_state_of(crane, setpoint_.motion[2][2], setpoint_.motion[2][3]);
  state.orders[0] += machine_->step_within_reach(state);
  return state;
}

// ---- Readings

// No swing could have carried the load farther from where it is expected.
bool Estimator::is_plausible(const Vec3 &load_error, const Vec3 &drive_error, double age) const {
  constexpr double kDoubt = 0.1;  // share of the rope
  const Vec3 expected(swing_.error().x(), swing_.error().y(), rope_.slack() - droop());
  const Pendulum model = pendulum();
  const double reach =
      model.length() * (kDoubt + std::sqrt(model.stiffness) * (since_reading_ + age)) +
      10 * noise();
  return !is_warm() || std::max((load_error - expected).norm(), drive_error.norm()) <= reach;
}

void Estimator::watch_stillness() {
  constexpr double kStill = 2e-5;  // share of the rope
  constexpr double kMemory = 6;    // swing times
  const double swing_times = frequency() * since_reading_;
  still_for_ += swing_times;
  if ((swing_.error() - still_at_).norm() > kStill * pendulum().length() + 2 * noise()) {
    false_stands_ += stands() ? 1 : 0;
    still_at_ = swing_.error();
    still_for_ = 0;
  }
  if (stands()) return;
  steady_disturbance_ +=
      std::min(1.0, swing_times / kMemory) * (swing_.disturbance() - steady_disturbance_);
}

void Estimator::observe(const Reading &reading) {
  // As many as a glitch may last. After that, the load must really have been put elsewhere.
  constexpr int kMostDropped = 3;
  // The plan and the drives back then, by their Taylor series.
  const double age = reading.age;
  Vec3 planned = setpoint_.order(4);
  for (int order = 3; order >= 0; --order) {
    planned = setpoint_.order(order) - age / (order + 1) * planned;
  }
  const CraneSample &crane = setpoint_.crane;
  Vec3 expected =
      crane.state.drive_position + slip_.slip() -
      age * (crane.state.drive_speed + slip_.rate() - age / 2 * crane.drive_acceleration);
  for (int index = 0; index < 3; ++index) expected[index] += servos_[index].offset_before(age);

  const Vec3 error = reading.load - planned;
  Vec3 drives = reading.drives.value_or(expected);
  if (machine_->data_sheet().slews()) drives[kSlew] = turn_nearest(drives[kSlew], expected[kSlew]);
  const Vec3 levers = linkage_.levers();
  if (!is_plausible(error, (drives - expected).cwiseProduct(levers), age) &&
      dropped_++ < kMostDropped)
    return;
  dropped_ = 0;
  if (reading.drives) {
    slip_.correct(drives - expected, levers, age, since_reading_, frequency(), pendulum().length());
    relink();
  }
  const Vec3 top = Linkage(*machine_, drives).top();
  rope_.add((top - reading.load).norm() - drives.z(), noise(), frequency() * since_reading_,
            is_supported_);
  swing_.correct(pendulum(), error.head<2>(), age, top_shift().head<2>(),
                 top_shift_rate().head<2>());
  watch_stillness();
  since_reading_ = 0;
}

// ---- Time and changes

bool Estimator::is_held() const {
  // A hoist that cannot push stalls, where another would pay out slack. In shares of the longest
  // rope, and of its speed.
  constexpr double kStalled = 0.02;
  constexpr double kStalling = 0.1;
  const bool has_stalled =
      slip_.slip().z() - known_stall_ < -kStalled * machine_->ratings().longest_rope &&
      slip_.rate().z() < -kStalling * servos_[kHoist].drive().max_speed;
  return (has_stalled && !is_supported_) || rope_.slack() > 0 ||
         swing_.is_saturated(machine_->ratings().gravity);
}

void Estimator::predict(const Setpoint &next, const Vec2 &top_before, bool is_supported,
                        double seconds) {
  const Pendulum model = pendulum();
  const double pace = std::sqrt(model.stiffness);
  slip_.predict(seconds, pace * std::min(since_reading_, seconds));
  setpoint_ = next;
  relink();
  swing_.predict(model, top_before, top_offset(), seconds);
  is_supported_ = is_supported;
  if (!is_supported) false_stands_ = 0;
  known_stall_ = std::min(0.0, std::max(known_stall_, slip_.slip().z()));
  held_for_ = is_held() ? held_for_ + pace * seconds : 0;
  since_reading_ += seconds;
}

void Estimator::rebase(const Machine &machine, const Setpoint &setpoint) {
  const Vec2 shift = (setpoint_.order(0) - setpoint.order(0)).head<2>();
  swing_.shift(shift, (setpoint_.order(1) - setpoint.order(1)).head<2>());
  still_at_ += shift;
  // A wind that it is now told of may be one that it has learnt.
  const Vec2 told = (machine.air().wind_force - machine_->air().wind_force).head<2>() / mass_;
  if (told.norm() > kTinyLength) {
    const double share = std::clamp(steady_disturbance_.dot(told) / told.squaredNorm(), 0.0, 1.0);
    swing_.shift_disturbance(-share * told);
    steady_disturbance_ -= share * told;
  }
  machine_ = &machine;
  setpoint_ = setpoint;
  relink();
}

void Estimator::note_other_load() {
  // A lighter load catches less wind too.
  const double share = std::min(1.0, mass_ / machine_->payload().mass);
  swing_.scale_disturbance(share);
  steady_disturbance_ *= share;
  mass_ = machine_->payload().mass;
  rope_.restart();
}

void Estimator::unlearn() {
  swing_.scale_disturbance(0);
  steady_disturbance_.setZero();
  rope_.expect_slack();
  known_stall_ = slip_.slip().z();
  held_for_ = 0;
}

}  // namespace crane_core
