// A crane with its load, as the rest of the core sees it: a flat system whose output is the
// payload's position. A kind of crane derives from MappedMachine, in a folder of its own.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "machine/air.hpp"
#include "machine/batch.hpp"

namespace crane_core {

// Figures for sampling, scaling and first guesses. Those from `gravity` on are exact, since proofs
// and reports use them; and a recovery's deadline goes by the steady acceleration.
struct Ratings {
  struct Drive {
    double top_speed;
    double travel;
  };

  Box workspace;             // around everywhere that the payload can hang at rest
  Vec3 top_speed;            // m/s of the payload along each axis
  Vec3 steady_acceleration;  // m/s^2 that it can keep up along each axis, either way
  Box braking;               // likewise as it slows down, with its sign; air may make that more
  std::array<Drive, 3> drives;
  double gravity;
  double max_slope;  // the tangent of the sway limit
  double longest_rope;
  double least_drop;        // from the rope's top to the payload's centre, while the limits hold
  double length_tolerance;  // distances this small count as rounding
};

// The crane's 10 states. Sway is the rope's lean along x, then along y: beta, then alpha.
struct CraneState {
  Vec3 drive_position = Vec3::Zero();
  Vec3 drive_speed = Vec3::Zero();
  std::array<double, 2> sway{};
  std::array<double, 2> sway_rate{};
};

struct CraneSample {
  CraneState state;
  Vec3 drive_acceleration;
  Vec3 drive_force;
  double tension;
  Vec3 rope_top;
};

// A machine never changes, so any number of threads may use it. Only the calls that return a
// string, a vector or a machine allocate.
class Machine {
 public:
  struct Description {
    Payload payload;
    Ratings ratings;
    std::vector<Signal> signals;  // one of them is of kind kLift
    std::vector<Body> steel;      // its bodies besides payload and rope
    int anchor_count;
    Air air{};
    double speed_scale = 1;
  };

  Machine(Description description, InstructionSet instructions);
  Machine(const Machine &) = delete;
  Machine &operator=(const Machine &) = delete;
  virtual ~Machine() = default;

  // Each gives a machine that differs in that alone. The crane must be able to hold and move that
  // load in that air, which these do not check.
  virtual std::shared_ptr<const Machine> with_payload(const Payload &payload) const = 0;
  virtual std::shared_ptr<const Machine> with_air(const Air &air) const = 0;
  // Every speed limit is this share of the unscaled one, whatever the scale was before.
  virtual std::shared_ptr<const Machine> with_speed_scale(double scale) const = 0;
  // What tells this crane from another, whatever its load, air, reserve and speed scale.
  virtual std::vector<double> figures() const = 0;

  // ---- Ratings, limits and bodies

  const Payload &payload() const { return payload_; }
  const Air &air() const { return air_; }
  double speed_scale() const { return speed_scale_; }
  const Ratings &ratings() const { return ratings_; }
  const Box &workspace() const { return ratings_.workspace; }
  const Vec3 &top_speed() const { return ratings_.top_speed; }
  const Vec3 &steady_acceleration() const { return ratings_.steady_acceleration; }
  double length_tolerance() const { return ratings_.length_tolerance; }
  // How far a host's own rounding may put a resting load inside its support, or out of reach.
  // An end is moved by this much, so it must stay below the jump that a certificate forgives.
  double slop() const { return 200 * length_tolerance(); }
  // What a body without width is given. It must exceed the one tolerance that a proof forgives.
  double least_half_width() const { return 4 * length_tolerance(); }
  InstructionSet instructions() const { return instructions_; }

  std::span<const Signal> signals() const { return signals_; }
  const Limits &limits() const { return limits_; }
  SignalSet signals_of_kind(Signal::Kind kind) const;
  // Speed and sway: a start may be beyond these, and a plan then brings it back.
  SignalSet recoverable_signals() const { return recoverable_; }

  std::span<const Body> bodies() const { return bodies_; }
  BodySet all_bodies() const { return (1U << bodies_.size()) - 1; }
  int anchor_count() const { return anchor_count_; }

  // ---- The rope's pull per kilogram, which is the sum of these two

  // Against weight and wind.
  const Vec3 &rest_pull() const { return rest_pull_; }
  // Against inertia and drag.
  Vec3 motion_pull(const FlatState &state) const {
    return state.acceleration() + air_.damping * state.velocity();
  }

  // ---- At rest, where wind makes the rope lean

  // How far the rope runs along x and y for each metre that it rises; z is 0.
  const Vec3 &lean() const { return lean_; }
  Vec3 rope_top_at_rest(const Vec3 &position) const;
  // The position itself if the payload can hang there, or else about the nearest where it can. In
  // wind, that is only a part of the workspace's box.
  virtual Vec3 nearest_rest(const Vec3 &position) const = 0;

