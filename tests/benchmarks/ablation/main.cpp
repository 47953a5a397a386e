// What each stage of the default method buys: the same requests with the stage and without it.
#include <fmt/core.h>

#include <CLI/CLI.hpp>
#include <algorithm>
#include <functional>
#include <string>

#include "core/yards.hpp"
#include "planner/stopwatch.hpp"

namespace crane_core {
namespace {

// Only the last request is measured.
struct Case {
  Yard yard;
  std::vector<Request> requests;
  PlannerSettings settings{};
};

struct Moment {
  double milliseconds;
  double cost;
};

// Each time that the plan changed; empty if there was none.
using History = std::vector<Moment>;

History history_of(const Case &trial, uint64_t iterations) {
  const auto planner = planner_at(trial.yard, trial.settings);
  History history;
  for (Request request : trial.requests) {
    request.budget.iterations = iterations;
    history.clear();
    const Stopwatch watch;
    planner->begin(request);
    for (bool goes_on = true; goes_on;) {
      goes_on = planner->step({.iterations = 1}) == Progress::kUnderWay;
      const Plan &plan = planner->best_plan();
      if (plan.exists() && (history.empty() || plan.cost != history.back().cost))
        history.push_back({1e3 * watch.seconds(), plan.cost});
    }
    planner->finish();
  }
  return history;
}

// ---- Kinds of request

Case across(const Yard &yard) { return {yard, {move_across(yard, 0)}}; }

Case maze(uint64_t seed) { return across(maze_yard(16, seed, 0.05)); }
Case clutter(uint64_t seed) { return across(clutter_yard(12, seed)); }

// Between two places at random, on either side of the lab's walls.
Case lab(uint64_t seed) {
  Random random(seed, 2);
  return across({lab_crane(),
                 kLabClearance,
                 {box_at({1, 0.3, 0.4}, {0.1, 0.4, 0.4}), box_at({2, 0.9, 0.4}, {0.1, 0.4, 0.4})},
                 random.inside({{0.1, 0.1, 0.2}, {0.7, 1.1, 0.6}}),
                 random.inside({{2.3, 0.1, 0.2}, {2.9, 1.1, 0.6}})});
}

Case nearby_target(uint64_t seed) {
  Case trial = lab(seed);
  trial.requests.push_back(trial.requests.front());
  trial.requests.back().target->orders[0] += Random(seed, 3).within(Vec3::Constant(0.08));
  return trial;
}

// The crane has made another move in between.
Case repeated_move(uint64_t seed) {
  Case trial = across(maze_yard(8, seed, 0.05));
  const Request usual = trial.requests.front();
  Request other = usual;
  std::swap(other.start->orders[0].x(), other.target->orders[0].x());
  trial.requests = {usual, other, usual};
  trial.requests.back().start->orders[0].x() += 0.3;
  return trial;
}

// Both ends are at speed, in any direction.
Case moving_ends(uint64_t seed) {
  Case trial = lab(seed);
  Random random(seed, 4);
  Request &request = trial.requests.front();
  for (FlatState *end : {&*request.start, &*request.target}) {
    end->orders[0].head<2>() =
        end->position().head<2>().cwiseMax(0.3).cwiseMin(Eigen::Vector2d(2.7, 0.9));
    end->orders[1] = random.within({0.35, 0.3, 0});
  }
  return trial;
}

// ---- The table

struct Row {
  const char *stage;
  const char *request;
  Case (*make)(uint64_t seed);
  std::function<void(Case &, bool is_on)> set;
};

Row switching(const char *stage, bool Stages::*member, const char *request,
              Case (*make)(uint64_t)) {
  return {stage, request, make,
          [member](Case &trial, bool is_on) { trial.settings.stages.*member = is_on; }};
}

std::vector<Row> rows() {
  const auto set_warm = [](Case &trial, bool is_on) { trial.requests.back().fresh = !is_on; };
  const auto set_threads = [](Case &trial, bool is_on) { trial.settings.threads = is_on ? 2 : 1; };
  return {switching("Map", &Stages::graph, "Maze", maze),
          switching("Map", &Stages::graph, "Clutter", clutter),
          switching("Rival routes", &Stages::rivals, "Lab", lab),
          switching("Rival routes", &Stages::rivals, "Clutter", clutter),
          switching("Windows", &Stages::windows, "Maze", maze),
          switching("Polish", &Stages::polish, "Lab", lab),
          switching("Polish", &Stages::polish, "Maze", maze),
          {"Warm start", "Lab, nearby target", nearby_target, set_warm},
          switching("Tree", &Stages::tree, "Maze, an earlier move again", repeated_move),
          switching("Tree", &Stages::tree, "Lab, moving ends", moving_ends),
          switching("Tree", &Stages::tree, "Maze, a first request", maze),
          {"Second thread", "Maze", maze, set_threads},
          {"Second thread", "Clutter", clutter, set_threads}};
}

// One figure of each case, with the stage and without it.
struct Figures {
  std::array<std::vector<double>, 2> sides;

