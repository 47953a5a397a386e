// Any sequence of calls with any numbers gives statuses, keeps the published plan when a call
// fails, and publishes only finite plans that pass crane_planner_check.
#include <optional>

#include "lab.hpp"
#include "odd_arguments.hpp"

namespace crane_fuzz {
namespace {

class Caller {
 public:
  explicit Caller(Choices &choices) : choices_(choices), crane_(choices), planner_(crane_.config) {
    if (choices.below(2) == 0) planner_.add_obstacles({kWalls, kWalls + kWallCount});
  }

  void call_something() {
    const uint32_t before = plan_number();
    try {
      switch (choices_.below(4)) {
        case 0:
          return search();
        case 1:
          return change_world();
        case 2:
          return read_plan();
        default:
          return use_tree();
      }
    } catch (const crane::Error &error) {
      require(error.status() < CRANE_OUT_OF_MEMORY && *error.what() != '\0', error.what());
      require(plan_number() == before, "a failed call publishes nothing");
    }
  }

 private:
  [[nodiscard]] uint32_t plan_number() const {
    auto sample = crane::make<crane_sample>();
    crane_planner_sample(planner_.get(), 0, &sample, nullptr);
    return sample.plan_number;
  }

  double some_time() { return choices_.mostly(choices_.between(0, 12)); }

  crane_request some_request() {
    auto request = crane::make<crane_request>();
    constexpr uint32_t kFirstUnknownFlag = 2 * CRANE_REQUEST_KEEP_RULES;
    request.flags = choices_.below(choices_.rarely() ? 2 * kFirstUnknownFlag : kFirstUnknownFlag);
    const bool takes_over = (request.flags & CRANE_REQUEST_TAKEOVER) != 0;
    const bool stops = (request.flags & CRANE_REQUEST_STOP) != 0;
    if (takes_over == choices_.rarely()) request.start = &(start_ = odd_state(choices_));
    if (stops == choices_.rarely()) request.target = &(target_ = odd_state(choices_));
    if (choices_.rarely()) start_ = planner_.measured_state(odd_measurement(choices_));
    if (choices_.below(4) == 3) request.rules = &rules_.emplace(choices_).rules;
    request.takeover_time = some_time();
    request.iteration_limit = 1 + choices_.below(choices_.rarely() ? 64 : 8);
    return request;
  }

  void judge(const crane_result &result) {
    require(std::isfinite(result.cost) && result.duration >= 0, "a plan has a finite cost");
    for (const double share : {0.0, 0.4, 1.0}) {
      const crane_sample sample = planner_.sample(share * result.duration);
      for (int axis = 0; axis < 3; ++axis) {
        require(std::isfinite(sample.position[axis] + sample.drive_force[axis]), "finite samples");
      }
    }
    require(planner_.check().verdict == CRANE_VERDICT_CLEAR, "a new plan passes the check");
    require_known(result.nearest_part, result.nearest_obstacle);
  }

  void require_known(uint32_t part, crane_obstacle_id obstacle) const {
    require(part <= crane_.parts.size() && obstacle <= CRANE_MAX_OBSTACLES,
            "only the host's own parts and obstacles are named");
  }

  void step() {
    auto result = crane::make<crane_result>();
    std::ignore = planner_.step(0, choices_.below(8), &result);
    require_known(result.blocking_part, result.blocking_obstacle);
  }

  void search() {
    switch (choices_.below(7)) {
      case 0:
        return judge(planner_.plan(some_request()));
      case 1:
        return judge(planner_.replan(some_request()));
      case 2:
        return planner_.begin(some_request());
      case 3:
        return step();
      case 4:
        return judge(planner_.finish());
      case 5:
        kept_ = planner_.best_so_far();
        return;
      default:
        return planner_.cancel();
    }
  }

  void change_world() {
    const crane_obstacle_id id = choices_.below(8);
    const OddObstacle odd(choices_);
    const crane_obstacle &obstacle = odd.obstacle;
    switch (choices_.below(6)) {
      case 0:
        std::ignore = planner_.add_obstacles(std::vector(1 + choices_.below(2), obstacle));
        return;
      case 1:
        return planner_.update_obstacle(id, obstacle);
      case 2:
        return planner_.move_obstacle(id, obstacle.center, obstacle.rotation);
      case 3:
        return planner_.remove_obstacle(id);
      case 4:
        return planner_.set_air(choices_.mostly(0.05), obstacle.size);
      default:
        return planner_.set_payload(choices_.mostly(2), obstacle.size, obstacle.radius);
    }
  }

  void read_plan() {
    if (!kept_ || choices_.below(2) == 0) kept_ = planner_.trajectory();
    if (choices_.below(2) == 0) {
      std::vector<crane_piece> pieces = kept_->pieces();
      crane_piece &piece = pieces[choices_.below(pieces.size())];
      piece.duration = choices_.mostly(piece.duration);
      double &coefficient = piece.coefficients[choices_.below(3)][choices_.below(8)];
      coefficient = choices_.mostly(coefficient);
      kept_ =
          crane::Trajectory(choices_.rarely() ? OddConfig(choices_).config : crane_.config, pieces);
    }
    const double time = some_time();
    std::ignore = kept_->sample_many({time, some_time()});
    const crane_check check = choices_.rarely()
                                  ? crane::Planner(OddConfig(choices_).config).check(*kept_, time)
                                  : planner_.check(*kept_, time);
    require(check.obstacle <= CRANE_MAX_OBSTACLES, "a check names only the host's obstacles");
    std::ignore = kept_->mean_command(time, time + some_time());
  }

  void use_tree() {
    std::ignore = planner_.tree_edges();
    if (saved_.empty() || choices_.below(2) == 0) saved_ = planner_.save_tree();
    planner_.load_tree(saved_.data(), saved_.size());
  }

  Choices &choices_;
  OddConfig crane_;
  std::optional<crane::Trajectory> kept_;  // outlives the planner
  crane::Planner planner_;
  crane_state start_{}, target_{};
  std::optional<OddRules> rules_;
  std::vector<char> saved_;
};

}  // namespace
}  // namespace crane_fuzz

int LLVMFuzzerTestOneInput(const uint8_t *data, std::size_t size) {
  using namespace crane_fuzz;
  Choices choices(data, size);
  try {
    Caller caller(choices);
    for (int left = 16; left > 0 && !choices.empty(); --left) caller.call_something();
  } catch (const crane::Error &refusal) {
    require(refusal.status() == CRANE_INVALID_ARGUMENT, refusal.what());
  }
  return 0;
}
