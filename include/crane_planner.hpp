// A header-only C++17 wrapper over crane_planner.h, which documents every call and struct.
// It adds ownership and exceptions, and nothing else: the rules for threads are the same.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "crane_planner.h"

namespace crane {

// What every failed call throws. what() is the library's message.
class Error : public std::runtime_error {
 public:
  Error(crane_status status, const std::string &message)
      : std::runtime_error(message), status_(status) {}
  [[nodiscard]] crane_status status() const noexcept { return status_; }

 private:
  crane_status status_;
};

// Not part of the interface.
namespace detail {

inline void init(crane_error &value) { crane_error_init(&value, sizeof value); }
inline void init(crane_config &value) { crane_config_init(&value, sizeof value); }
inline void init(crane_part &value) { crane_part_init(&value, sizeof value); }
inline void init(crane_obstacle &value) { crane_obstacle_init(&value, sizeof value); }
inline void init(crane_state &value) { crane_state_init(&value, sizeof value); }
inline void init(crane_measurement &value) { crane_measurement_init(&value, sizeof value); }
inline void init(crane_rules &value) { crane_rules_init(&value, sizeof value); }
inline void init(crane_request &value) { crane_request_init(&value, sizeof value); }
inline void init(crane_result &value) { crane_result_init(&value, sizeof value); }
inline void init(crane_sample &value) { crane_sample_init(&value, sizeof value); }
inline void init(crane_piece &value) { crane_piece_init(&value, sizeof value); }
inline void init(crane_drive_command &value) { crane_drive_command_init(&value, sizeof value); }
inline void init(crane_check &value) { crane_check_init(&value, sizeof value); }
inline void init(crane_driver_config &value) { crane_driver_config_init(&value, sizeof value); }
inline void init(crane_reading &value) { crane_reading_init(&value, sizeof value); }
inline void init(crane_output &value) { crane_output_init(&value, sizeof value); }

// Left unfilled, since clearing the message would slow down sampling.
struct BlankError : crane_error {
  BlankError() {
    struct_size = sizeof(crane_error);
    message[0] = '\0';
  }
};

inline void throw_if_failed(crane_status status, const crane_error &error) {
  if (status != CRANE_OK && status != CRANE_IN_PROGRESS) throw Error(status, error.message);
}

// Calls function(arguments..., &error) and throws if it fails.
template <typename Function, typename... Arguments>
void call(Function function, Arguments... arguments) {
  BlankError error;
  throw_if_failed(function(arguments..., &error), error);
}

// Calls function(arguments..., &output, &error) and returns the output struct.
template <typename Output, typename Function, typename... Arguments>
Output fetch(Function function, Arguments... arguments) {
  Output output{};
  output.struct_size = sizeof output;
  call(function, arguments..., &output);
  return output;
}

template <typename Function, typename Handle>
std::vector<crane_piece> fetch_pieces(Function function, Handle handle) {
  constexpr uint32_t kStride = sizeof(crane_piece);
  uint32_t count = 0;
  call(function, handle, nullptr, 0U, kStride, &count);
  std::vector<crane_piece> pieces(count);
  if (count > 0) call(function, handle, pieces.data(), count, kStride, &count);
  return pieces;
}

template <typename Element>
uint32_t count_of(const std::vector<Element> &elements) {
  if (elements.size() > (std::numeric_limits<uint32_t>::max)()) {
    throw Error(CRANE_INVALID_ARGUMENT, "an array has more than 4294967295 elements");
  }
  return static_cast<uint32_t>(elements.size());
}

}  // namespace detail

// A struct of the C header with its size and defaults filled in: make<crane_config>().
template <typename Struct>
[[nodiscard]] Struct make() {
  Struct value{};
  detail::init(value);
  return value;
}

// Owns a crane_trajectory. It may outlive its planner.
class Trajectory {
 public:
  // Takes over a handle from the C ABI.
  explicit Trajectory(crane_trajectory *handle) noexcept : handle_(handle) {}

  // From stored pieces. It is not certified: see Planner::check.
  Trajectory(const crane_config &config, const std::vector<crane_piece> &pieces) {
    crane_trajectory *handle = nullptr;
    detail::call(crane_trajectory_create, &config, pieces.data(), detail::count_of(pieces),
                 uint32_t{sizeof(crane_piece)}, &handle);
    handle_.reset(handle);
  }

  [[nodiscard]] const crane_trajectory *get() const noexcept { return handle_.get(); }
  [[nodiscard]] double duration() const noexcept { return crane_trajectory_duration(get()); }

