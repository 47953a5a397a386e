#include <BulletDynamics/Dynamics/btDynamicsWorld.h>
#include <LinearMath/btIDebugDraw.h>
#include <LinearMath/btMotionState.h>

#include <algorithm>
#include <cmath>
#include <exception>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include "crane_planner_bullet.hpp"
#include "load_body.hpp"
#include "rope.hpp"

namespace crane::bullet {
namespace {

// Keeps a body awake, and at its heading from the jib, for as long as this exists. A body that
// falls asleep would freeze off its target, and the planner's payload is level.
class HeldBody {
 public:
  // `slew` is the crane's present turn.
  HeldBody(btRigidBody &body, const btQuaternion &slew)
      : body_(&body),
        heading_(slew.inverse() * body.getWorldTransform().getRotation()),
        angular_factor_(body.getAngularFactor()),
        may_sleep_(body.getActivationState() != DISABLE_DEACTIVATION) {
    body.forceActivationState(DISABLE_DEACTIVATION);
    body.setAngularFactor(0);
    body.setAngularVelocity({0, 0, 0});
  }
  HeldBody(const HeldBody &) = delete;
  HeldBody &operator=(const HeldBody &) = delete;
  ~HeldBody() {
    body_->setAngularFactor(angular_factor_);
    body_->setDeactivationTime(0);
    if (may_sleep_) body_->forceActivationState(ACTIVE_TAG);
  }

  // `spin` is for the next tick, so that contacts and drawing see the body turn.
  void turn(const btQuaternion &slew, const btVector3 &spin) {
    body_->setAngularVelocity(spin);
    // By inline calls alone, so that a program which only converts shapes needs no BulletDynamics.
    body_->getWorldTransform().setRotation(slew * heading_);
    body_->setInterpolationWorldTransform(body_->getWorldTransform());
    body_->setInterpolationLinearVelocity(body_->getLinearVelocity());
    body_->setInterpolationAngularVelocity(spin);
  }

 private:
  btRigidBody *body_;
  btQuaternion heading_;
  btVector3 angular_factor_;
  bool may_sleep_;
};

void move_kinematic(btRigidBody &body, const btTransform &pose) {
  body.setWorldTransform(pose);
  // Bullet reads a kinematic body's pose back from there.
  if (btMotionState *drawn = body.getMotionState()) drawn->setWorldTransform(pose);
}

void make_kinematic(btRigidBody &body) {
  body.setCollisionFlags(body.getCollisionFlags() | btCollisionObject::CF_KINEMATIC_OBJECT);
  body.forceActivationState(DISABLE_DEACTIVATION);
  // Otherwise Bullet would take its first move for a speed.
  body.setInterpolationWorldTransform(body.getWorldTransform());
}

void require_member(const crane_config &config, uint32_t on) {
  const bool has_it = on == CRANE_ON_BASE ||
                      on == (config.type == CRANE_TYPE_GANTRY ? CRANE_ON_BRIDGE : CRANE_ON_SLEW) ||
                      on == (config.type == CRANE_TYPE_BOOM ? CRANE_ON_BOOM : CRANE_ON_TROLLEY);
  if (!has_it) {
    throw std::invalid_argument("`on` is " + std::to_string(on) +
                                ", which is no CRANE_ON_* member of this type of crane");
  }
}

// Each body's pose on its member.
std::vector<btTransform> mountings_of(const std::vector<SteelBody> &steel,
                                      const crane_config &config) {
  std::vector<btTransform> mountings;
  for (const SteelBody &piece : steel) {
    if (piece.body == nullptr || piece.body->getInvMass() != 0) {
      throw std::invalid_argument("steel[" + std::to_string(mountings.size()) +
                                  "] must be a body without mass");
    }
    require_member(config, piece.on);
    mountings.push_back(
        CraneFrame(config).member(piece.on, {}).inverseTimes(piece.body->getWorldTransform()));
  }
  return mountings;
}

const btRigidBody &checked_load(const btRigidBody &trolley, const btRigidBody &load,
                                const CraneOptions &options) {
  if (trolley.getInvMass() != 0) throw std::invalid_argument("the trolley must have no mass");
  require_hangable(load, "the load");
  if (options.driver.drive_lag > 0 && !options.drives) {
    throw std::invalid_argument("driver.drive_lag needs `drives` that lag");
  }
  return load;
}

crane_driver_config starting_at(crane_driver_config config, const btRigidBody &load) {
  if (to_vector(config.position).isZero()) store(load.getCenterOfMassPosition(), config.position);
  return config;
}

}  // namespace

struct CraneAction::State {
  State(const crane_config &given, btDynamicsWorld &its_world, btRigidBody &its_trolley,
        btRigidBody &load, CraneOptions its_options, JointMaker its_create_joint)
      : world(&its_world),
        trolley(&its_trolley),
        hook(&load),
        options(std::move(its_options)),
        create_joint(its_create_joint),
        config(config_for(given, checked_load(its_trolley, load, options))),
        planner(config),
        frame(config),
        mountings(mountings_of(options.steel, config)),
        mirror(planner.get(), its_world, config.up_axis,
               [this](const btCollisionObject &object) { return is_obstacle(object); }),
        driver(planner, starting_at(options.driver, load)),
        output(driver.update(0)),
        drive_position(std::to_array(output.drive_position)),
        rope(frame, drive_position, load.getCenterOfMassPosition()),
        told_damping(load.getLinearDamping()),
        trolley_basis(its_trolley.getWorldTransform().getBasis()),
        held_hook(load, slew_turn()) {}

