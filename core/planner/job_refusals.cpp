#include "planner/job_refusals.hpp"

#include <algorithm>

#include "certification/clearance_proof.hpp"
#include "planner/itinerary.hpp"

namespace crane_core {
namespace {

class JobCheck {
 public:
  JobCheck(const Problem &problem, const Vec3 &origin)
      : problem_(problem), machine_(problem.machine()), job_(problem.job()), origin_(origin) {}

  void check_travel_height() const {
    const double highest = machine_.workspace().high.z();
    if (job_.travel_height <= highest + job_.tolerance / 4) return;
    throw Refusal(Cause::kTarget, "rules.travel_height is ", job_.travel_height + origin_.z(),
                  " m, but the hoist lifts the load to ", highest + origin_.z(), " m at most");
  }

  void check_column(const Column &column, const Vec3 &foot, Cause cause) const {
    if (place_atop(problem_, column, foot)) return;
    const std::string rule = name_of(column, cause);
    const Vec3 top(foot.x(), foot.y(), column.top.z());
    if (const auto objection = objection_to(top))
      throw Refusal(cause, rule, ", whose top ", *objection);
    refuse_line(foot, top, cause, rule + " that");
  }

  // Even the hardest braking would carry the load out of the column before it can be at the top.
  void check_speed(const Column &column, const FlatState &end, Cause cause) const {
    // A factor on the bounds below, for a hoist that adds to the rope's pull and a swing that adds
    // to the hoist's speed. Within it, the search decides.
    constexpr double kBenefit = 2;
    const double speed = end.velocity().head<2>().norm();
    const double pull = machine_.rest_pull().norm() * machine_.ratings().max_slope +
                        machine_.rest_pull().head<2>().norm() + peak_pull_of(machine_, end).norm();
    const double braking = kBenefit * (pull + machine_.air().damping * speed);
    const double rising =
        kBenefit * std::max(machine_.top_speed().z(), std::abs(end.velocity().z()));
    const double time = std::min((column.top - end.position()).z() / rising, speed / braking);
    if (time * (speed - braking * time / 2) <= column.reach() + job_.tolerance) return;
    throw Refusal(cause, name_of(column, cause), ", but the load moves sideways at ", speed,
                  " m/s there and may stray by only ", column.reach(), " m",
                  cause == Cause::kStart ? "; CRANE_REQUEST_KEEP_RULES goes on with a move" : "");
  }

  void check_via(const Itinerary &itinerary, size_t index) const {
    const Via &via = itinerary.via[index];
    if (!places_in(problem_, via, via.center, via.center, 1).empty()) return;
    const std::string name = text_of("rules.via[", itinerary.first_via + index, "]");
    if (via.center.z() + via.reach() < job_.travel_height) {
      throw Refusal(Cause::kTarget, name, " lies below rules.travel_height, by ",
                    job_.travel_height - via.center.z() - via.reach(), " m");
    }
    Vec3 place = via.center;
    place.z() = std::max(place.z(), job_.travel_height);
    const Vec3 nearest = machine_.nearest_rest(place);
    if ((nearest - via.center).norm() > via.reach()) {
      if (const auto objection = objection_to(place)) {
        throw Refusal(Cause::kTarget, name, " ", *objection);
      }
    }
    refuse_line(nearest, nearest, Cause::kTarget, name);
  }

 private:
  std::string name_of(const Column &column, Cause cause) const {
    const bool is_lift = cause == Cause::kStart;
    const double height = column.radius / kStrayShare;
    const bool is_lengthened = height > (is_lift ? job_.lift : job_.set_down) + job_.tolerance;
    const char *field = is_lift ? "lift" : "set_down";
    return text_of("rules.", is_lengthened ? "travel_height" : field, " asks for a ",
                   is_lift ? "lift" : "set-down", " of ", height, " m");
  }

  std::optional<std::string> objection_to(const Vec3 &position) const {
    return machine_.objection_to(FlatState::at_rest(position),
                                 machine_.signals_of_kind(Signal::Kind::kTravel), origin_);
  }

  [[noreturn]] void refuse_line(const Vec3 &from, const Vec3 &to, Cause cause,
                                const std::string &subject) const {
    const auto hit =
        find_hit_on_line(machine_.all_bodies(), problem_.clearance_rule(), from, to, true);
    if (!hit) throw Refusal(cause, subject, " leaves the crane no room to move");
    const CraneSpec &crane = machine_.data_sheet();
    throw Refusal(cause, subject, " is blocked: ", name_of_body(crane, hit->body),
                  " would come within the clearance of ", name_of_obstacle(crane, hit->obstacle))
        .by(hit->obstacle, hit->body);
  }

  const Problem &problem_;
  const Machine &machine_;
  const Job &job_;
  const Vec3 &origin_;
};

}  // namespace

void check_job(const Problem &problem, bool is_new, const Vec3 &origin) {
  const Job &job = problem.job();
  if (!job.shapes_path()) return;
  const JobCheck check(problem, origin);
  const FlatState &start = problem.start();
  const FlatState &target = *problem.target();
  check.check_travel_height();
  // A load that is under way may be swinging past something that it could not hang beside.
  if (job.lift_column && (is_new || start.is_at_rest())) {
    check.check_column(*job.lift_column, start.position(), Cause::kStart);
    check.check_speed(*job.lift_column, start, Cause::kStart);
  }
  if (job.set_down_column && !job.is_setting_down) {
    check.check_column(*job.set_down_column, target.position(), Cause::kTarget);
    check.check_speed(*job.set_down_column, target, Cause::kTarget);
  }
  if (job.via.empty()) return;
  const auto itinerary = itinerary_of(problem, job, start.position(), target.position());
  for (size_t i = 0; itinerary && i < itinerary->via.size(); ++i) check.check_via(*itinerary, i);
}

}  // namespace crane_core
