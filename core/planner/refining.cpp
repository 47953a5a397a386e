#include "planner/refining.hpp"

#include <algorithm>
#include <memory>

#include "refinement/refiner.hpp"

namespace crane_core {
namespace {

using Verdict = Incumbent::Verdict;

// A stage's result costs about its barrier, as a share, more than the optimum.
constexpr double kLastBarrier = 0.0005;
constexpr double kComparableBarrier = 0.007;
constexpr double kHardening = 5;
constexpr int kMostStepsPerStage = 15;
constexpr int kMostRepeats = 4;

Stage first_stage(GuideKind kind) {
  if (kind == GuideKind::kRough) return {0.03, 30};
  return kind == GuideKind::kNear ? Stage{0.02, 30} : Stage{0.003, 200};
}

// An end's motion, with the snap at which the drives accelerate least. One that is too weak to hold
// a swinging load has to give way.
Motion<double> coasting_drives(const Crane &crane, const FlatState &state) {
  constexpr double kShareOfForce = 0.9;
  const Signals<double> signals = signals_of(crane, motion_of(state));
  const double lead = (crane.rail_height - state.position().z()) / signals[kLift];
  Vec3 snap = Vec3::Zero();
  for (int axis = 0; axis < 2; ++axis) {
    const Drive &drive = crane.drives[axis];
    const double pull = crane.payload.mass * state.acceleration()[axis];
    const double share = std::max(
        kShareOfForce, std::abs(pull) / (drive.max_force + drive.mass * drive.max_acceleration));
    const double held = std::clamp(pull, -share * drive.max_force, share * drive.max_force);
    snap[axis] = ((held - pull) / drive.mass - signals[kAcceleration + axis]) / lead;
  }
  return motion_of(state, snap);
}

std::unique_ptr<Refiner> refiner_for(const Search &search, const Refinement &job) {
  const Crane &crane = search.system.crane();
  const Query &query = search.query;
  SplineEnds ends{coasting_drives(crane, job.start), std::nullopt};
  // Taking over the snap as well keeps the forces from jumping.
  if (job.start == query.start && !job.start.is_at_rest() && !query.ongoing.empty()) {
    ends.start = motion_of(job.start, query.ongoing.pieces()[0].snap(0));
  }
  if (job.target) ends.target = coasting_drives(crane, *job.target);
  const RefinementSettings settings{search.snap_weight, job.kind == GuideKind::kRefined ? 2.0 : 1.0,
                                    job.kind == GuideKind::kRough ? 0.7 : 0.3,
                                    job.recovers ? kRecoverableSignals : 0};
  return std::make_unique<Refiner>(search.system, ends, job.guide,
                                   job.clear_way.empty() ? job.guide : job.clear_way, settings);
}

struct Review {
  double cost;
  double excess;
  Verdict verdict = Verdict::kFaulty;
};

// Offers the refiner's spline, and tells the refiner what was wrong with it.
Review review(const Search &search, Refiner &refiner, Refinement &job, Incumbent &incumbent) {
  constexpr double kSmallExcess = 0.03;
  job.result = refiner.trajectory();
  Review review{job.result.cost(search.snap_weight), refiner.learn_margins(job.result)};
  if (review.excess <= kSmallExcess) job.cost = review.cost;

  // From rest to rest, going slower mends a small excess at once.
  const bool can_slow = job.start.is_at_rest() && job.target && job.target->is_at_rest();
  if (!(review.excess <= (can_slow ? kSmallExcess : 0))) return review;
  const double slowing = 1.2 * review.excess + 2e-5;
  review.verdict =
      incumbent.offer(review.excess > 0 ? job.result.time_scaled(1 + slowing) : job.result);
  job.is_certified = job.is_certified || review.verdict != Verdict::kFaulty;
  if (const std::optional<Fault> &fault = incumbent.last_fault()) refiner.avoid(*fault);
  return review;
}

bool is_finished(const Refinement &job, const Stage &stage, const Review &review, bool is_settled) {
  if (job.finish == Finish::kNone && review.verdict == Verdict::kTaken) return true;
  if (!is_settled) return false;
  if (review.cost > job.to_beat * (1 + 2.5 * stage.barrier)) return true;
  if (review.verdict == Verdict::kFaulty) return false;
  return job.finish == Finish::kEnoughToCompare
             ? stage.barrier <= kComparableBarrier
             : stage.barrier <= kLastBarrier && review.excess <= 1e-3;
}

}  // namespace

Task refine(Search &search, Refinement &job, Incumbent &incumbent) {
  const std::unique_ptr<Refiner> refiner = refiner_for(search, job);
  Stage stage = first_stage(job.kind);
  double last_excess = kInfinity;
  for (int repeats = 0; repeats <= kMostRepeats;) {
    co_await kPause;
    bool is_settled = false;
    for (int steps = 0; steps < kMostStepsPerStage && !is_settled; ++steps) {
      const double gain = refiner->step(stage);
      if (gain < 0) co_return;
      is_settled = gain < 0.8 * stage.barrier;
      co_await kPause;
    }
    const Review found = review(search, *refiner, job, incumbent);
    if (is_finished(job, stage, found, is_settled)) co_return;
    // A higher penalty has not helped, so this way is too narrow.
    if (!is_settled && found.excess > std::max(2e-3, 0.8 * last_excess) && !job.recovers) co_return;
    last_excess = found.excess > 0 ? found.excess : kInfinity;

    if (stage.barrier > kLastBarrier) {
      stage = {std::max(kLastBarrier, stage.barrier / kHardening), 4 * stage.penalty};
    } else {
      ++repeats;
      if (found.verdict == Verdict::kFaulty) stage.penalty *= 2;
    }
  }
}

}  // namespace crane_core
