#include "planner/first_routes.hpp"

#include "planner/diagnosis.hpp"
#include "planner/map_routes.hpp"
#include "search/rrt_connect.hpp"

namespace crane_core {
namespace {

// Unless the map shows no way, most routes are found soon and need not pay for a diagnosis.
bool is_diagnosis_due(int round, bool seems_closed) {
  constexpr int kRoundsBeforeDiagnosis = 24;
  // Where it seems closed. The map may have missed a very narrow passage.
  constexpr int kRoundsPerSampling = 12;
  if (seems_closed) return round % kRoundsPerSampling != 0;
  return round > kRoundsBeforeDiagnosis && round % 2 == 0;
}

Task<> keep(Task<Route> search, Route &route) { route = co_await std::move(search); }

}  // namespace

FirstRoutes::FirstRoutes(const Problem &problem, FreeSpace *map, const Vec3 &from, const Vec3 &to,
                         Random &random, Obstruction &why)
    : task_(run(problem, map, from, to, random, why)) {}

Task<> FirstRoutes::run(const Problem &problem, FreeSpace *map, Vec3 from, Vec3 to, Random &random,
                        Obstruction &why) {
  // Where the map is slow to make, as over a fine terrain, sampling may find a way much sooner. It
  // joins in at every iteration for a while, and then at one in so many. Any sooner or more often,
  // it would slow down the mazes.
  constexpr int kFirstSampling = 6;
  constexpr int kLastEagerSampling = 22;
  constexpr int kStepsPerSampling = 4;
  // A tile of very many small parts takes more than an iteration's usual work. Sampling gets about
  // as much time again.
  constexpr uint64_t kUsualWork = uint64_t{3} * Wavefront::kWorkPerStep;
  constexpr uint64_t kWorkPerSampling = 1000;
  RrtConnect connect(problem);
  bool is_connecting = false;
  const auto sample = [&] {
    if (!is_connecting) connect.begin(from, to, kInfinity, random);
    ++sampling_steps_;
    found_ = connect.step(random).value_or(Route());
    is_connecting = found_.empty();
  };

  Task<> mapping = keep(any_route(problem, map, from, to), found_);
  const auto work = [&] { return map != nullptr ? map->work() : 0; };
  uint64_t work_before = work();
  for (int steps = 1; mapping.step(); ++steps) {
    if (steps >= kFirstSampling && (steps <= kLastEagerSampling || steps % kStepsPerSampling == 0))
      sample();
    co_await kPause;
    for (work_before += kUsualWork; work_before < work(); work_before += kWorkPerSampling) {
      sample();
      co_await kPause;
    }
    work_before = work();
  }
  const bool seems_closed = map != nullptr && found_.empty();
  co_await kPause;

  Task<> diagnosis = diagnose(problem, from, to, why);
  for (int round = 1;; ++round) {
    const bool has_diagnosed =
        (is_closed(why) || is_diagnosis_due(round, seems_closed)) && diagnosis.step();
    if (!has_diagnosed && is_closed(why)) co_return;
    if (!has_diagnosed) sample();
    co_await kPause;
  }
}

}  // namespace crane_core
