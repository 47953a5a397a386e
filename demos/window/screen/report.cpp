#include "window/screen/report.hpp"

#include <nlohmann/json.hpp>

namespace crane_demos {
namespace {

using Json = nlohmann::json;

constexpr std::size_t kMostObstacles = 100;

Json json_of(const btVector3 &point) { return {point.x(), point.y(), point.z()}; }
Json json_of(const Pixel &pixel) { return {pixel.x, pixel.y}; }

Json place(const btVector3 &point, const Camera &camera) {
  const std::optional<Pixel> pixel = camera.project(point);
  return {{"position", json_of(point)}, {"pixel", pixel ? json_of(*pixel) : Json()}};
}

Json crane_report(const LiveCrane &crane, const Camera &camera) {
  const crane_measurement measured = crane.rig().measure();
  Json report = place(crane.rig().pose().payload, camera);
  report["sway"] = {measured.alpha, measured.beta};
  report["rope_links"] = crane.rig().rope_points().size() - 1;
  report["drive"] = crane.drive() == bullet::Drive::kForce ? "force" : "velocity";
  return report;
}

}  // namespace

std::string report_line(long frame, const View &view, const Panel &panel, const Pixel &pointer) {
  const Playground &playground = view.playground;
  const Cab &cab = playground.cab();
  const std::optional<DriverLoop> &driver = cab.driver();
  Json report{{"frame", frame},
              {"scene", playground.choice().title},
              {"crane", playground.lineup().driven.title},
              {"time", playground.crane().time()},
              {"speed", playground.speed},
              {"paused", playground.paused},
              {"activity", cab.activity()},
              {"held", cab.held},
              {"override", cab.override_share},
              {"feedback", cab.has_feedback()},
              {"wind", playground.wind()},
              {"problem", panel.file_problem.empty() ? playground.problem() : panel.file_problem},
              {"plans", driver ? driver->output().plan_number : 0},
              {"struck", playground.struck()},
              {"pointer", json_of(pointer)},
              {"load", crane_report(playground.crane(), view.camera)},
              {"goals", Json::array()},
              {"obstacles", Json::array()}};
  if (driver) {
    for (const btVector3 &goal : driver->goals())
      report["goals"].push_back(place(goal, view.camera));
  }
  if (playground.twin()) report["twin"] = crane_report(playground.twin()->crane(), view.camera);
  if (playground.yard()) report["placed"] = playground.yard()->placed_count();
  for (const auto &[label, middle] : panel.controls()) report["controls"][label] = json_of(middle);
  for (int corner = 0; corner < 4; ++corner) {
    report["floor"].push_back(place(playground.workspace().corner(corner), view.camera));
  }
  for (const Obstacle &obstacle : playground.obstacles().all()) {
    if (report["obstacles"].size() == kMostObstacles) break;
    if (obstacle.object == nullptr) continue;
    const Bounds box = obstacle.bounds();
    report["obstacles"].push_back(place(box.corner(4).lerp(box.corner(7), 0.5), view.camera));
  }
  // A file's name need not be UTF-8.
  return report.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace crane_demos