  [[nodiscard]] crane_sample sample(double time) const {
    return detail::fetch<crane_sample>(crane_trajectory_sample, get(), time);
  }
  [[nodiscard]] std::vector<crane_sample> sample_many(const std::vector<double> &times) const {
    std::vector<crane_sample> samples(times.size());
    if (times.empty()) return samples;
    detail::call(crane_trajectory_sample_many, get(), times.data(), detail::count_of(times),
                 samples.data(), uint32_t{sizeof(crane_sample)});
    return samples;
  }
  [[nodiscard]] crane_drive_command mean_command(double from, double to) const {
    return detail::fetch<crane_drive_command>(crane_trajectory_mean_command, get(), from, to);
  }
  [[nodiscard]] std::vector<crane_piece> pieces() const {
    return detail::fetch_pieces(crane_trajectory_pieces, get());
  }

 private:
  struct Release {
    void operator()(crane_trajectory *handle) const noexcept { crane_trajectory_release(handle); }
  };
  std::unique_ptr<crane_trajectory, Release> handle_;
};

// How a request ended, for callers to whom "no plan" is no exception.
struct Outcome {
  crane_status status = CRANE_OK;
  std::string message;  // empty on success
  crane_result result = make<crane_result>();

  [[nodiscard]] bool ok() const noexcept { return status == CRANE_OK; }
};

// Owns a crane_planner.
class Planner {
 public:
  explicit Planner(const crane_config &config) {
    crane_planner *handle = nullptr;
    detail::call(crane_planner_create, &config, &handle);
    handle_.reset(handle);
  }

  [[nodiscard]] crane_planner *get() noexcept { return handle_.get(); }
  [[nodiscard]] const crane_planner *get() const noexcept { return handle_.get(); }

  // `size` is null or points to three numbers.
  void set_payload(double mass, const double *size, double radius) {
    detail::call(crane_planner_set_payload, get(), mass, size, radius);
  }

  // `wind_force` is null or points to three numbers.
  void set_air(double damping, const double *wind_force = nullptr) {
    detail::call(crane_planner_set_air, get(), damping, wind_force);
  }

  // ---- Obstacles

  crane_obstacle_id add_obstacle(const crane_obstacle &obstacle) {
    return add_obstacles({obstacle}).front();
  }
  std::vector<crane_obstacle_id> add_obstacles(const std::vector<crane_obstacle> &obstacles) {
    std::vector<crane_obstacle_id> ids(obstacles.size());
    if (obstacles.empty()) return ids;
    detail::call(crane_planner_add_obstacles, get(), obstacles.data(), detail::count_of(obstacles),
                 uint32_t{sizeof(crane_obstacle)}, ids.data());
    return ids;
  }
  void update_obstacle(crane_obstacle_id id, const crane_obstacle &obstacle) {
    detail::call(crane_planner_update_obstacle, get(), id, &obstacle);
  }
  // `center` points to three numbers; `rotation` is null or points to four.
  void move_obstacle(crane_obstacle_id id, const double *center, const double *rotation = nullptr) {
    detail::call(crane_planner_move_obstacle, get(), id, center, rotation);
  }
  void remove_obstacle(crane_obstacle_id id) {
    detail::call(crane_planner_remove_obstacle, get(), id);
  }

  // ---- Planning

  [[nodiscard]] crane_state measured_state(const crane_measurement &measurement) const {
    return detail::fetch<crane_state>(crane_planner_measured_state, get(), &measurement);
  }

  crane_result plan(const crane_request &request) {
    return detail::fetch<crane_result>(crane_planner_plan, get(), &request);
  }
  crane_result replan(const crane_request &request) {
    return detail::fetch<crane_result>(crane_planner_replan, get(), &request);
  }
  // The same two, returning a failure with its cause and statistics instead of throwing it.
  [[nodiscard]] Outcome try_plan(const crane_request &request) {
    return attempt(crane_planner_plan, &request);
  }
  [[nodiscard]] Outcome try_replan(const crane_request &request) {
    return attempt(crane_planner_replan, &request);
  }

  void begin(const crane_request &request) { detail::call(crane_planner_begin, get(), &request); }
  // Whether more steps can improve the plan. A search that was cancelled or found nothing is over
  // like any other: finish or try_finish says how it ended.
  bool step(double time_limit, uint64_t iteration_limit = 0, crane_result *result = nullptr) {
    detail::BlankError error;
    const crane_status status =
        crane_planner_step(get(), time_limit, iteration_limit, result, &error);
    if (status != CRANE_NO_PLAN && status != CRANE_CANCELLED)
      detail::throw_if_failed(status, error);
    return status == CRANE_IN_PROGRESS;
  }
  crane_result finish() { return detail::fetch<crane_result>(crane_planner_finish, get()); }
  [[nodiscard]] Outcome try_finish() { return attempt(crane_planner_finish); }
  void cancel() noexcept { crane_planner_cancel(get()); }

