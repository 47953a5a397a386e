#include "planner/refining.hpp"

#include <algorithm>
#include <memory>

#include "machine/fixed_rope.hpp"
#include "refinement/knots.hpp"
#include "refinement/refiner.hpp"

namespace crane_core {
namespace {

// Barrier weights. A stage's result costs about that share more than the optimum.
constexpr double kLastBarrier = 0.0005;       // a lower one gains less than the spline's own error
constexpr double kComparableBarrier = 0.007;  // a higher one would rank routes wrongly
// From one stage to the next the barrier weight falls by this factor. A larger one needs more steps
// in each stage, and a smaller one more stages.
constexpr double kBarrierFall = 5;
// The penalty weight rises by the first factor, or by the second while it is too low to keep the
// spline within bounds. One that is higher than needed cuts every step short.
constexpr double kPenaltyRise = 2;
constexpr double kSteepPenaltyRise = 4;
// A stage has settled once a step promises less than this many times its barrier weight.
constexpr double kSettledGain = 1.5;
// Likewise for a fine spline under rules, whose gates go on sliding for many small steps.
constexpr double kSettledGainOfGates = 0.005;
// Past these a refinement seldom still succeeds, and other routes are kept waiting.
constexpr int kMostStepsPerStage = 15;
constexpr int kMostRepeatsOfLastStage = 4;
// In units of a signal's scale. Up to this, slowing down mends an excess at a comparable cost.
constexpr double kSmallExcess = 0.03;
// Likewise. The last stage repeats until the excess is below this, which costs about that share.
constexpr double kFinalExcess = 1e-3;

// The better the guide, the less a first stage should pull it away from its limits.
Stage first_stage(GuideKind kind) {
  constexpr Stage kFromRough{.barrier = 0.025, .penalty = 30};
  constexpr Stage kFromNear{.barrier = 0.02, .penalty = 30};
  constexpr Stage kFromRefined{.barrier = 0.0025, .penalty = 50};
  if (kind == GuideKind::kRough) return kFromRough;
  return kind == GuideKind::kNear ? kFromNear : kFromRefined;
}

// Refinement would use all that an escape allows to cut corners, so it is shown less.
std::optional<Escape> escape_to_aim_for(const Query &query, bool needs_whole) {
  // Shares of the start's gap. A stop gains nothing from what it does not need.
  constexpr double kSparingShare = 0.95;
  constexpr double kLeastShare = 0.52;
  const double share = query.target() && !needs_whole ? kSparingShare : kLeastShare;
  std::optional<Escape> escape = query.problem.exemptions().escape;
  if (!escape || escape->until <= query.lead_in.duration()) return std::nullopt;
  escape->until -= query.lead_in.duration();
  for (Easing &easing : escape->easings) {
    if (easing.place != EasedPlace::kEscape || easing.gap <= 0) continue;
    easing.gap *= share / kEscapeShare;
  }
  if (!query.target()) {
    escape->until = kInfinity;
  } else if (!needs_whole) {
    escape->until = std::min(escape->until, time_to_rest(query.machine(), query.start));
  } else {
    // The deadline is kept as a share of the duration, which may yet grow.
    escape->until *= kSparingShare;
  }
  return escape;
}

SplineEnds ends_of(const Query &query, const RefinementJob &job) {
  const Machine &machine = query.machine();
  const auto coasting = [&](const FlatState &end) {
    return motion_of(end, machine.coasting_snap(end));
  };
  SplineEnds ends{coasting(query.start), std::nullopt};
  // Taking over the snap as well keeps the forces from jumping.
  if (!query.start.is_at_rest() && !query.ongoing.empty()) {
    ends.start = motion_of(query.start, query.ongoing.pieces()[0].snap(0));
  }
  if (const std::optional<FlatState> &target = query.target()) {
    ends.target = job.target_snap ? motion_of(*target, *job.target_snap) : coasting(*target);
  }
  ends.is_start_snap_free = job.is_hard;
  return ends;
}

// Factors on the number of spans. The fine spline gets knots of its own, which suit it better than
// the coarse one's. The finest keeps those, since a new fit would blur every switch of a drive.
constexpr double kFineDetail = 2;
constexpr double kFinestDetail = 4;
// In spans. A polyline's corners need rounding; that much would blur a plan's own shape.
constexpr double kRoughSmoothing = 0.7;
constexpr double kLightSmoothing = 0.3;

RefinementSettings settings_for(const Query &query, const RefinementJob &job, double detail) {
  const Machine &machine = query.machine();
  // In swing times. On longer spans, a spline would miss the free swing by more than a weak drive
  // can make up for.
  constexpr double kSpanInSwing = 0.8;
  const bool rings =
      job.is_hard &&
      (swing_of(machine, query.start).array() > machine.steady_acceleration().array()).any();
  double widest_span =
      rings ? kSpanInSwing * machine.swing_time(query.start.position()) : kInfinity;
  // On a fixed rope the spline must also follow the load's rise, at twice the swing's frequency.
  constexpr double kSpansOnFixedRope = 52;
  if (job.kind == GuideKind::kRefined && fixed_rope_of(machine))
    widest_span = std::min(widest_span, job.guide.duration() / kSpansOnFixedRope);
  return {.detail = detail,
          .widest_span = widest_span,
          .smoothing = job.kind == GuideKind::kRough ? kRoughSmoothing : kLightSmoothing,
          .recovery = job.recovers ? query.problem.exemptions().recovery : std::nullopt,
          .escape = escape_to_aim_for(query, job.needs_whole_escape),
          .holds_duration = job.seeks_any,
          .job = query.job_onward(),
          .subdivides = detail > kFineDetail && can_subdivide(job.guide)};
}

Stage stage_after(const Stage &stage, double penalty_rise) {
  return {std::max(kLastBarrier, stage.barrier / kBarrierFall), penalty_rise * stage.penalty};
}

// Knots are fixed shares of the duration, so a shaft's rim needs its own at the right share. A
// spline that is not held in the shaft is never certified, but shows when the load passes the rim.
Task<std::unique_ptr<Refiner>> refiner_for(const Query &query, const RefinementJob &job,
                                           double detail) {
  constexpr int kTimingStages = 2;  // after one, the share is a few per cent off
  const SplineEnds ends = ends_of(query, job);
  const Shafts shafts = shafts_along(query.problem.clearance_rule(), ends, job.guide);
  RefinementSettings settings = settings_for(query, job, detail);
  auto refiner =
      std::make_unique<Refiner>(query.problem, ends, job.guide,
                                job.clear_way != nullptr ? *job.clear_way : job.guide, settings);
  if (!shafts[0] && !shafts[1]) co_return refiner;
  Stage stage = first_stage(job.kind);
  for (int i = 0; i < kTimingStages; ++i, stage = stage_after(stage, kSteepPenaltyRise)) {
    for (int steps = 0; steps < kMostStepsPerStage; ++steps) {
      co_await kPause;
      if (refiner->step(stage) < kSettledGain * stage.barrier) break;
    }
  }
  co_await kPause;
  const Trajectory loose = refiner->trajectory();
  settings.smoothing = kLightSmoothing;
  settings.shafts = timed_by(shafts, loose);
  settings.subdivides = false;
  co_return std::make_unique<Refiner>(query.problem, ends, loose, loose, settings);
}

// The spline's size follows from the guide, so one that is not a number must not get that far.
bool can_guide(const Trajectory &guide) {
  const double duration = guide.duration();
  return duration > 0 && duration < kInfinity &&
         (guide.position(0) + guide.position(duration)).allFinite();
}

struct Review {
  double cost;
  double excess;
  Submission submission{};
};

// Submits the refiner's spline, which learns its margins meanwhile.
Review review(const Query &query, Refiner &refiner, const Trajectory &spline, const Stage &stage,
              Incumbent &best) {
  Review review{spline.cost(query.problem.snap_weight()), refiner.learn_margins(spline)};
  // From rest to rest, going slower mends a small excess at once.
  const bool can_slow = query.start.is_at_rest() && query.target() && query.target()->is_at_rest();
  if (!(review.excess <= (can_slow ? kSmallExcess : 0))) return review;
  // A little more than the samples call for, since they miss the very peak.
  constexpr double kPeakAllowance = 1.2;
  constexpr double kMissed = 0.05;  // in barrier weights, which a stage gives away anyway
  const double slowing = kPeakAllowance * review.excess + kMissed * stage.barrier;
  review.submission =
      submit(query, can_slow && slowing > 0 ? spline.time_scaled(1 + slowing) : spline, best);
  return review;
}

bool is_finished(const RefinementJob &job, const Stage &stage, const Review &review,
                 bool is_settled) {
  // In barrier weights: the most that later stages are taken to gain. With less, a route that
  // would have won is given up.
  constexpr double kGainToCome = 2.5;
  if (job.finish == Finish::kNone && review.submission.is_taken()) return true;
  if (!is_settled) return false;
  if (review.cost > job.to_beat * (1 + kGainToCome * stage.barrier)) return true;
  if (review.submission.is_faulty()) return false;
  return job.finish == Finish::kEnoughToCompare
             ? stage.barrier <= kComparableBarrier
             : stage.barrier <= kLastBarrier && review.excess <= kFinalExcess;
}

// A higher penalty weight has hardly lessened the excess, so this way is too narrow.
bool is_stuck(double excess, double last_excess) {
  // Lower gives up on ways that were still improving, and higher spends stages on hopeless ones.
  constexpr double kStuckShare = 0.8;
  return excess > std::max(2 * kFinalExcess, kStuckShare * last_excess);
}

Task<Refined> run_stages(const Query &query, const RefinementJob &job, double detail,
                         Incumbent &best) {
  // A limit fault that the samples had seen is met by the margins. It also adds spare, but only
  // this often, or the spare would grow until nothing fits.
  constexpr int kMostSeenFaults = 2;
  Refined refined;
  Stage stage = first_stage(job.kind);
  const std::unique_ptr<Refiner> refiner = co_await refiner_for(query, job, detail);
  const bool has_gates = job.kind == GuideKind::kRefined && query.problem.job().shapes_path();
  const double settled_gain = has_gates ? kSettledGainOfGates : kSettledGain;
  double last_excess = kInfinity;
  int seen_faults = 0;
  for (int repeats = 0; repeats <= kMostRepeatsOfLastStage;) {
    co_await kPause;
    bool is_settled = false;
    for (int steps = 0; steps < kMostStepsPerStage && !is_settled; ++steps) {
      const double gain = refiner->step(stage);
      if (gain < 0) co_return refined;
      is_settled = gain < settled_gain * stage.barrier;
      co_await kPause;
    }
    refined.spline = refiner->trajectory();
    const Review found = review(query, *refiner, refined.spline, stage, best);
    if (found.excess <= kSmallExcess) refined.cost = found.cost;
    if (!found.submission.is_faulty()) refined.is_sound = true;
    if (is_finished(job, stage, found, is_settled)) break;
    const bool is_gaining = !is_stuck(found.excess, last_excess);
    const bool is_far_off = found.excess > kSmallExcess;
    // A refined guide has shown that the way is wide enough.
    const bool has_way = job.kind == GuideKind::kRefined;
    if (is_far_off && !is_settled && !is_gaining && !job.recovers && !has_way) break;
    last_excess = found.excess > 0 ? found.excess : kInfinity;

    const std::optional<Fault> &fault = found.submission.fault;
    const bool was_seen = fault && fault->kind == Fault::Kind::kLimit && found.excess > 0;
    if (fault && (!was_seen || ++seen_faults <= kMostSeenFaults)) refiner->avoid(*fault);
    const bool is_too_soft =
        refiner->breaks_limits() || (fault && fault->kind != Fault::Kind::kLimit);
    if (job.seeks_any) {
      // A strong barrier keeps the steps long, and only feasibility counts.
      stage.penalty *= kSteepPenaltyRise;
      constexpr double kMostPenalty = 1e6;  // beyond this, steps get too short to gain anything
      if (!is_gaining || stage.penalty > kMostPenalty) ++repeats;
    } else if (stage.barrier > kLastBarrier && !(has_way && is_far_off)) {
      stage = stage_after(stage, is_too_soft ? kSteepPenaltyRise : kPenaltyRise);
    } else {
      ++repeats;
      if (is_too_soft) stage.penalty *= kSteepPenaltyRise;
    }
  }
  co_return refined;
}

}  // namespace

Task<Refined> refine(const Query &query, const RefinementJob &job, Incumbent &best) {
  // Share of the cost. Where twice the spans have gained this much, as on a move at the limits of a
  // quick crane, four times as many gain about a quarter of it again.
  constexpr double kLargeGain = 0.03;
  constexpr size_t kMostSpansToSplit = 48;  // or a step would take too long
  if (!can_guide(job.guide)) co_return Refined();
  if (job.kind != GuideKind::kRefined) co_return co_await run_stages(query, job, 1, best);
  const Refined fine = co_await run_stages(query, job, kFineDetail, best);
  if (job.finish != Finish::kFull || fine.spline.pieces().size() > kMostSpansToSplit ||
      fine.cost > (1 - kLargeGain) * job.guide.cost(query.problem.snap_weight())) {
    co_return fine;
  }
  RefinementJob again = job;
  again.guide = fine.spline;
  const Refined finest = co_await run_stages(query, again, kFinestDetail, best);
  co_return finest.is_sound ? finest : fine;
}

}  // namespace crane_core
