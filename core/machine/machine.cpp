#include "machine/machine.hpp"

#include <algorithm>
#include <utility>

namespace crane_core {
namespace {

// Of a swing with this value and rate now. Damping only makes it less.
Vec3 amplitude_of(const Vec3 &value, const Vec3 &rate, double swing_time) {
  const Vec3 quarter_period_later = swing_time * rate;
  return (value.cwiseAbs2() + quarter_period_later.cwiseAbs2()).cwiseSqrt();
}

}  // namespace

Machine::Machine(Description description, InstructionSet instructions)
    : data_sheet_(std::move(description.data_sheet)),
      ratings_(description.ratings),
      rest_pull_(data_sheet_.rest_pull()),
      lean_(lean_of(rest_pull_)),
      signals_(std::move(description.signals)),
      limits_(signals_),
      recoverable_(signals_of_kind(Signal::Kind::kSpeed) | signals_of_kind(Signal::Kind::kSway)),
      bodies_(bodies_of(data_sheet_)),
      moving_parts_(all_bodies() & ~kPayloadAndRope & ~bodies_on(Member::kBase)),
      instructions_(instructions) {}

std::shared_ptr<const Machine> Machine::with_payload(const Payload &payload) const {
  CraneSpec crane = data_sheet_;
  crane.payload = payload;
  return make_machine(crane, instructions_);
}

std::shared_ptr<const Machine> Machine::with_air(const Air &air) const {
  CraneSpec crane = data_sheet_;
  crane.air = air;
  return make_machine(crane, instructions_);
}

std::shared_ptr<const Machine> Machine::with_speed_scale(double scale) const {
  CraneSpec crane = data_sheet_;
  crane.speed_scale = scale;
  return make_machine(crane, instructions_);
}

SignalSet Machine::signals_of_kind(Signal::Kind kind) const {
  SignalSet set = 0;
  for (size_t i = 0; i < signals_.size(); ++i) set |= signals_[i].kind == kind ? 1U << i : 0;
  return set;
}

BodySet Machine::bodies_on(Member member) const {
  return members_where(all_bodies() & ~kPayloadAndRope,
                       [&](int body) { return bodies_[body].on == member; });
}

Vec3 Machine::rope_top_at_rest(const Vec3 &position) const {
  const Vec3 pull = Vec3::Zero();
  std::array<Vec3, kMaxAnchors> anchors;
  std::array<Vec3, kMaxAnchors> slack;
  enclose_anchors({&position, 1}, {&pull, 1}, anchors.data(), slack.data());
  return anchors[0];
}

Vec3 swing_of(const Machine &machine, const FlatState &state) {
  const FlatState own = upright(machine, state);
  Vec3 swing = amplitude_of(own.acceleration(), own.jerk(), machine.swing_time(state.position()));
  // Nothing swings vertically, and no limit bounds the jerk that way, so it must explain little.
  swing.z() = std::min({swing.z(), machine.steady_acceleration().z(),
                        machine.top_speed().z() / machine.swing_time(state.position())});
  return swing;
}

// The load swings about the lean that wind and the drives' speed give it.
Vec3 peak_pull_of(const Machine &machine, const FlatState &state) {
  const FlatState own = upright(machine, state);
  const double damping = machine.air().damping;
  const double swing_time = machine.swing_time(state.position());
  const Vec3 rate = own.jerk() + damping * own.acceleration();
  const Vec3 drag = damping * (own.velocity() + square(swing_time) * rate);
  Vec3 peak = (machine.rest_pull() + drag).cwiseAbs() +
              amplitude_of(machine.motion_pull(own) - drag, rate, swing_time);
  peak.z() = 0;
  return peak;
}

FlatState upright(const Machine &machine, FlatState state) {
  for (int order = 1; order < 4; ++order) {
    state.orders[order] -= state.orders[order].z() * machine.lean();
  }
  return state;
}

FlatState carried_over(const Machine &before, const Machine &after, const FlatState &state) {
  if (before.rest_pull() == after.rest_pull() && before.air().damping == after.air().damping) {
    return state;
  }
  return after.flat_state_of(before.sample_at(motion_of(state)).state, state.acceleration().z(),
                             state.jerk().z());
}

}  // namespace crane_core
