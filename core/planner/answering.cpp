#include "planner/answering.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "planner/concessions.hpp"
#include "planner/ends.hpp"
#include "planner/following.hpp"
#include "planner/stopping.hpp"
#include "search/route.hpp"

namespace crane_core {
namespace {

// In iterations. A search that was cut short gives its successor twice its own allowance, and this
// at least, which is about one refinement. More would put off the first gain.
constexpr double kFirstAllowance = 48;
// With more, a door that opens could go unnoticed for long. With less, a maze could never be
// solved.
constexpr double kMostAllowance = 16384;
// With this many, a request refines a plan of its own sooner than it would gain from an older
// search.
constexpr double kAmpleIterations = 100;
// A factor on the reference's cost. Closer than this, another search would gain next to nothing.
constexpr double kAsGood = 1.01;

class Answer {
 public:
  Answer(Query query, Pace pace, Memory &memory, Random random, Incumbent &best)
      : query_(std::move(query)),
        pace_(pace),
        memory_(memory),
        work_(query_.target() ? memory.moves : memory.stops),
        random_(random),
        best_(best) {}

  Task<> run() {
    follow_known_plans();
    if (best_.exists() && pace_.wants_first_plan) co_await kPause;
    while (!is_done()) {
      if (!may_go_on()) begin_search();
      const int revision = search().best().revision();
      search().step(pace_.is_timed);
      if (search().best().revision() != revision || search().has_ended()) collect();
      // What closed the way may have gone since.
      best_.obstruction = is_current() ? search().best().obstruction : Obstruction();
      if (!is_done()) co_await kPause;
    }
  }

 private:
  KeptSearch &search() const { return *work_.search; }
  const Machine &machine() const { return query_.machine(); }
  double cost_of(const Course &course) const {
    return course.motion.cost(query_.problem.snap_weight());
  }
  bool is_wanted(const std::optional<FlatState> &target) const {
    if (!target || !query_.target()) return !target && !query_.target();
    return is_same_state(machine(), *target, *query_.target());
  }

  // ---- Following

  // Returns whether that gave a better plan.
  bool follow(const Query &along) {
    // To stop, braking beats following a move.
    if (!along.is_near_earlier || (!query_.target() && along.earlier->target)) return false;
    const int revision = best_.revision();
    try_following(along, best_);
    return best_.revision() != revision;
  }

  void follow_known_plans() {
    if (work_.search && search().is_for(query_) && (search().can_go_on() || search().has_ended())) {
      has_own_search_ = true;
      best_.adopt(search().best());
      return;
    }
    const bool is_on_course = query_.is_near_earlier && is_wanted(query_.earlier->target);
    const bool is_as_planned = is_on_course && !query_.ongoing.empty();
    if (is_as_planned) follow(query_);
    const bool is_under_way = !query_.start.is_at_rest();
    if (is_as_planned && best_.exists() && is_under_way) best_.keep_arrival();

    const bool has_served = follow_reference();
    if (!best_.exists() && !is_as_planned) follow(query_);
    // Not if an obstacle has come into its way.
    const bool has_route = best_.exists() || reference_;
    if (is_on_course && has_route && (is_under_way || !is_as_planned)) best_.keep_route();
    if (!best_.exists()) return;
    if (!query_.target() && !is_as_planned) try_braking(query_, best_);
    try_runout(query_, best_);
    if (!has_served && !reference_) set_reference(course_of(best_, query_.target()), 0);
  }

  bool follow_reference() {
    const Course &course = work_.reference;
    place_ = locate(machine(), course.motion, query_.start);
    if (!place_.is_near) return false;
    const Query along = query_.along(course, place_);
    const bool has_target = is_wanted(course.target);
    const double cost = cost_of(*along.earlier);
    // Against rounding, where the best plan is this very one.
    constexpr double kGain = 1e-6;
    const bool is_taken =
        (!best_.exists() || (has_target && cost < (1 - kGain) * best_.plan().cost)) &&
        follow(along);
    if (!has_target) return is_taken;
    is_served_ = is_taken || std::abs(best_.plan().cost - cost) <= (kAsGood - 1) * cost;
    if (is_served_) work_.clear_in = memory_.layout;
    if (work_.clear_in == memory_.layout) reference_ = along.earlier;
    return is_served_;
  }

  void set_reference(Course course, double time) {
    reference_.reset();
    if (is_wanted(course.target)) reference_ = std::make_shared<Course>(course.from(time));
    work_.reference = std::move(course);
    work_.clear_in = memory_.layout;
  }

