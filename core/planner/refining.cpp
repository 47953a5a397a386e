#include "planner/refining.hpp"

#include <memory>

#include "refinement/refiner.hpp"
#include "refinement/tune.hpp"

namespace crane_core {
namespace {

TUNE(kTrace, 0);
TUNE(kMu0, 0.03);
TUNE(kMuNear, 0.02);
TUNE(kMuFine, 0.003);
TUNE(kMuEnd, 0.0005);
TUNE(kMuRatio, 0.2);
TUNE(kPrice0, 20);
TUNE(kPriceRatio, 4);
TUNE(kSettle, 0.8);
TUNE(kMostSteps, 15);
TUNE(kSmoothRough, 0.7);
TUNE(kSmoothNear, 0.3);
TUNE(kMuCompare, 0.007);
TUNE(kHope, 2.5);

// An end's motion, with the snap at which the drives do not accelerate.
Motion<double> coasting_drives(const Crane &crane, const FlatState &state) {
  const Signals<double> signals = signals_of(crane, motion_of(state));
  const double lead = (crane.rail_height - state.position().z()) / signals[kLift];
  return motion_of(state,
                   Vec3(-signals[kAcceleration] / lead, -signals[kAcceleration + 1] / lead, 0));
}

SplineEnds ends_of(const Search &search, const Refinement &job) {
  const Crane &crane = search.system.crane();
  const Query &query = search.query;
  // Taking over the snap as well keeps the forces from jumping.
  const bool continues =
      job.start == query.start && !job.start.is_at_rest() && !query.ongoing.empty();
  SplineEnds ends{continues ? motion_of(job.start, query.ongoing.pieces()[0].snap(0))
                            : coasting_drives(crane, job.start),
                  std::nullopt};
  if (job.target) ends.target = coasting_drives(crane, *job.target);
  return ends;
}

}  // namespace

Task refine(Search &search, Refinement &job, Incumbent &incumbent) {
  const bool is_rough = job.kind == GuideKind::kRough;
  const RefinementSettings settings{search.snap_weight, job.detail,
                                    is_rough ? kSmoothRough : kSmoothNear,
                                    job.recovers ? kRecoverableSignals : 0};
  const auto refiner =
      std::make_unique<Refiner>(search.system, ends_of(search, job), job.guide,
                                job.clear_way.empty() ? job.guide : job.clear_way, settings);
  Stage stage{is_rough ? kMu0 : job.kind == GuideKind::kNear ? kMuNear : kMuFine, kPrice0};
  stage.price *= kMu0 / stage.barrier;
  co_await kPause;

  const bool is_rest_to_rest = job.start.is_at_rest() && job.target && job.target->is_at_rest();
  constexpr int kMostRetries = 4;
  for (int retries = 0; retries <= kMostRetries;) {
    bool is_settled = false;
    int steps = 0;
    for (; steps < kMostSteps && !is_settled; ++steps) {
      const double gain = refiner->step(stage);
      if (gain < 0) {
        if (kTrace > 0) printf("  singular\n");
        co_return;
      }
      is_settled = gain < kSettle * stage.barrier;
      co_await kPause;
    }
    job.result = refiner->trajectory();
    const double cost = job.result.cost(search.snap_weight);
    const double excess = refiner->learn_margins(job.result);
    if (excess <= 0.02) job.cost = cost;
    auto verdict = Incumbent::Verdict::kFaulty;
    // From rest to rest, going slower mends a small excess at once.
    const double mendable = is_rest_to_rest ? 0.03 : 0;
    if (excess <= mendable) {
      verdict =
          incumbent.offer(excess > 0 ? job.result.stretched(1 + 1.2 * excess + 2e-5) : job.result);
      job.is_certified = job.is_certified || verdict != Incumbent::Verdict::kFaulty;
      const auto &fault = incumbent.last_fault();
      if (verdict == Incumbent::Verdict::kFaulty && fault && fault->hit)
        refiner->keep_away_at(fault->time);
    }
    if (kTrace > 0)
      printf(
          "  kind %d spans %zu mu %.4f steps %d cost %.4f T %.3f excess %.1e verdict %d hit %d at "
          "%.3f\n",
          (int)job.kind, job.result.pieces().size(), stage.barrier, steps, cost,
          job.result.duration(), excess, (int)verdict,
          incumbent.last_fault() && incumbent.last_fault()->hit,
          incumbent.last_fault() ? incumbent.last_fault()->time : -1);
    if (verdict == Incumbent::Verdict::kTaken && job.finish == Finish::kNone) co_return;
    if (verdict != Incumbent::Verdict::kFaulty && is_settled &&
        job.finish == Finish::kEnoughToCompare && stage.barrier < kMuCompare)
      co_return;
    if (is_settled && cost > job.to_beat * (1 + kHope * stage.barrier)) co_return;
    if (stage.barrier > kMuEnd) {
      stage = {std::max(kMuEnd, stage.barrier * kMuRatio), stage.price * kPriceRatio};
    } else if (verdict == Incumbent::Verdict::kFaulty || !is_settled || excess > 1e-3) {
      ++retries;
      if (verdict == Incumbent::Verdict::kFaulty) stage.price *= 2;
    } else {
      co_return;
    }
    co_await kPause;
  }
}

}  // namespace crane_core