  // ---- The flatness map, at one instant

  virtual Signals<double> signals_at(const Motion<double> &motion) const = 0;
  virtual CraneSample sample_at(const Motion<double> &motion) const = 0;
  // The inverse. The 10 states leave the payload's vertical acceleration and jerk open.
  virtual FlatState flat_state_of(const CraneState &state, double vertical_acceleration,
                                  double vertical_jerk) const = 0;

  // ---- The flatness map, in batches

  // Fills in signals and anchors from the motion.
  virtual void read(std::span<Readings> batches) const = 0;
  // The greatest Limits::excess at each of these times.
  virtual Lanes worst_excess(const Piece &piece, const Lanes &times) const = 0;
  // Each signal's greatest Limits::excess over all these times.
  virtual Signals<double> peak_excess(const Piece &piece, std::span<const Lanes> times) const = 0;
  // On kLanes intervals of that width, one after another from `from`.
  virtual LimitEnclosure enclose_signals(const Piece &piece, double from, double width,
                                         const Limits &limits) const = 0;
  // Given the Bernstein control points of the payload's position and motion_pull, writes as many
  // for each anchor from kRopeTop on. At every instant the anchor is within its `slack`, along each
  // axis, of the curve that they define. The slack is infinite where nothing can be said.
  virtual void enclose_anchors(std::span<const Vec3> position, std::span<const Vec3> pull,
                               Vec3 *control_points, Vec3 *slack) const = 0;

  // ---- Its derivatives

  // Sets the whole model, by the chain rule and without the map's own curvature.
  virtual void pull_back(const Readings &readings, const SignalModel &signals,
                         MotionModel &model) const = 0;
  // Of direction . anchor, by the payload's position and by its motion_pull.
  virtual std::array<Vec3, 2> anchor_gradient(int anchor, const Vec3 &direction,
                                              const Readings &readings, int lane) const = 0;

  // ---- For search and refinement

  // The reciprocal of the pendulum's angular frequency with the payload there.
  virtual double swing_time(const Vec3 &position) const = 0;
  // Three coordinates in seconds, none of which can change by more than 1 per second.
  virtual Vec3 travel_coordinates(const FlatState &state) const = 0;
  // No move within the limits can be quicker. Tighter than travel_time, and slower to compute.
  virtual double least_time(const FlatState &from, const FlatState &to) const = 0;
  // Whether the drives can follow this straight line within the workspace, at a useful speed.
  virtual bool can_travel(const Vec3 &from, const Vec3 &to) const = 0;
  // The snap at which the drives accelerate least, within their forces.
  virtual Vec3 coasting_snap(const FlatState &state) const = 0;

  // ---- For starts and targets

  // The shortest step of the payload that brings each drive within its range.
  virtual Vec3 step_within_reach(const FlatState &state) const = 0;
  // For each recoverable signal, the size that this start explains: its limit, or more if the
  // start is faster or swings harder.
  virtual Signals<double> explained_peaks(const FlatState &start) const = 0;
  // Why the crane cannot be in this state, as a predicate such as "is out of reach: ...". Of the
  // limits, only `binding` ones count. It adds `origin` to the positions that it names.
  virtual std::optional<std::string> objection_to(const FlatState &state, SignalSet binding,
                                                  const Vec3 &origin) const = 0;

 private:
  Payload payload_;
  Air air_;
  double speed_scale_;
  Ratings ratings_;
  Vec3 rest_pull_;
  Vec3 lean_;
  std::vector<Signal> signals_;
  Limits limits_;
  SignalSet recoverable_;
  std::vector<Body> bodies_;
  int anchor_count_;
  InstructionSet instructions_;
};

// A lower bound on a move's duration, from the travel coordinates of its ends.
inline double travel_time(const Vec3 &from_coordinates, const Vec3 &to_coordinates) {
  return (to_coordinates - from_coordinates).cwiseAbs().maxCoeff();
}

// The time in which the slowest drive covers this step at top speed.
inline double drive_time(const Machine &machine, const Vec3 &step) {
  return step.cwiseAbs().cwiseQuotient(machine.top_speed()).maxCoeff();
}

// The amplitude of the payload's acceleration, were the drives to keep their speed.
Vec3 swing_of(const Machine &machine, const FlatState &state);
// The most that the rope's pull would then reach along x and y; z is 0.
Vec3 peak_pull_of(const Machine &machine, const FlatState &state);

// A state in the coordinates in which the resting rope is upright, so that the hoist alone moves
// the payload along z. They agree with the true ones at the state's own height.
FlatState upright(const Machine &machine, FlatState state);

// The state in which drives and rope are as they were `before` the air or the load changed. It is
// the payload's acceleration that jumps then, since the drives cannot.
FlatState carried_over(const Machine &before, const Machine &after, const FlatState &state);

}  // namespace crane_core