  // Takes what the search has found.
  void collect() {
    const Incumbent &found = search().best();
    if (!found.exists()) return;
    Course course = search().course();
    Place place;
    if (has_own_search_) {
      best_.adopt(found);
    } else {
      place = locate(machine(), course.motion, query_.start);
      if (!place.is_near) return;
      is_served_ = follow(query_.along(course, place)) || is_served_;
      if (best_.runout().empty() && is_current()) best_.set_runout(found.runout());
    }
    // A first plan that stands in for a frame must not push out a good reference.
    if (reference_ && !course.is_refined &&
        cost_of(course.from(place.time)) >= cost_of(*reference_)) {
      return;
    }
    set_reference(std::move(course), place.time);
    if (search().layout() != memory_.layout) work_.clear_in.reset();
  }

  // ---- Searching

  bool is_current() const {
    return is_wanted(search().target()) && search().layout() == memory_.layout;
  }

  bool is_done() const {
    if (!work_.search || !search().has_ended()) return false;
    if (has_own_search_) return true;
    if (!best_.exists() || !is_current()) return false;
    if (has_begun_search_) return true;
    if (!is_served_ || !reference_ || !search().best().is_refined()) return false;
    return best_.plan().score <= kAsGood * cost_of(*reference_) ||
           pace_.iterations < kAmpleIterations;
  }

  // Whether the search's target is the request's, or so near that its plan can be given a new
  // ending.
  bool has_related_target() const {
    const std::optional<FlatState> &old = search().target();
    if (!old || !query_.target()) return is_wanted(old);
    // As in is_near_earlier_end.
    constexpr double kShareOfWay = 0.3;
    const RouteShaper shaper(query_.problem);
    const Vec3 &target = query_.target()->position();
    return shaper.time(old->position(), target) <
           kShareOfWay * shaper.time(query_.start.position(), target) +
               machine().swing_time(target);
  }

  // A search that is only out of date for a moving target has done its job once it has refined.
  bool needs_more_time() const {
    return !search().has_ended() && has_related_target() &&
           (is_wanted(search().target()) || !search().best().is_refined());
  }

  bool may_go_on() {
    if (!work_.search || !search().can_go_on()) return false;
    if (has_own_search_ || has_begun_search_) return true;
    // A stop cannot wait for a search that begins elsewhere.
    if (!needs_more_time() || (!query_.target() && !best_.exists())) return false;
    if (!search_place_) {
      search_place_ = locate(machine(), search().course().motion, query_.start);
      if (best_.keeps_route()) search().keep_route();
    }
    if (!search_place_->is_near) return false;
    // A known plan is near, but cannot be joined in this frame.
    if (!best_.exists() && search().best().exists()) return false;
    if (is_current() && search_place_->time < search().lead()) return true;
    return search().has_allowance_left() && pace_.iterations < search().allowance();
  }

  double next_allowance() const {
    if (!work_.search || !needs_more_time()) return 0;
    const bool is_related =
        query_.is_near_earlier || locate(machine(), search().course().motion, query_.start).is_near;
    return is_related ? std::clamp(2 * search().allowance(), kFirstAllowance, kMostAllowance) : 0;
  }

  // The course that the crane will fly while a search ahead of it goes on; none if there is none.
  std::shared_ptr<const Course> course_ahead() const {
    if (is_served_ && reference_) return reference_;
    if (best_.exists()) return std::make_shared<Course>(course_of(best_, query_.target()));
    // With a reference, the start is merely hard to join to it.
    const bool flies_on = query_.is_near_earlier && query_.target() && !reference_;
    return flies_on ? query_.earlier : nullptr;
  }

  // How far ahead a search must begin, for the crane not to pass its start before the allowance is
  // used up.
  double lead_on(const Course &course, double allowance) const {
    // Of what is left. A search farther ahead could improve too little of it.
    constexpr double kLongestLead = 1.0 / 3;
    // Frames differ in length, and a search whose start has been passed is nearly worthless.
    constexpr double kSpare = 1.1;
    const double requests = std::ceil(allowance / pace_.iterations) - 1;
    double room = course.motion.duration();
    if (requests <= 0 || pace_.seconds <= 0) return 0;
    if (!best_.exists()) {
      // A new obstacle may be the very reason for the request, and the crane must get round it.
      const Problem flown =
          query_.problem.between({course.motion.state(0), course.motion.state(room)});
      const Exemptions own{course.record.easings, flown.exemptions().recovery,
                           course.record.escape};
      const auto fault =
          certify(flown.with_exemptions(own), course.motion, {0, true, query_.cache}).fault;
      if (fault) room = std::max(0.0, fault->time - time_to_rest(machine(), query_.start));
    }
    return std::min(kSpare * requests * pace_.seconds, kLongestLead * room);
  }

