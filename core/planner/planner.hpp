// A crane, its world and its memory, serving one request after another.
#pragma once

#include <atomic>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "machine/slew_track.hpp"
#include "planner/answering.hpp"
#include "planner/checking.hpp"
#include "planner/refusal.hpp"
#include "planner/sectors.hpp"

namespace crane_core {

struct PlannerSettings {
  Method method = Method::kRefined;
  Rules rules;
  double position_tolerance = 0;  // see settled
  uint64_t seed = 1;
  size_t max_tree_bytes = size_t{16} << 20U;
  unsigned threads = 1;
  Vec3 origin = Vec3::Zero();  // in the host's frame; only messages use it
  Stages stages{};
};

struct Request {
  std::optional<FlatState> start;
  std::optional<FlatState> target;
  std::optional<double> takeover_time;
  bool stop = false;
  bool fresh = false;
  bool first_plan = false;
  bool may_escape = false;
  bool survives_edits = false;
  Budget budget;
  Job job{};
  bool keeps_job = false;  // what is left of the published plan's job takes the place of `job`
};

struct Statistics {
  bool is_exhausted = false;  // the search had nothing left to try
  double cost_lower_bound = 0;
  double seconds = 0;
  double first_plan_seconds = kInfinity;
  uint64_t iterations = 0;
};

enum class Progress { kUnderWay, kEnded, kCancelled };

// What the host did to a search under way.
struct Interruption {
  enum class Kind { kCancel, kEdit, kPayload, kTree };

  Kind kind = Kind::kCancel;
  ObstacleId obstacle = 0;  // of an edit
  std::string objection{};  // to an end that the edit has blocked, if the search survived it
  int body = 0;             // that the edit blocks
};

// Bad requests and calls out of order throw a Refusal, and change nothing.
class Planner {
 public:
  Planner(std::shared_ptr<const Machine> machine, const PlannerSettings &settings);

  const std::shared_ptr<const Machine> &machine() const { return machine_; }
  // Slowed to that share of its speed limits.
  const std::shared_ptr<const Machine> &machine_at(double speed_scale);
  // For a driver's own plans: makes the machine that of a sector with room around that state.
  void turn_to_sector(const FlatState &start);
  const World &world() const { return *world_; }
  const Rules &rules() const { return settings_.rules; }
  const PlannerSettings &settings() const { return settings_; }
  const Course &published() const { return memory_.published; }
  const SlewTrack &published_slew() const { return published_slew_; }
  // Of a crane in that state, in the turn in which the published plan comes nearest.
  double slew_in(const FlatState &state) const;
  // Of a plan of the latest search, which goes on from the published plan's.
  SlewTrack slew_along(const Trajectory &motion) const;
  const RrtStar &tree() const { return memory_.tree; }
  // What is left of the published plan's job at that time. A stop has no job of its own, so this is
  // then what is left of the move that it broke off.
  Job job_left(double time) const;

  // These cancel the search under way, unless it survives edits to the world.
  void set_payload(const Payload &payload);
  // The same crane, with another load or in other air.
  void set_machine(std::shared_ptr<const Machine> machine);
  // Calls edit(world), which must not change it if it throws. It returns a box around all the
  // space that the edit may have filled.
  template <class Edit>
  void change_world(ObstacleId id, Edit edit) {
    const ConvexPart *before = world_->find(id);
    const Box emptied = before != nullptr ? before->bounds : Box();
    note_edit(emptied, edit(world_to_edit(id)));
  }
  // For an edit that changes nothing.
  void touch_world(ObstacleId id);
  void adopt_tree(std::span<const Node> nodes, NodeId root, NodeId goal);

  void begin(Request request);
  Progress step(const Budget &slice);
  Progress progress() const;
  // Certifies the best plan anew if the search has survived an edit. `step` does so by itself; call
  // this before reading the plan or finishing.
  void catch_up();
  // Ends the search. Its plan, if it has one and was not cancelled, is then the published plan.
  Progress finish();
  // Any thread.
  void cancel() { ++cancellations_; }

