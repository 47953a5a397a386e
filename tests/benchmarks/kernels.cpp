// The planner's inner loops, one call at a time, on the lab crane among two walls.
#include <benchmark/benchmark.h>

#include <memory>
#include <stdexcept>
#include <vector>

#include "certification/certify.hpp"
#include "certification/screen.hpp"
#include "core/specimens.hpp"
#include "crane_planner.h"
#include "search/rrt_star.hpp"

namespace crane_core {
namespace {

// Enough inputs that the branch predictor cannot learn them.
constexpr size_t kInputs = 1024;

struct StatePair {
  FlatState from;
  FlatState to;
};

const std::vector<StatePair> &random_ends() {
  static const std::vector<StatePair> all = [] {
    Random random(1);
    std::vector<StatePair> ends(kInputs);
    for (StatePair &pair : ends) {
      pair = {random_cruise(random, lab_crane(), 0.3), random_cruise(random, lab_crane(), 0.3)};
    }
    return ends;
  }();
  return all;
}

// Pieces that pass, so that no check ends early.
const std::vector<Piece> &certified_pieces() {
  static const std::vector<Piece> all = [] {
    const Problem lab = lab_problem();
    std::vector<Piece> pieces;
    for (const StatePair &ends : random_ends()) {
      const LqmtMoves moves(ends.from, ends.to, kSnapWeight);
      if (const auto edge = certified_edge(lab, moves, 0, kInfinity, 4)) {
        pieces.push_back(moves.piece(edge->duration));
      }
    }
    return pieces;
  }();
  return all;
}

template <class Input, class Call>
void time_each(benchmark::State &state, const std::vector<Input> &inputs, Call call) {
  size_t next = 0;
  while (state.KeepRunning()) {
    auto result = call(inputs.at(next));
    benchmark::DoNotOptimize(result);
    if (++next == inputs.size()) next = 0;
  }
}

void label(benchmark::State &state, InstructionSet instructions) {
  constexpr std::array<const char *, 3> kNames = {"portable", "AVX2", "AVX-512"};
  state.SetLabel(kNames[static_cast<size_t>(instructions)]);
}

// The best duration and its piece.
void steering(benchmark::State &state) {
  time_each(state, random_ends(), [](const StatePair &ends) {
    const LqmtMoves moves(ends.from, ends.to, kSnapWeight);
    return moves.piece(moves.best_duration());
  });
}
BENCHMARK(steering);

// Limits and obstacles at 16 samples.
void edge_check(benchmark::State &state, InstructionSet instructions) {
  const Problem lab = lab_problem(instructions);
  label(state, instructions);
  time_each(state, certified_pieces(), [&](const Piece &piece) {
    return samples_within_limits(lab.machine(), piece) &&
           samples_clear(lab.clearance_rule(), piece);
  });
}
BENCHMARK_CAPTURE(edge_check, portable, InstructionSet::kPortable);
BENCHMARK_CAPTURE(edge_check, vector, best_instruction_set());

// Limits and clearance at every instant of one piece.
void certification(benchmark::State &state, InstructionSet instructions) {
  const Problem lab = lab_problem(instructions);
  label(state, instructions);
  time_each(state, certified_pieces(),
            [&](const Piece &piece) { return is_piece_valid(lab, piece); });
}
BENCHMARK_CAPTURE(certification, portable, InstructionSet::kPortable);
BENCHMARK_CAPTURE(certification, vector, best_instruction_set());

// Steering, time scaling and certifying together, whether or not an edge results.
void whole_edge(benchmark::State &state) {
  const Problem lab = lab_problem();
  time_each(state, random_ends(), [&](const StatePair &ends) {
    return certified_edge(lab, LqmtMoves(ends.from, ends.to, kSnapWeight), 0, kInfinity, 4);
  });
}
BENCHMARK(whole_edge);

// The mean over a search's first 1024 iterations.
void tree_iteration(benchmark::State &state) {
  constexpr int kIterations = 1024;
  const Problem lab = lab_problem();
  uint64_t seed = 0;
  while (state.KeepRunningBatch(kIterations)) {
    RrtStar search(lab.shared_machine(), {kSnapWeight, ++seed, 1 << 20, kIterations + 2});
    search.begin_request(lab_start(), lab_target());
    for (int done = 0; done < kIterations; done += RrtStar::kBatch / RrtStar::kStepsPerBatch)
      search.grow(lab);
  }
}
BENCHMARK(tree_iteration);

using Handle = std::unique_ptr<crane_trajectory, decltype(&crane_trajectory_release)>;

// A move in as many pieces as a refined plan has.
Handle published_move(double duration) {
  crane_config config;
  crane_config_init(&config, sizeof config);
  config.rail_height = config.hoist_range[1] = config.bridge_range[1] = config.trolley_range[1] = 3;
  config.payload_mass = config.bridge_mass = config.trolley_mass = config.hoist_mass = 2;
  config.bridge_max_speed = config.trolley_max_speed = config.hoist_max_speed = 1;
  config.max_sway = config.hoist_range[0] = 0.1;

  const Piece move = Piece::between(lab_start(), FlatState::at_rest({2.7, 0.9, 0.8}), duration);
  std::array<crane_piece, 48> pieces;
  const double step = duration / pieces.size();
  double from = 0;
  for (crane_piece &piece : pieces) {
    const Piece part = move.part(from, from + step);
    from += step;
    crane_piece_init(&piece, sizeof piece);
    piece.duration = part.duration;
    for (int axis = 0; axis < 3; ++axis) {
      std::copy_n(part.axes[axis].begin(), kPieceSize, piece.coefficients[axis]);
    }
  }
  crane_trajectory *trajectory = nullptr;
  crane_error error;
  crane_error_init(&error, sizeof error);
  if (crane_trajectory_create(&config, pieces.data(), pieces.size(), sizeof(crane_piece),
                              &trajectory, &error) != CRANE_OK) {
    throw std::runtime_error(error.message);
  }
  return {trajectory, crane_trajectory_release};
}

// One full sample through the shared library.
void sampling(benchmark::State &state, bool in_order) {
  constexpr double kDuration = 10;
  const Handle trajectory = published_move(kDuration);
  Random random(2);
  std::vector<double> times(16 * kInputs);
  for (double &time : times) time = random.between(0, kDuration);
  if (in_order) std::sort(times.begin(), times.end());
  crane_sample sample;
  crane_sample_init(&sample, sizeof sample);
  time_each(state, times, [&](double time) {
    if (crane_trajectory_sample(trajectory.get(), time, &sample, nullptr) != CRANE_OK) {
      throw std::runtime_error("a sample was refused");
    }
    return sample.tension;
  });
}
BENCHMARK_CAPTURE(sampling, in_order, true);
BENCHMARK_CAPTURE(sampling, at_random, false);

}  // namespace
}  // namespace crane_core

BENCHMARK_MAIN();
