#pragma once

#include <cstddef>
#include <deque>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "bullet_sim/proximity.hpp"
#include "requests/scene_runner.hpp"
#include "window/play/lineup.hpp"
#include "window/play/reach.hpp"
#include "window/play/twin.hpp"

namespace crane_demos {

// Everything that the window shows and that the user can do, without the window.
class Playground {
 public:
  static constexpr std::size_t kFramesRemembered = 240;
  // Of the load's weight. It leans the rope by 1.1 degrees, half of a usual sway limit.
  static constexpr double kStrongestWind = 0.02;

  // Throws FileError for a crane that the library refuses.
  Playground(SceneChoice choice, Lineup lineup, const Slice &slice);
  Playground(const Playground &) = delete;
  Playground &operator=(const Playground &) = delete;

  // One frame, of `seconds` of the user's time.
  void advance(double seconds);

  // ---- What the user does

  bool paused = false;  // the clock
  double speed;         // of the clock

  void send_to(const btVector3 &target);
  void queue(const btVector3 &target);
  // m/s, until the next call.
  void steer(const btVector3 &velocity);
  void stop();
  // Returns whether it could; if not, problem() says why. A goal switches it on too.
  bool set_anti_sway(bool on);
  // Along y, as a share of the load's weight. The driver is not told.
  void set_wind(double share);
  [[nodiscard]] Cab &cab() { return cab_; }
  // Horizontal, and at most strongest_push().
  void push(btVector3 velocity_change);
  // Moves it as far along `shift` as it can go without running into load, rope or a part.
  void drag(std::size_t obstacle, const btVector3 &shift);
  void set_drive(bullet::Drive drive) { crane_.set_drive(drive); }
  void set_linked_rope(bool linked);
  void set_twin(bool shown);
  void run_jobs(bool running);
  // On a site with two cranes, brings this one to rest so that the other can be driven.
  void switch_crane();
  [[nodiscard]] bool is_switching() const { return is_switching_; }
  // Whether it has come to rest for that. Then a new playground can begin from switched_lineup().
  [[nodiscard]] bool can_switch() const;
  [[nodiscard]] Lineup switched_lineup() const;

  // ---- What the user sees

  [[nodiscard]] const SceneChoice &choice() const { return choice_; }
  [[nodiscard]] const Lineup &lineup() const { return lineup_; }
  [[nodiscard]] const LiveCrane &crane() const { return crane_; }
  [[nodiscard]] const Cab &cab() const { return cab_; }
  [[nodiscard]] double wind() const { return wind_; }
  [[nodiscard]] const Obstacles &obstacles() const { return obstacles_; }
  [[nodiscard]] const std::optional<Twin> &twin() const { return twin_; }
  [[nodiscard]] const std::optional<Yard> &yard() const { return yard_; }
  [[nodiscard]] bool has_containers() const { return has_containers_; }
  // All that the payload can reach, from the ground up to the rope's highest top.
  [[nodiscard]] const Bounds &workspace() const { return workspace_; }
  [[nodiscard]] std::vector<crane_piece> tree_edges() { return runner_.planner().tree_edges(); }
  [[nodiscard]] const Slice &slice() const { return slice_; }
  // s of wall time; of the longest tick in each of the last frames.
  [[nodiscard]] const std::deque<double> &tick_times() const { return tick_times_; }
  // The obstacles that payload, rope or parts overlap by more than resting on one explains.
  [[nodiscard]] const std::vector<std::size_t> &struck() const { return struck_; }
  // A sentence on one such overlap, or one of the load with a part; otherwise empty.
  [[nodiscard]] const std::string &contact() const { return contact_; }
  // Why the driver is blocked, in the scene file's words, or what else went wrong last.
  [[nodiscard]] const std::string &problem() const { return problem_; }

  // The nearest obstacle along the ray, or else the ground.
  [[nodiscard]] std::optional<SurfacePoint> surface_under(const Ray &ray) const;
  // Where a click on a surface sends the load: within reach, just clear of it and all else.
  [[nodiscard]] btVector3 target_over(const SurfacePoint &surface) const;
  [[nodiscard]] bool is_parked_crane(std::size_t obstacle) const;
  [[nodiscard]] std::optional<Look> look_of(std::size_t obstacle) const;
  // Floors, terrain, buildings and a parked crane stay where they are.
  [[nodiscard]] bool can_drag(std::size_t obstacle) const;
  // m/s
  [[nodiscard]] double strongest_push() const;

 private:
  [[nodiscard]] std::vector<bullet::Gap> gaps_within(double reach,
                                                     const bullet::LoadPose &pose) const;
  void tick();
  void time(const std::function<void()> &work);
  void take_over();
  void find_contacts();
  void update_problem();

  SceneChoice choice_;
  Slice slice_;
  Lineup lineup_;
  Scene scene_;
  Rules rules_;  // for every goal but the scene's own
  SceneRunner runner_;
  Obstacles obstacles_;
  Bounds workspace_;
  bool has_containers_;
  LiveCrane crane_;
  Cab cab_;
  std::optional<Yard> yard_;
  std::optional<Twin> twin_;

  bool is_switching_ = false;
  double wind_ = 0;
  double unstepped_ = 0;  // s; less than a step of Bullet's, carried to the next frame
  int steps_into_tick_ = 0;
  std::deque<double> tick_times_;
  std::vector<std::size_t> struck_;
  std::string contact_;
  std::string driver_message_;
  std::string problem_;
};

}  // namespace crane_demos