  std::string at_rank(double share) {
    std::string text;
    for (std::vector<double> &side : sides) {
      std::ranges::sort(side);
      const double value = side[static_cast<size_t>(share * static_cast<double>(side.size() - 1))];
      text += text.empty() ? "" : " / ";
      text += value == kInfinity ? "never" : fmt::format("{:.{}f}", value, value < 10 ? 1 : 0);
    }
    return text;
  }
};

void print_row(const Row &row, uint64_t cases, uint64_t iterations) {
  constexpr double kNear = 1.02;
  Figures first_time;
  Figures first_excess;
  Figures near_time;
  Figures last_excess;
  for (uint64_t seed = 1; seed <= cases; ++seed) {
    std::array<History, 2> histories;
    double best = kInfinity;
    for (const int side : {0, 1}) {
      Case trial = row.make(seed);
      row.set(trial, side == 0);
      histories[side] = history_of(trial, iterations);
      if (!histories[side].empty()) best = std::min(best, histories[side].back().cost);
    }
    for (const int side : {0, 1}) {
      History &history = histories[side];
      const auto excess = [&](double cost) {
        return cost < kInfinity ? 100 * (cost / best - 1) : cost;
      };
      if (history.empty()) history.push_back({kInfinity, kInfinity});
      const auto near = std::ranges::find_if(
          history, [&](const Moment &moment) { return moment.cost <= kNear * best; });
      first_time.sides[side].push_back(history.front().milliseconds);
      first_excess.sides[side].push_back(excess(history.front().cost));
      near_time.sides[side].push_back(near == history.end() ? kInfinity : near->milliseconds);
      last_excess.sides[side].push_back(excess(history.back().cost));
    }
  }
  fmt::print("| {} | {} | {} | {} | {} | {} | {} |\n", row.stage, row.request,
             first_time.at_rank(0.5), first_excess.at_rank(0.5), near_time.at_rank(0.5),
             last_excess.at_rank(0.5), last_excess.at_rank(1));
}

int run(int argc, char **argv) {
  CLI::App app("Prints what each stage of the default method buys, as a Markdown table");
  uint64_t cases = 15;
  uint64_t iterations = 5000;
  std::string stage;
  app.add_option("--cases", cases, "Of each kind of request")->check(CLI::Range(1, 10000));
  app.add_option("--iterations", iterations, "The most for a request")->check(CLI::PositiveNumber);
  app.add_option("--stage", stage, "Only the rows of this one");
  CLI11_PARSE(app, argc, argv);
  fmt::print(
      "With the stage / without it. Medians of {} cases, with up to {} iterations. Excess is the "
      "cost over the better last plan of the two.\n\n"
      "| Stage | Request | First plan (ms) | Its excess (%) | Within 2 % (ms) | Last excess (%) "
      "| Worst |\n|---|---|---|---|---|---|---|\n",
      cases, iterations);
  for (const Row &row : rows()) {
    if (stage.empty() || stage == row.stage) print_row(row, cases, iterations);
  }
  return 0;
}

}  // namespace
}  // namespace crane_core

int main(int argc, char **argv) {
  try {
    return crane_core::run(argc, argv);
  } catch (const std::exception &error) {
    std::fprintf(stderr, "crane-ablation: %s\n", error.what());
    return 1;
  }
}
