#include "refinement/refiner.hpp"

#include <algorithm>
#include <utility>

#include "refinement/knots.hpp"
#include "refinement/monorail.hpp"

namespace crane_core {
namespace {

NewtonSystem::Freedom freedom_of(const Machine &machine, const SplineEnds &ends,
                                 const Shafts &shafts, const SplineBasis &basis) {
  NewtonSystem::Freedom freedom{!ends.target, ends.is_start_snap_free};
  freedom.moves = free_axes(machine);
  if (shafts[0]) freedom.first_sideways = basis.span_at(shafts[0]->time) + kControlsPerEnd;
  if (shafts[1]) freedom.end_sideways = basis.span_at(shafts[1]->time);
  return freedom;
}

// A move that recovers is within its limits as soon as a stop would be, and stays so.
double soft_end_of(const Problem &problem, const Trajectory &guide) {
  return problem.target() ? time_to_rest(problem.machine(), problem.start()) / guide.duration() : 1;
}

size_t gate_count(const Job &job) {
  return job.via.size() + (job.lift_column ? 1 : 0) + (job.set_down_column ? 1 : 0);
}

bool is_at_rest(const Motion<double> &end) {
  return std::ranges::all_of(
      end, [](const auto &axis) { return axis[1] == 0 && axis[2] == 0 && axis[3] == 0; });
}

std::vector<double> knots_of(const Machine &machine, const SplineEnds &ends,
                             const Trajectory &guide, const RefinementSettings &settings) {
  const auto &[first, last] = settings.shafts;
  const KnotRules rules{settings.detail, settings.widest_span,
                        gate_count(settings.job) + (first ? 1 : 0) + (last ? 1 : 0),
                        is_at_rest(ends.start) && ends.target && is_at_rest(*ends.target)};
  if (settings.subdivides)
    return subdivided_knots(machine, guide, span_count_for(machine, guide, rules));
  return with_knots_at(knots_for(machine, guide, rules), first ? first->time : 0,
                       last ? last->time : 1);
}

// The share of the duration that two short spans take at an end.
double end_spans_of(const SplineBasis &basis, const Trajectory &guide,
                    const RefinementSettings &settings) {
  return settings.subdivides ? guide.start_of(2) / guide.duration() / 2 : basis.knot(2);
}

// A resting end counts as near within this many times its two short spans. With less, a lift-off
// cuts into its support between collocation points; more stiffens the whole move.
constexpr double kNearEnd = 3;

}  // namespace

Refiner::Refiner(const Problem &problem, const SplineEnds &ends, const Trajectory &guide,
                 const Trajectory &clear_way, const RefinementSettings &settings)
    : machine_(problem.machine()),
      ends_(ends),
      shafts_(settings.shafts),
      most_scaling_(settings.holds_duration ? 0 : kInfinity),
      basis_(knots_of(machine_, ends, guide, settings)),
      freedom_(freedom_of(machine_, ends, shafts_, basis_)),
      collocation_(basis_, kNearEnd * end_spans_of(basis_, guide, settings),
                   ends.target.has_value(), machine_.instructions()),
      objective_(machine_, collocation_, problem.snap_weight(), guide, !ends.target),
      limits_(machine_, collocation_, guide.duration(), settings.recovery,
              soft_end_of(problem, guide)),
      escape_(settings.escape),
      contacts_(problem.clearance_rule(), collocation_, guide.duration()),
      system_(machine_.instructions()) {
  if (escape_) contacts_.ease_before(escape_->until / guide.duration(), escape_->easings);
  contacts_.confine_to(shafts_);
  if (settings.job.shapes_path())
    job_.emplace(machine_, basis_, collocation_, freedom_, settings.job, guide);
  if (settings.subdivides) {
    adopt(guide);
  } else {
    fit(guide, clear_way, settings.smoothing);
  }
}

void Refiner::adopt(const Trajectory &spline) {
  now_.shape = basis_.shape_of(spline);
  now_.drift.assign(basis_.point_count(), Vec3::Zero());
  read(now_);
  trial_.shape = now_.shape;
  trial_.drift = now_.drift;
  contacts_.gather(now_.poses, now_.poses);
}

void Refiner::read(Iterate &iterate) const {
  SplineShape &shape = iterate.shape;
  for (int i = 0; i < basis_.point_count(); ++i) {
    if (freedom_.first_sideways <= i && i < freedom_.end_sideways) continue;
    const Shaft &shaft = *shafts_[i < freedom_.first_sideways ? 0 : 1];
    shape.points[i].head<2>() = (shaft.foot - shape.origin).head<2>();
  }
  basis_.pin(ends_, iterate.shape, iterate.drift);
  collocation_.read(machine_, iterate.shape, iterate.readings);
  read_poses(iterate.readings, iterate.poses);
}

void Refiner::move_trial(double share) {
  for (size_t i = 0; i < step_.points.size(); ++i) {
    trial_.shape.points[i] =
        now_.shape.points[i] + share * with_tied_axes(machine_, step_.points[i]);
  }
  trial_.shape.duration = now_.shape.duration * (1 + share * step_.time_scaling);
  // In swing times. With less the kink is only moved, and with more the start's polynomial runs
  // wild.
  constexpr double kCarried = 2.5;
  basis_.carry(ends_, now_.shape, kCarried * machine_.swing_time(now_.shape.origin), trial_.shape);
  if (job_) {
    basis_.pin(ends_, trial_.shape, trial_.drift);
    job_->gates().thread(trial_.shape);
  }
  read(trial_);
}

// Least squares, with snap weighed in to round the guide's corners.
void Refiner::fit(const Trajectory &guide, const Trajectory &clear_way, double smoothing) {
  const double duration = guide.duration();
  now_.shape = {guide.position(0), std::vector<Vec3>(basis_.point_count(), Vec3::Zero()), duration};
  now_.drift.assign(basis_.point_count(), Vec3::Zero());
  read(now_);
  trial_.shape = now_.shape;
  trial_.drift = now_.drift;

  std::vector<Pose> clear_poses(collocation_.count());
  system_.reset(basis_.point_count());
  MotionModel model{};
  for (int group = 0; group < collocation_.group_count(); ++group) {
    for (int lane = 0; lane < kLanes; ++lane) {
      const int point = point_at({group, lane});
      const Vec3 wanted = guide.position(collocation_.time(point) * duration);
      const Vec3 clear = clear_way.position(collocation_.time(point) * clear_way.duration());
      clear_poses[point] = resting_pose(machine_, clear);
      // Span 2 is the first of ordinary width.
      const double width = std::max(basis_.width(point / kPointsPerSpan), basis_.width(2));
      const double share = collocation_.group(group).share[lane];
      const double stiffness = share * square(square(square(smoothing * width * duration)));
      for (int axis = 0; axis < 3; ++axis) {
        const auto &motion = now_.readings[group].motion[axis];
        model.gradient[axis][0][lane] = share * (motion[0][lane] - wanted[axis]);
        model.blocks[axis][0][0][lane] = share;
        model.gradient[axis][4][lane] = stiffness * motion[4][lane];
        model.blocks[axis][4][4][lane] = stiffness;
      }
    }
    collocation_.add_uncoupled_model(group, model, duration, system_);
  }
  if (!system_.solve(freedom_, 0, step_)) return;
  move_trial(1);
  std::swap(now_, trial_);
  contacts_.gather(clear_poses, now_.poses);
}

void Refiner::avoid(const Fault &fault) {
  if (fault.kind == Fault::Kind::kHit) contacts_.widen_at(fault.time / now_.shape.duration);
  if (fault.kind == Fault::Kind::kJob && job_) job_->widen_at(fault.time / now_.shape.duration);
  if (fault.kind == Fault::Kind::kLimit) {
    limits_.keep_more_spare();
    last_merit_.reset();
  }
}

double Refiner::merit(const Stage &stage, const Iterate &iterate) const {
  return objective_.merit(iterate.readings, iterate.shape.duration) +
         limits_.merit(stage, iterate.readings);
}

// The model knows no curvature in the duration. Where that cuts a step short, it would cut short
// the shape's part too, and a small excess could stay for good.
void Refiner::adapt_trust(double share) {
  // Of the Newton step. Longer ones are cut short by the barriers as often as by the duration.
  constexpr double kShortStep = 0.13;
  constexpr double kGrowth = 4;  // with less, a long way to go takes many more steps
  constexpr double kLeastScaling = 1e-3;
  if (most_scaling_ == 0) return;
  const double taken = share * std::abs(step_.time_scaling);
  most_scaling_ = std::max(kLeastScaling, kGrowth * (share < kShortStep ? taken : most_scaling_));
}

// A trial mostly fails by crossing a limit or a plane, and the best step then ends just before
// that.
double Refiner::backtracking_factor(const Stage &stage) const {
  constexpr double kToBoundary = 0.95;  // nearer, and that row would hold up the next step
  constexpr double kMostFactor = 0.9;   // above this, something else is at fault
  constexpr double kLeastFactor = 0.4;  // less would let one row that can give way stop all others
  const double factor = kToBoundary / std::max(limits_.overrun(stage, trial_.readings),
                                               contacts_.overrun(stage, now_.poses, trial_.poses));
  return factor < kMostFactor ? std::max(factor, kLeastFactor) : 0.5;
}

bool Refiner::breaks_limits() const {
  const Limits &limits = machine_.limits();
  Lanes worst{};
  for (const Readings &readings : now_.readings) {
    for (int signal = 0; signal < limits.count; ++signal) {
      CRANE_EACH_LANE worst[lane] =
          greater(worst[lane], limits.excess(signal, readings.signals[signal][lane]));
    }
  }
  return std::ranges::max(worst) > 0;
}

double Refiner::step(const Stage &stage) {
  const double duration = now_.shape.duration;
  // After a very short step, extrapolating to the whole one would amplify rounding.
  constexpr double kMostExtrapolation = 10;
  const double extrapolation = std::min(1 / last_share_, kMostExtrapolation);
  contacts_.follow(now_.poses, duration);
  if (job_) job_->follow(stage, now_.shape);
  system_.reset(basis_.point_count());
  for (int group = 0; group < collocation_.group_count(); ++group) {
    const Readings &readings = now_.readings[group];
    SignalModel signals{};
    limits_.linearise(stage, group, readings, extrapolation, signals);
    objective_.linearise(group, readings, duration, signals);
    MotionModel model;
    machine_.pull_back(readings, signals, model);
    objective_.linearise(group, readings, duration, model, system_);
    contacts_.linearise(stage, group, readings, now_.poses, extrapolation, model);
    if (job_) job_->linearise(stage, group, readings, extrapolation, model);
    fold_tied_axes(machine_, model);
    collocation_.add_model(group, model, readings, duration, now_.drift, system_);
  }
  if (job_) job_->linearise_gates(stage, now_.shape, now_.drift, extrapolation, system_);
  if (!system_.solve(freedom_, most_scaling_, step_)) return -1;

  // A backtracking line search. The model is poor for a larger change of the duration than this.
  constexpr double kMostTimeScaling = 0.3;
  // Share of the Newton step. Shorter ones gain nothing, and each halving costs an evaluation.
  constexpr double kLeastStep = 1e-4;
  // Armijo's rule: the share of the predicted gain that a step must bring.
  constexpr double kSufficientGain = 0.01;
  if (!last_merit_ || stage != last_stage_) last_merit_ = merit(stage, now_);
  last_stage_ = stage;
  const double before = *last_merit_ + job_merit(stage, now_);
  double contacts_before = contacts_.merit(stage, now_.poses, false);
  for (double share = std::min(1.0, kMostTimeScaling / std::abs(step_.time_scaling));
       share > kLeastStep; share *= backtracking_factor(stage)) {
    move_trial(share);
    const double after = merit(stage, trial_);
    const double allowed =
        before - kSufficientGain * share * step_.gain - after - job_merit(stage, trial_);
    if (!(contacts_.merit(stage, trial_.poses, true) - contacts_before <= allowed)) continue;
    // Only a step that is otherwise good is worth a look for new obstacles.
    if (contacts_.gather(now_.poses, trial_.poses)) {
      contacts_before = contacts_.merit(stage, now_.poses, false);
      if (!(contacts_.merit(stage, trial_.poses, true) - contacts_before <= allowed)) continue;
    }
    std::swap(now_, trial_);
    last_share_ = share;
    last_merit_ = after;
    adapt_trust(share);
    return step_.gain + step_.withheld_gain;
  }
  last_share_ = 1;
  adapt_trust(0);
  return 0;
}

}  // namespace crane_core