  [[nodiscard]] bool is_obstacle(const btCollisionObject &object) const {
    return &object != trolley && &object != hook && &object != cargo &&
           object.hasContactResponse() &&
           std::ranges::count(options.steel, &object, &SteelBody::body) == 0 &&
           (!options.is_obstacle || options.is_obstacle(object));
  }
  [[nodiscard]] btRigidBody &hanging() const { return cargo != nullptr ? *cargo : *hook; }
  [[nodiscard]] double slew() const { return frame.kinematics().slew(rope.position()); }
  [[nodiscard]] btQuaternion slew_turn() const { return frame.turn(slew()); }

  void tie();
  void place_steel() const;
  void turn_load(double slew_speed);
  void carry_hook() const;
  void read_world();
  void drive(double tick);
  template <typename Work>
  void attempt(const Work &work);
  [[nodiscard]] bool is_idle();
  bool change_load(btRigidBody *next, const Payload &payload, double drop);

  btDynamicsWorld *world;
  btRigidBody *trolley;
  btRigidBody *hook;
  btRigidBody *cargo = nullptr;
  CraneOptions options;
  JointMaker create_joint;
  crane_config config;  // with the hook as its payload, and today's air
  Planner planner;
  CraneFrame frame;
  std::vector<btTransform> mountings;  // by options.steel
  WorldMirror mirror;
  Driver driver;
  crane_output output;
  DriveValues drive_position;  // on the driver's clock
  Rope rope;
  btScalar told_damping;
  btMatrix3x3 trolley_basis;  // at a slew of 0
  HeldBody held_hook;
  std::optional<HeldBody> held_cargo;
  double cargo_drop = 0;  // m from the hook down to the cargo
  std::shared_ptr<btTypedConstraint> joint;
  std::optional<double> lead;  // s by which the driver's clock is ahead of the world's
  std::string error;
  bool has_paused = false;  // for an error, so that it is not the user's pause
};

void CraneAction::State::tie() {
  auto next =
      create_joint(hanging(), [this](btScalar step) { return rope.advance(hanging(), step); });
  if (joint) world->removeConstraint(joint.get());
  joint = std::move(next);
  world->addConstraint(joint.get());
}

void CraneAction::State::place_steel() const {
  btTransform pose = trolley->getWorldTransform();
  const btVector3 level = btVector3(1, 1, 1) - frame.up();
  const btVector3 pivot = rope.pivot();
  pose.setOrigin(frame.kinematics().luffs() ? pivot
                                            : level * pivot + frame.up() * pose.getOrigin());
  if (frame.kinematics().slews()) pose.setBasis(btMatrix3x3(slew_turn()) * trolley_basis);
  move_kinematic(*trolley, pose);

  for (std::size_t i = 0; i < mountings.size(); ++i) {
    const SteelBody &piece = options.steel[i];
    if (piece.on == CRANE_ON_BASE) continue;
    move_kinematic(*piece.body, frame.member(piece.on, rope.position()) * mountings[i]);
  }
}

void CraneAction::State::turn_load(double slew_speed) {
  const btVector3 spin = static_cast<btScalar>(slew_speed) * frame.slew_axis();
  held_hook.turn(slew_turn(), spin);
  if (held_cargo) held_cargo->turn(slew_turn(), spin);
}

// A joint between a light hook and a heavy cargo would be far too soft in Bullet's solver.
void CraneAction::State::carry_hook() const {
  const btVector3 &end = cargo->getCenterOfMassPosition();
  btTransform pose = hook->getWorldTransform();
  pose.setOrigin(end + frame.to_units(cargo_drop) * (rope.pivot() - end).safeNormalize());
  hook->setWorldTransform(pose);
  hook->setInterpolationWorldTransform(pose);
  hook->setLinearVelocity(cargo->getLinearVelocity());
  hook->setInterpolationLinearVelocity(cargo->getLinearVelocity());
}

void CraneAction::State::read_world() {
  mirror.sync();
  if (hanging().getLinearDamping() == told_damping) return;
  const double damping = damping_of(hanging());
  planner.set_air(damping, config.wind_force);
  config.payload_damping = damping;
  told_damping = hanging().getLinearDamping();
}

// Bullet runs its actions at the end of a tick, so this is for the next, taken to be as long.
void CraneAction::State::drive(double tick) {
  constexpr double kLongestUpdate = 1;  // s; the driver takes no more
  const double ahead = lead.value_or(tick) - tick;
  const double step = std::clamp(tick - ahead, 0.0, kLongestUpdate);

  auto reading = make<crane_reading>();
  store(hanging().getCenterOfMassPosition() +
            static_cast<btScalar>(ahead) * hanging().getLinearVelocity(),
        reading.position);
  std::ranges::copy(drive_position, reading.drive_position);
  output = driver.update(step, options.feedback ? &reading : nullptr);
  lead = ahead + step;

  DriveValues speed = std::to_array(output.drive_speed);
  if (options.drives) {
    speed = options.drives(output, step);
    if (!std::isfinite(speed[0] + speed[1] + speed[2])) {
      throw std::invalid_argument("`drives` gave a speed that is not finite");
    }
    for (std::size_t i = 0; i < speed.size(); ++i) drive_position[i] += step * speed[i];
  } else {
    drive_position = std::to_array(output.drive_position);
  }
  rope.head_for(drive_position, speed, *lead);
  if (frame.kinematics().slews()) turn_load(speed[CRANE_SLEW]);
}

// Bullet is not written for exceptions.
template <typename Work>
void CraneAction::State::attempt(const Work &work) {
  try {
    work();
  } catch (const std::exception &failure) {
    if (error.empty()) error = failure.what();
  } catch (...) {
    if (error.empty()) error = "a callback threw";
  }
}

bool CraneAction::State::is_idle() {
  const crane_output now = driver.update(0);
  // A hook that has sunk into the crate which it is to take blocks the driver.
  return now.orders_left == 0 &&
         (now.state == CRANE_DRIVER_RESTING || now.state == CRANE_DRIVER_ARRIVED ||
          now.cause == CRANE_CAUSE_START);
}

// The driver and the bodies must change in the same instant, so the order cannot be left waiting.
bool CraneAction::State::change_load(btRigidBody *next, const Payload &payload, double drop) {
  btRigidBody *const last = std::exchange(cargo, next);
  try {
    // A cargo is no obstacle to itself. One that is put down becomes one in the next tick.
    if (next != nullptr) mirror.sync();
    driver.change_load(payload.mass, payload.size.data(), payload.radius, drop);
    const crane_output now = driver.update(0);
    if (now.orders_left > 0) {
      const std::string why = driver.message();
      driver.stop();
      if (now.state == CRANE_DRIVER_BLOCKED) throw Error(CRANE_INVALID_ARGUMENT, why);
      cargo = last;
      return false;
    }
    output = now;
  } catch (...) {
    cargo = last;
    throw;
  }

  btRigidBody &changed = next != nullptr ? *next : *last;
  hook->setIgnoreCollisionCheck(&changed, next != nullptr);
  held_cargo.reset();
  if (next != nullptr) held_cargo.emplace(*next, slew_turn());
  cargo_drop = drop;
  drive_position[CRANE_HOIST] += drop;
  rope.lengthen(drop);
  tie();
  return true;
}

CraneAction::CraneAction(const crane_config &config, btDynamicsWorld &world, btRigidBody &trolley,
                         btRigidBody &load, CraneOptions options, JointMaker create_joint)
    : state_(new State(config, world, trolley, load, std::move(options), create_joint)) {
  state_->place_steel();
  make_kinematic(trolley);
  for (const SteelBody &piece : state_->options.steel) {
    if (piece.on != CRANE_ON_BASE) make_kinematic(*piece.body);
  }
  state_->tie();
}

CraneAction::~CraneAction() {
  state_->world->removeAction(this);
  state_->world->removeConstraint(state_->joint.get());
  if (state_->cargo != nullptr) state_->hook->setIgnoreCollisionCheck(state_->cargo, false);
}

Driver &CraneAction::driver() { return state_->driver; }
Planner &CraneAction::planner() { return state_->planner; }
const crane_output &CraneAction::output() const { return state_->output; }
const std::string &CraneAction::error() const { return state_->error; }

btTransform CraneAction::member_pose(uint32_t on) const {
  require_member(state_->config, on);
  return state_->frame.member(on, state_->rope.position());
}

void CraneAction::set_wind(const btVector3 &force) {
  crane_config &config = state_->config;
  const std::array<double, 3> wind = to_vertex(force);
  if (std::ranges::equal(wind, config.wind_force)) return;
  state_->planner.set_air(config.payload_damping, wind.data());
  std::ranges::copy(wind, config.wind_force);
}

bool CraneAction::pick_up(btRigidBody &cargo) {
  State &state = *state_;
  require_hangable(cargo, "the cargo");
  if (&cargo == state.hook) throw std::invalid_argument("the hook cannot pick up itself");
  if (state.cargo != nullptr || !state.is_idle()) return false;

  Payload payload = payload_of(cargo, state.frame, state.slew());
  const btVector3 &centre = cargo.getCenterOfMassPosition();
  const btVector3 offset = state.hook->getCenterOfMassPosition() - centre;
  if (offset.dot(state.frame.up()) < 0) return false;
  for (std::size_t axis = 0; axis < 2; ++axis) {
    const double aside =
        state.frame.to_metres(std::abs(offset.dot(state.frame.payload_axes(state.slew())[axis])));
    if (aside > payload.size[axis] / 2 + payload.radius) return false;
    // The hook must pass wherever the cargo does.
    const double hook_width = state.config.payload_size[axis] + 2 * state.config.payload_radius;
    payload.size[axis] = std::max(payload.size[axis], hook_width - 2 * payload.radius);
  }
  const double drop =
      state.frame.to_metres(state.rope.pivot().distance(centre) - state.rope.length());
  return state.change_load(&cargo, payload, drop);
}

bool CraneAction::put_down() {
  State &state = *state_;
  if (state.cargo == nullptr || !state.is_idle()) return false;
  const crane_config &config = state.config;
  return state.change_load(
      nullptr, {config.payload_mass, std::to_array(config.payload_size), config.payload_radius},
      -state.cargo_drop);
}

void CraneAction::updateAction(btCollisionWorld * /*world*/, btScalar time_step) noexcept {
  State &state = *state_;
  state.error.clear();
  state.attempt([&] {
    state.place_steel();
    if (state.cargo != nullptr) state.carry_hook();
    state.read_world();
  });
  state.attempt([&] {
    // A plan could pass straight through what the planner has not been told of.
    if (!state.error.empty()) {
      state.has_paused |= (state.driver.update(0).flags & CRANE_OUTPUT_PAUSED) == 0;
      state.driver.pause();
    } else if (std::exchange(state.has_paused, false)) {
      state.driver.resume();
    }
    state.drive(time_step);
  });
}

void CraneAction::debugDraw(btIDebugDraw *drawer) {
  drawer->drawLine(state_->rope.pivot(), state_->hanging().getCenterOfMassPosition(), {1, 1, 1});
}

}  // namespace crane::bullet
