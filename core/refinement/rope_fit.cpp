#include "refinement/rope_fit.hpp"

#include <algorithm>
#include <cmath>

#include "refinement/collocation.hpp"
#include "refinement/monorail.hpp"
#include "trajectory/superposition.hpp"

namespace crane_core {
namespace {

// Each weight is one over the square of a room: a change that would matter.
// In units of a signal's scale, for one at its limit and one far from it. Nearer together, a plan
// that rides a limit would pass it; farther apart, the other signals would take up too much.
constexpr double kRoomAtLimit = 0.002;
constexpr double kAmpleRoom = 0.1;
constexpr double kAmpleRoomOfSpeed = 0.005;  // with more, a steady jog would be seen to waver
// Of the play. With more the length gives way to the other signals, and with less they to it.
constexpr double kRoomOfLength = 0.3;
// In swing times: a ripple of the length counts for more if it is quicker than this. With more,
// the other drives would ripple in its place.
constexpr double kQuickRipple = 0.05;
// Share of the length. Ripples are measured by at least this play, or they would swamp the rest.
constexpr double kPlayForRipples = 1e-4;
// In gravities per swing time squared. In wind, a quick ramp of force could otherwise cost any
// snap.
constexpr double kRoomOfSnap = 3;
// Seconds of cost in each second, for the same. With less, the length gives way to save snap.
constexpr double kRoomOfCost = 0.5;

class RopeFit {
 public:
  RopeFit(const Problem &problem, const FixedRope &rope, const Trajectory &sketch,
          const RopeKnots &knots, double firmness)
      : machine_(problem.machine()),
        rope_(rope),
        sketch_(sketch),
        swing_time_(machine_.swing_time(sketch.position(0))),
        snap_weight_(problem.snap_weight() / square(square(firmness))),
        basis_(knots.shares()),
        collocation_(basis_, 0, true, machine_.instructions()),
        shape_{Vec3::Zero(), std::vector<Vec3>(basis_.point_count(), Vec3::Zero()),
               sketch.duration()},
        readings_(collocation_.group_count()),
        weights_(collocation_.group_count()) {
    for (int point = 0; point < collocation_.count(); ++point) {
      const auto [group, lane] = place_of(point);
      const Motion<double> motion = sketch.held_motion(time_of(point));
      for (int i = 0; i < kCoordinates; ++i) {
        readings_[group].motion[i / 5][i % 5][lane] = motion[i / 5][i % 5];
      }
    }
    machine_.read(readings_);
    aims_ = readings_;
    aim_hoist(firmness);
    weigh_hoist(firmness);
    weigh_other_drives();
  }

  Trajectory run(std::span<const double> pinned) {
    // One or two do, unless the knots are too few.
    constexpr int kMostSteps = 4;
    // Of the play: a length this near to its aim will do, and one that changed so little is stuck.
    constexpr double kNearEnough = 0.5;
    constexpr double kStuck = 0.1;
    for (int steps = 0; steps < kMostSteps; ++steps) {
      if (!step(pinned)) return {};
      std::swap(readings_, before_);
      read();
      if (length_apart(aims_) <= kNearEnough * rope_.play ||
          length_apart(before_) <= kStuck * rope_.play)
        break;
    }
    return superposed(sketch_, basis_.trajectory(shape_));
  }

 private:
  double time_of(int point) const { return collocation_.time(point) * shape_.duration; }