  bool is_searching() const { return is_searching_; }
  // These describe the latest search.
  const Request &request() const { return request_; }
  const Plan &best_plan() const { return best_.plan(); }
  PlanRecord record() const { return best_.record(); }
  const Statistics &statistics() const { return statistics_; }
  const Obstruction &obstruction() const { return best_.obstruction; }
  const Interruption &cancellation() const { return cancellation_; }
  // The edit that it has survived, but that has taken its plan away.
  const std::optional<Interruption> &blocking_edit() const { return blocking_edit_; }
  // Of the best plan. Nothing without one, or once the search is cancelled or finished.
  std::optional<Report> report();

  // For a driver, which makes some plans itself: today's world, indexed, and a plan
  // that later requests go on from. No search may be under way.
  std::shared_ptr<const World> indexed_world();
  void publish(Course course);
  // A takeover then continues the load's planned motion in today's air, and not the drives'.
  void keep_published_motion() { published_for_ = machine_; }

  // In today's world, from a time on.
  Check check(const Subject &subject, double from, bool wants_report);

 private:
  struct Start {
    FlatState state;
    Place place;  // on the published plan
    double slew = 0;
  };

  Start start_of(const Request &request) const;
  Job job_left_at(const Start &start) const;
  Query query_for(std::shared_ptr<const Machine> machine, const Request &request,
                  const Start &start, const std::optional<FlatState> &target);

  SectorChoice sector_for(const Request &request, const Start &start,
                          const std::optional<FlatState> &target, std::optional<double> aim) const;
  std::shared_ptr<const Machine> machine_in(const SectorChoice &sector, double speed_scale);
  void use_machine(std::shared_ptr<const Machine> machine);
  bool try_other_way(bool has_ended);
  void turn_to(const Job &job);
  void launch(Query query);
  void drop_task();
  PaceKeeper &pace_keeper() { return paces_[request_.stop ? 1 : 0]; }
  void require_search() const;
  bool is_cancelled() const { return cancellations_ != cancellations_before_; }
  bool is_spent(double seconds) const;
  void interrupt(Interruption interruption);
  World &world_to_edit(ObstacleId id);
  void note_edit(const Box &emptied, const Box &filled);

  PlannerSettings settings_;
  std::shared_ptr<const Machine> machine_;
  std::shared_ptr<const Machine>
      slowed_;  // the latest with a speed scale; proofs are cached by machine
  std::shared_ptr<World> world_;
  ProofCache cache_;
  ThreadPool threads_;  // searches refer to it, so it is declared before them

  Memory memory_;
  std::shared_ptr<const Machine> published_for_;  // the machine when the last plan was published
  SlewTrack published_slew_;
  std::array<PaceKeeper, 2> paces_;  // of moves, and of stops
  std::optional<FlatState> last_start_;
  std::optional<FlatState> last_target_;
  // Where the slew's range lets the last target be reached either way round, a search that finds
  // nothing turns to the other way, with twice the patience.
  struct Ways {
    std::optional<double> aim{};  // the target's slew
    std::optional<double> other{};
    uint64_t patience = 200;  // iterations; most first plans take a tenth of this
    uint64_t fruitless = 0;
  } ways_;
  Job broken_off_;         // what was left of the last move where the published stop begins
  uint64_t requests_ = 0;  // since the last fresh one

  // The latest search. task_ refers to memory_ and best_, so it is declared after them.
  Request request_;
  Start start_;
  bool is_start_current_ = false;  // no plan has been published since
  std::optional<FlatState> target_;
  Pace pace_{};
  std::optional<Problem> problem_;  // none while an edit has yet to be caught up with
  Incumbent best_;
  Incumbent before_edit_;  // what an edit has blocked may be free again after the next
  Task<> task_;
  Statistics statistics_;
  Interruption cancellation_;
  std::optional<Interruption> blocking_edit_;
  ObstacleId edited_ = 0;  // the latest that the search has survived, until it has caught up
  Report report_;
  int reported_revision_ = 0;  // of the incumbent
  bool is_searching_ = false;
  bool has_ended_ = false;
  // Counted, so that one which comes while a request is being validated is not lost.
  std::atomic<uint64_t> cancellations_ = 0;
  uint64_t cancellations_before_ = 0;
};

}  // namespace crane_core