  // ---- Reading plans

  [[nodiscard]] crane_sample sample(double time) const {
    return detail::fetch<crane_sample>(crane_planner_sample, get(), time);
  }
  [[nodiscard]] Trajectory trajectory() const { return snapshot(crane_planner_trajectory); }
  [[nodiscard]] Trajectory best_so_far() const { return snapshot(crane_planner_best_so_far); }

  // Of the published trajectory.
  [[nodiscard]] crane_check check(double from = 0) {
    return detail::fetch<crane_check>(crane_planner_check, get(), nullptr, from);
  }
  [[nodiscard]] crane_check check(const Trajectory &other, double from = 0) {
    // The C call would read a null handle as the published trajectory.
    if (other.get() == nullptr) throw Error(CRANE_INVALID_ARGUMENT, "the trajectory is empty");
    return detail::fetch<crane_check>(crane_planner_check, get(), other.get(), from);
  }

  // ---- The tree

  [[nodiscard]] std::vector<crane_piece> tree_edges() const {
    return detail::fetch_pieces(crane_planner_tree_edges, get());
  }
  [[nodiscard]] std::vector<char> save_tree() const {
    uint64_t size = 0;
    detail::call(crane_planner_save_tree, get(), nullptr, uint64_t{0}, &size);
    std::vector<char> bytes(static_cast<std::size_t>(size));
    detail::call(crane_planner_save_tree, get(), bytes.data(), size, &size);
    return bytes;
  }
  void load_tree(const void *bytes, std::size_t size) {
    detail::call(crane_planner_load_tree, get(), bytes, uint64_t{size});
  }

 private:
  template <typename Function, typename... Arguments>
  Outcome attempt(Function function, Arguments... arguments) {
    Outcome outcome;
    detail::BlankError error;
    outcome.status = function(get(), arguments..., &outcome.result, &error);
    if (!outcome.ok()) outcome.message = error.message;
    return outcome;
  }

  template <typename Function>
  [[nodiscard]] Trajectory snapshot(Function function) const {
    crane_trajectory *handle = nullptr;
    detail::call(function, get(), &handle);
    return Trajectory(handle);
  }

  struct Destroy {
    void operator()(crane_planner *handle) const noexcept { crane_planner_destroy(handle); }
  };
  std::unique_ptr<crane_planner, Destroy> handle_;
};

// Owns a crane_driver. Every position, velocity and size points to three numbers.
class Driver {
 public:
  // The planner may be moved afterwards, and the two may be destroyed in either order.
  Driver(Planner &planner, const crane_driver_config &config) {
    crane_driver *handle = nullptr;
    detail::call(crane_driver_create, planner.get(), &config, &handle);
    handle_.reset(handle);
  }

  [[nodiscard]] crane_driver *get() noexcept { return handle_.get(); }
  [[nodiscard]] const crane_driver *get() const noexcept { return handle_.get(); }

  // ---- Orders

  void go_to(const double *target, const crane_rules *rules = nullptr) {
    detail::call(crane_driver_go_to, get(), target, rules);
  }
  void queue(const double *target, const crane_rules *rules = nullptr) {
    detail::call(crane_driver_queue, get(), target, rules);
  }
  // `size` may be null.
  void change_load(double mass, const double *size, double radius, double drop = 0) {
    detail::call(crane_driver_change_load, get(), mass, size, radius, drop);
  }
  void fly(const Trajectory &trajectory) {
    detail::call(crane_driver_fly, get(), trajectory.get());
  }
  void follow(const double *position, const double *velocity = nullptr) {
    detail::call(crane_driver_follow, get(), position, velocity);
  }
  void jog(const double *velocity) { detail::call(crane_driver_jog, get(), velocity); }
  void stop() { detail::call(crane_driver_stop, get()); }
  void pause() { detail::call(crane_driver_pause, get()); }
  void resume() { detail::call(crane_driver_resume, get()); }
  void set_override(double share) { detail::call(crane_driver_set_override, get(), share); }

  // ---- Once a frame

  crane_output update(double time_step, const crane_reading *reading = nullptr) {
    return detail::fetch<crane_output>(crane_driver_update, get(), time_step, reading);
  }
  // Why it is blocked, or empty. Valid until the next update.
  [[nodiscard]] const char *message() const noexcept { return crane_driver_message(get()); }

 private:
  struct Destroy {
    void operator()(crane_driver *handle) const noexcept { crane_driver_destroy(handle); }
  };
  std::unique_ptr<crane_driver, Destroy> handle_;
};

}  // namespace crane
