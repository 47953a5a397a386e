#pragma once

#include <cstddef>
#include <deque>
#include <optional>
#include <string>
#include <vector>

#include "requests/scene_runner.hpp"
#include "window/play/catalogue.hpp"
#include "window/play/twin.hpp"

namespace crane_demos {

// s of wall time that one frame spent on planning, and was allowed to.
struct PlanningLoad {
  double spent = 0;
  double allowed = 0;
};

// Everything that the window shows and that the user can do, without the window.
class Playground {
 public:
  static constexpr std::size_t kFramesRemembered = 240;

  // Throws FileError for a scene that cannot be read, or whose crane the library refuses.
  explicit Playground(SceneChoice choice);
  Playground(const Playground &) = delete;
  Playground &operator=(const Playground &) = delete;

  // One frame, of `seconds` of the user's time.
  void advance(double seconds, const Slice &slice);

  // ---- What the user does

  bool paused = false;
  double speed;

  void send_to(const btVector3 &target);
  void stop();
  // Horizontal, and at most strongest_push().
  void push(btVector3 velocity_change);
  // Moves it as far along `shift` as it can go without running into the load or the rope.
  void drag(std::size_t obstacle, const btVector3 &shift);
  void drop() { pilot_.reconsider(); }
  void set_drive(bullet::Drive drive) { crane_.set_drive(drive); }
  void set_linked_rope(bool linked);
  void set_twin(bool shown);
  void run_jobs(bool running);

  // ---- What the user sees

  [[nodiscard]] const SceneChoice &choice() const { return choice_; }
  [[nodiscard]] const LiveCrane &crane() const { return crane_; }
  [[nodiscard]] const Pilot &pilot() const { return pilot_; }
  [[nodiscard]] const Obstacles &obstacles() const { return obstacles_; }
  [[nodiscard]] const std::optional<Twin> &twin() const { return twin_; }
  [[nodiscard]] const std::optional<Yard> &yard() const { return yard_; }
  [[nodiscard]] bool has_containers() const { return has_containers_; }
  // All that the payload can reach, from the ground up to the rails.
  [[nodiscard]] const Bounds &workspace() const { return workspace_; }
  [[nodiscard]] std::vector<crane_piece> tree_edges() { return runner_.planner().tree_edges(); }
  [[nodiscard]] const std::deque<PlanningLoad> &planning_loads() const { return loads_; }
  // The obstacles that payload or rope overlap by more than resting on one explains.
  [[nodiscard]] const std::vector<std::size_t> &struck() const { return struck_; }
  // One of planning, steadying, moving, stopping, arrived, waiting and idle.
  [[nodiscard]] std::string activity() const;
  // What went wrong last, in the scene file's words; empty if nothing did.
  [[nodiscard]] const std::string &problem() const { return problem_; }

  // The nearest obstacle along the ray, or else the ground.
  [[nodiscard]] std::optional<SurfacePoint> surface_under(const Ray &ray) const;
  // Where a click on a surface sends the load: within reach, just clear of it and all else.
  [[nodiscard]] btVector3 target_over(const SurfacePoint &surface) const;
  // Floors, terrain and buildings stay where they are.
  [[nodiscard]] bool can_drag(std::size_t obstacle) const;
  // m/s
  [[nodiscard]] double strongest_push() const;

 private:
  [[nodiscard]] std::vector<bullet::Gap> gaps_within(double reach,
                                                     const bullet::LoadPose &pose) const;
  void update_problem();

  SceneChoice choice_;
  Scene scene_;
  SceneRunner runner_;
  Obstacles obstacles_;
  Bounds workspace_;
  bool has_containers_;
  LiveCrane crane_;
  Pilot pilot_;
  std::optional<Yard> yard_;
  std::optional<Twin> twin_;

  double unstepped_ = 0;  // s; less than a step of Bullet's, carried to the next frame
  std::deque<PlanningLoad> loads_;
  std::vector<std::size_t> struck_;
  std::string pilot_problem_;
  std::string problem_;
};

}  // namespace crane_demos
