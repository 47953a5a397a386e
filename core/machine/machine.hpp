// A crane with its load, as the rest of the core sees it: a flat system whose output is the
// payload's position. A kind of crane derives from MappedMachine, in a folder of its own.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "machine/batch.hpp"
#include "machine/spec.hpp"

namespace crane_core {

// Figures for sampling, scaling and first guesses. Those from `gravity` on are exact, since proofs
// and reports use them; and a recovery's deadline goes by the steady acceleration.
struct Ratings {
  // In drive space.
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

  // Whether drive space differs from the crane's frame. The payload's speeds and accelerations
  // along x and y are then only typical sizes.
  bool is_curved = false;
  bool is_endless = false;  // the first coordinate of drive space repeats with each turn
  Box drive_range = workspace;
};

// What each drive can keep up with the payload in one place, either way, in drive space.
struct DriveRates {
  Vec3 speed;
  Vec3 acceleration;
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
    CraneSpec data_sheet;
    Ratings ratings;
    std::vector<Signal> signals;  // one of them is of kind kLift
  };

  Machine(Description description, InstructionSet instructions);
  Machine(const Machine &) = delete;
  Machine &operator=(const Machine &) = delete;
  virtual ~Machine() = default;

  // As given, with the drives' whole limits.
  const CraneSpec &data_sheet() const { return data_sheet_; }

  // Each gives a machine that differs in that alone. The crane must be able to hold and move that
  // load in that air, which these do not check.
  std::shared_ptr<const Machine> with_payload(const Payload &payload) const;
  std::shared_ptr<const Machine> with_air(const Air &air) const;
  // Every speed limit is this share of the unscaled one, whatever the scale was before.
  std::shared_ptr<const Machine> with_speed_scale(double scale) const;
  // Likewise in the sector that holds a move from that position and slew, to that other slew. Null
  // if this machine's does; see CraneSpec::near_slew.
  virtual std::shared_ptr<const Machine> for_move(const Vec3 & /*from*/, double /*from_slew*/,
                                                  double /*to_slew*/) const {
    return nullptr;
  }
  // What tells this crane from another, whatever its load, air, reserve, speed scale and parts.
  virtual std::vector<double> figures() const = 0;

  // ---- Ratings, limits and bodies

  const Payload &payload() const { return data_sheet_.payload; }
  const Air &air() const { return data_sheet_.air; }
  double speed_scale() const { return data_sheet_.speed_scale; }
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
  std::span<const Body> parts() const { return bodies().subspan(kFirstPartBody); }
  BodySet all_bodies() const { return static_cast<BodySet>((uint64_t{1} << bodies_.size()) - 1); }
  // The parts on that member.
  BodySet bodies_on(Member member) const;
  // Those that must keep clear of obstacles.
  BodySet moving_parts() const { return moving_parts_; }

  // ---- The rope's pull per kilogram, which is the sum of these two

  // Against weight and wind.
  const Vec3 &rest_pull() const { return rest_pull_; }
  // Against inertia and drag.
  Vec3 motion_pull(const FlatState &state) const {
    return state.acceleration() + air().damping * state.velocity();
  }

  // ---- At rest, where wind makes the rope lean

  // How far the rope runs along x and y for each metre that it rises; z is 0.
  const Vec3 &lean() const { return lean_; }
  Vec3 rope_top_at_rest(const Vec3 &position) const;
  // The position itself if the payload can hang there, or else about the nearest where it can. In
  // wind, that is only a part of the workspace's box.
  virtual Vec3 nearest_rest(const Vec3 &position) const = 0;

  // ---- Drive space: where a resting payload is, in coordinates that one drive each can change
  //
  // They are the slew, the trolley or the luff, and the payload's height from the rope's top. A
  // gantry's are the payload's own x, y and z. drive_space.hpp builds on these.

  virtual Vec3 to_drive_space(const Vec3 &position) const { return position; }
  virtual Vec3 from_drive_space(const Vec3 &coordinates) const { return coordinates; }
  // Likewise with four derivatives. It is still the payload's motion, which the drives lead.
  virtual Motion<double> motion_to_drive_space(const Motion<double> &motion) const {
    return motion;
  }
  virtual Motion<double> motion_from_drive_space(const Motion<double> &motion) const {
    return motion;
  }
  virtual DriveRates rates_at(const Vec3 & /*position*/) const {
    return {top_speed(), steady_acceleration()};
  }

  // ---- The flatness map, at one instant

  virtual Signals<double> signals_at(const Motion<double> &motion) const = 0;
  // A slew is given to within whole turns; see SlewTrack.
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
  // Three coordinates in seconds, none of which can change by more than 1 per second. See
  // travel_time.
  virtual Vec3 travel_coordinates(const FlatState &state) const = 0;
  // No move within the limits can be quicker. Tighter than travel_time, and slower to compute.
  virtual double least_time(const FlatState &from, const FlatState &to) const = 0;
  // Whether the drives can follow this line of drive space within the workspace, at a useful speed.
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
  CraneSpec data_sheet_;
  Ratings ratings_;
  Vec3 rest_pull_;
  Vec3 lean_;
  std::vector<Signal> signals_;
  Limits limits_;
  SignalSet recoverable_;
  std::vector<Body> bodies_;
  BodySet moving_parts_;
  InstructionSet instructions_;
};

// The kind of machine that the data sheet describes.
std::shared_ptr<const Machine> make_machine(const CraneSpec &crane,
                                            InstructionSet instructions = best_instruction_set());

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