  // The length goes smoothly between the middle of the range and each end, which may lie at its
  // very edge. A fourth root of the play gives that the same gentle snap for any play.
  void aim_hoist(double firmness) {
    // In swing times. Less costs snap, and with more the fit's error takes the length over the
    // edge.
    constexpr double kFade = 12;
    constexpr double kPeakOverMeanSpeed = 3;  // of one piece from rest to rest, with some to spare
    const int length = rope_.length[0];
    const int speed = rope_.length[1];
    const int acceleration = rope_.length[2];
    const double duration = shape_.duration;
    constexpr double kFadingCost = 0.02;  // in swing times; too little to notice
    // One piece from rest to rest costs this times snap_weight * way^2 / time^7.
    constexpr double kEffortOfPiece = 50400;
    const double cheap = std::pow(
        kEffortOfPiece * snap_weight_ * square(rope_.play) / (kFadingCost * swing_time_), 1.0 / 7);
    const double fade = std::min(
        duration / 2, cheap +
                          kFade / std::sqrt(firmness) * swing_time_ *
                              std::sqrt(std::sqrt(rope_.play / rope_.middle)) +
                          kPeakOverMeanSpeed * rope_.play * machine_.limits().inverse_scale[speed]);
    const auto leaving = [&](double time) {
      const double off = machine_.signals_at(sketch_.held_motion(time))[length] - rope_.middle;
      return Piece::between(FlatState::at_rest({off, 0, 0}), {}, fade);
    };
    const std::array<Piece, 2> ends = {leaving(0), leaving(duration)};
    for (int point = 0; point < collocation_.count(); ++point) {
      const auto [group, lane] = place_of(point);
      const bool is_late = time_of(point) > duration / 2;
      const double from_end = is_late ? duration - time_of(point) : time_of(point);
      const auto off =
          from_end < fade ? ends[is_late ? 1 : 0].motion(from_end)[0] : std::array<double, 5>{};
      aims_[group].signals[length][lane] = rope_.middle + off[0];
      aims_[group].signals[speed][lane] = is_late ? -off[1] : off[1];
      aims_[group].signals[acceleration][lane] = off[2];
    }
  }

  void weigh_hoist(double firmness) {
    double room = kRoomOfLength * rope_.play / firmness;
    for (const int index : rope_.length) {
      const double ample = kAmpleRoom / machine_.limits().inverse_scale[index];
      for (Signals<Lanes> &weights : weights_)
        weights[index].fill(1 / square(std::min(room, ample)));
      room = std::max(room, kRoomOfLength * kPlayForRipples * rope_.middle) /
             (kQuickRipple * swing_time_);
    }
    // Near an end at the edge of the range, the aim leaves less room. This keeps the weight finite.
    constexpr double kLeastShare = 1e-3;
    const int length = rope_.length[0];
    for (size_t group = 0; group < aims_.size(); ++group) {
      CRANE_EACH_LANE {
        const double share =
            1 - std::abs(aims_[group].signals[length][lane] - rope_.middle) / rope_.play;
        weights_[group][length][lane] /= square(greater(share, kLeastShare));
      }
    }
  }

  void weigh_other_drives() {
    const Limits &limits = machine_.limits();
    for (int index = 0; index < limits.count; ++index) {
      const Signal &signal = machine_.signals()[index];
      if (signal.is_idle || contains(rope_.hoist, index)) continue;
      const double scale = signal.kind == Signal::Kind::kTravel
                               ? machine_.ratings().drives[signal.drive].top_speed * swing_time_
                               : signal.scale;
      const double ample = signal.kind == Signal::Kind::kSpeed ? kAmpleRoomOfSpeed : kAmpleRoom;
      for (size_t group = 0; group < aims_.size(); ++group) {
        CRANE_EACH_LANE {
          const double room =
              std::abs(limits.excess(index, aims_[group].signals[index][lane])) * signal.scale;
          weights_[group][index][lane] =
              1 / square(kRoomAtLimit * scale + lesser(room, ample * scale));
        }
      }
    }
  }

