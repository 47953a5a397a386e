// What a driver takes out of a host's frame.
#include <algorithm>
#include <array>
#include <cmath>

#include "sections/sections.hpp"

namespace crane_compare {
namespace {

constexpr double kDriverFrame = 1.0 / 60;

struct FrameCosts {
  std::vector<double> idle, planning;  // s
};

// The load is read where the plan has it, with a little noise.
crane_output run_timed_frame(crane::Driver &driver, const crane_output &last, bool has_feedback,
                             FrameCosts &costs) {
  auto reading = crane::make<crane_reading>();
  std::copy_n(last.position, 3, reading.position);
  std::copy_n(last.drive_position, 3, reading.drive_position);
  reading.position[1] += costs.idle.size() % 2 == 0 ? 1e-4 : -1e-4;
  const Stopwatch stopwatch;
  const crane_output output = driver.update(kDriverFrame, has_feedback ? &reading : nullptr);
  const double seconds = stopwatch.seconds();
  ((output.flags & CRANE_OUTPUT_PLANNED) != 0 ? costs.planning : costs.idle).push_back(seconds);
  return output;
}

crane_driver_config at_start_of(const Scene &scene) {
  auto config = crane::make<crane_driver_config>();
  std::copy_n(scene.start.position, 3, config.position);
  return config;
}

// Seconds from the order to the arrival.
double drive_to_target(const Scene &scene, int seed, bool has_feedback, FrameCosts &costs) {
  constexpr double kGivingUp = 3600;
  crane::Planner planner = planner_for(scene, seed);
  crane::Driver driver(planner, at_start_of(scene));
  crane_output output = driver.update(0);
  driver.go_to(scene.target.position);
  double time = 0;
  for (; output.state != CRANE_DRIVER_ARRIVED; time += kDriverFrame) {
    if (output.state == CRANE_DRIVER_BLOCKED || time > kGivingUp) return kNever;
    output = run_timed_frame(driver, output, has_feedback, costs);
  }
  return time;
}

// The stick turns a full circle in 20 s, and so changes in most frames.
void circle_with_stick(const Scene &scene, FrameCosts &costs) {
  crane::Planner planner = planner_for(scene, 1);
  crane::Driver driver(planner, at_start_of(scene));
  crane_output output = driver.update(0);
  for (int frame = 0; frame < 2400; ++frame) {
    const double angle = 0.314 * frame * kDriverFrame;
    const double speed = scene.config.bridge_max_speed;
    driver.jog(std::array{speed * std::cos(angle), speed * std::sin(angle), 0.0}.data());
    output = run_timed_frame(driver, output, false, costs);
  }
}

}  // namespace

void measure_driving(Suite &suite) {
  std::vector<Row> rows{{"Scene", "Arrival, median", "Worst", "Frames that plan", "Those, p99",
                         "Joystick, p50", "Joystick, p99", "Idle", "Idle with feedback", "Target"}};
  for (const std::string &name : suite.options.scenes) {
    Report::progress("driver: " + name);
    const Problem &problem = suite.problem(name);
    const Scene &scene = problem.scene;
    FrameCosts open_loop, closed_loop, stick;
    const std::vector<double> lateness = over_seeds(suite.fewer_seeds(), [&](int seed) {
      return drive_to_target(scene, seed, false, open_loop) /
             timed_plan(scene, seed, 0.05).duration;
    });
    drive_to_target(scene, 1, true, closed_loop);
    circle_with_stick(scene, stick);
    const auto planned = static_cast<double>(open_loop.planning.size());
    const double frames = planned + static_cast<double>(open_loop.idle.size());
    rows.push_back(
        {problem.name, figure(100 * (median(lateness) - 1), 1, "%"),
         figure(100 * (quantile(lateness, 1) - 1), 1, "%"), figure(100 * planned / frames, 1, "%"),
         milliseconds(quantile(open_loop.planning, 0.99)), milliseconds(median(stick.planning)),
         milliseconds(quantile(stick.planning, 0.99)),
         figure(1e6 * median(open_loop.idle), 2, "µs"),
         figure(1e6 * median(closed_loop.idle), 2, "µs"),
         suite.report.at_most(1e6 * quantile(closed_loop.idle, 0.99), 5, "µs")});
  }
  Report::table(
      "The driver",
      "At 60 Hz with 1 ms a frame. Arrival is counted from the order, over the duration of "
      "a 50 ms plan. The target is for the p99 of idle frames with feedback.",
      rows);
}

}  // namespace crane_compare