  // The job from the course's start. Its own has the leeway that it was made with, and no more.
  const Job &job_on(const Course &course) const {
    const Job &job = query_.problem.job();
    return is_wanted(course.target) && continues(job, course.record.job) ? course.record.job : job;
  }

  // It has the request's easings, since its own start is none that a host has asked for. Nothing if
  // that start is blocked without easings of its own, or if the way there breaks the job.
  std::optional<Query> query_ahead(const Course &course, double lead) const {
    const Job &job = job_on(course);
    if (job.shapes_path() &&
        find_job_fault(job,
                       lead > 0 ? course.motion.part(0, lead)
                                : Trajectory(Piece::coasting(course.motion.state(0), 0)),
                       false))
      return std::nullopt;
    const FlatState start = cleaned_up(machine(), course.motion, lead, course.motion.state(lead));
    const Problem problem = query_.problem.between({start, query_.target()})
                                .with_exemptions({query_.problem.exemptions().easings});
    if (lead > 0 && is_start_blocked(problem)) return std::nullopt;
    // At the request's own moment, only noise sets the two starts apart.
    const Problem own = lead > 0 ? problem : query_.problem.between({start, query_.target()});
    const Query bare{own.with_job(job_after(job, course.motion, lead)), query_.method, query_.cache,
                     query_.may_escape};
    return bare.along(course, {lead, 0, true, true});
  }

  void begin_search() {
    const double allowance = next_allowance();
    const std::shared_ptr<const Course> course = has_begun_search_ ? nullptr : course_ahead();
    const double lead = course ? lead_on(*course, allowance) : 0;
    const bool is_from_reference =
        course && course == reference_ && !place_.is_exact && pace_.iterations < kAmpleIterations;
    std::optional<Query> ahead;
    if (lead > 0 || is_from_reference) ahead = query_ahead(*course, lead);
    has_own_search_ = !ahead;
    has_begun_search_ = true;
    work_.search.reset();
    memory_.tree.mark_stale(std::exchange(memory_.edited, {}));
    if (allowance == 0) work_.spare_routes.clear();
    Query &query = ahead ? *ahead : query_;
    query.spare_routes = &work_.spare_routes;
    query.threads = memory_.threads;
    query.stages = memory_.stages;
    // The map's cells are boxes in the crane's frame.
    if (query.target() && query.stages.graph && !machine().ratings().is_curved) {
      memory_.map.catch_up(query.problem);
      query.map = &memory_.map;
    }
    if (allowance > 0 && pace_.iterations < kAmpleIterations) {
      query.flight_per_iteration = pace_.seconds / pace_.iterations;
    }
    if (has_own_search_) {
      work_.search = std::make_unique<KeptSearch>(query_, Course(), best_, allowance,
                                                  memory_.layout, memory_.tree, random_);
      return;
    }
    Incumbent seed;
    try_following(*ahead, seed);
    if (seed.exists() && is_wanted(course->target)) {
      seed.keep_route();
      seed.keep_arrival();
    }
    // Even without a duration, since it tells this search from the request's own.
    Course lead_in = *course;
    lead_in.record.job = job_on(*course);
    lead_in.motion =
        lead > 0 ? course->motion.part(0, lead) : Trajectory(Piece::coasting(ahead->start, 0));
    work_.search = std::make_unique<KeptSearch>(*ahead, std::move(lead_in), std::move(seed),
                                                allowance, memory_.layout, memory_.tree, random_);
    if (!best_.exists()) collect();
  }

  Query query_;
  Pace pace_;
  Memory &memory_;
  Memory::Work &work_;
  Random random_;
  Incumbent &best_;
  Place place_;                              // of the start on the reference
  std::optional<Place> search_place_;        // and on the course of a search that was kept
  std::shared_ptr<const Course> reference_;  // what is left of it, if it leads to the target
  bool is_served_ = false;                   // the best plan follows the reference
  bool has_begun_search_ = false;
  bool has_own_search_ = false;  // the search's problem is the request's
};

}  // namespace

Task<> answer(Query query, Pace pace, Memory &memory, Random random, Incumbent &best) {
  Answer answer(std::move(query), pace, memory, random, best);
  co_await answer.run();
}

}  // namespace crane_core