  void linearise(int group, MotionModel &model) const {
    const Readings &now = readings_[group];
    const Readings &aim = aims_[group];
    SignalModel signals{{}, weights_[group]};
    for (int i = 0; i < machine_.limits().count; ++i) {
      CRANE_EACH_LANE {
        signals.slope[i][lane] =
            signals.stiffness[i][lane] * (now.signals[i][lane] - aim.signals[i][lane]);
      }
    }
    machine_.pull_back(now, signals, model);
    const double weight = square(square(swing_time_) / (kRoomOfSnap * machine_.ratings().gravity)) +
                          snap_weight_ / 2 / kRoomOfCost;
    for (int axis = 0; axis < 3; ++axis) {
      CRANE_EACH_LANE {
        model.gradient[axis][4][lane] +=
            weight * (now.motion[axis][4][lane] - aim.motion[axis][4][lane]);
        model.blocks[axis][4][4][lane] += weight;
      }
    }
    fold_tied_axes(machine_, model);
  }

  void pin(double time, int order) {
    const double unit = order == 0 ? 1 : swing_time_ / shape_.duration;
    const double weight = square(unit / (machine_.slop() / 10));
    const SplineBasis::Weights basis = basis_.weights_at(time / shape_.duration, order);
    const Vec3 offset = basis.sum(shape_.points);
    for (int k = 0; k < NewtonSystem::kBand; ++k) {
      NewtonSystem::Column &column = system_.column(3 * basis.span + k);
      column.gradient += weight * basis.values[k / 3] * offset[k % 3];
      for (int later = k; later < NewtonSystem::kBand; later += 3) {
        column.band[later - k] += weight * basis.values[k / 3] * basis.values[later / 3];
      }
    }
  }

  bool step(std::span<const double> pinned) {
    const std::vector<Vec3> no_drift(shape_.points.size(), Vec3::Zero());
    system_.reset(basis_.point_count());
    for (int group = 0; group < collocation_.group_count(); ++group) {
      MotionModel model;
      linearise(group, model);
      collocation_.add_model(group, model, readings_[group], shape_.duration, no_drift, system_);
    }
    for (const double time : pinned) {
      // The velocity too, or a path that touches the travel height there would cross it.
      for (const int order : {0, 1}) pin(time, order);
    }
    NewtonSystem::Step newton;
    if (!system_.solve({.moves = free_axes(machine_)}, 0, newton)) return false;
    for (size_t i = 0; i < newton.points.size(); ++i) {
      shape_.points[i] += with_tied_axes(machine_, newton.points[i]);
    }
    return true;
  }

  void read() {
    collocation_.read(machine_, shape_, readings_);
    for (size_t group = 0; group < aims_.size(); ++group) {
      for (int i = 0; i < kCoordinates; ++i) {
        Lanes &sum = readings_[group].motion[i / 5][i % 5];
        CRANE_EACH_LANE sum[lane] += aims_[group].motion[i / 5][i % 5][lane];
      }
    }
    machine_.read(readings_);
  }

  // The most by which the length differs from that of the others.
  double length_apart(const std::vector<Readings> &others) const {
    double most = 0;
    for (size_t group = 0; group < others.size(); ++group) {
      for (int lane = 0; lane < kLanes; ++lane) {
        most = std::max(most, std::abs(readings_[group].signals[rope_.length[0]][lane] -
                                       others[group].signals[rope_.length[0]][lane]));
      }
    }
    return most;
  }

  const Machine &machine_;
  const FixedRope &rope_;
  const Trajectory &sketch_;
  double swing_time_;
  double snap_weight_;  // the cost's, or less if the length must be held more firmly
  SplineBasis basis_;
  Collocation collocation_;
  SplineShape shape_;  // of the spline that is added
  NewtonSystem system_;
  std::vector<Readings> readings_;  // of the sum
  std::vector<Readings> before_;    // likewise, before the last step
  std::vector<Readings> aims_;      // with the sketch's motion
  std::vector<Signals<Lanes>> weights_;
};

}  // namespace

Trajectory fit_to_rope(const Problem &problem, const FixedRope &rope, const Trajectory &sketch,
                       const RopeKnots &knots, std::span<const double> pinned, double firmness) {
  return RopeFit(problem, rope, sketch, knots, firmness).run(pinned);
}

}  // namespace crane_core
