#include "planner/window.hpp"

#include <algorithm>

#include "planner/course.hpp"
#include "planner/joints.hpp"
#include "planner/refining.hpp"
#include "refinement/guide.hpp"
#include "trajectory/snap_blend.hpp"

namespace crane_core {
namespace {

// The rules that the section must see to by itself.
Job job_within(const Section &section) {
  Job job = section.job;
  if (!job.lift_column) job.lift = 0;
  if (section.is_last) return job;
  job.via.resize(job.via.size() - job_after(job, section.motion).via.size());
  job.set_down = 0;
  job.set_down_column.reset();
  return job;
}

Query query_within(const Query &query, const Section &section) {
  const Machine &machine = query.machine();
  const Trajectory &motion = section.motion;
  const auto joint_at = [&](double time) {
    return cleaned_up(machine, motion, time, motion.state(time));
  };
  const Ends ends{section.is_first ? query.problem.start() : joint_at(0),
                  section.is_last ? query.target() : joint_at(motion.duration())};
  Exemptions exemptions = query.problem.exemptions();
  if (!section.is_first) exemptions = {std::move(exemptions.easings)};
  Box bounds;
  for (const Piece &piece : motion.pieces()) bounds.include(piece.bounds());
  std::erase_if(exemptions.easings, [&](const Easing &each) { return !each.zone_meets(bounds); });

  Query window{query.problem.between(ends)
                   .with_exemptions(std::move(exemptions))
                   .with_job(job_within(section)),
               query.method, nullptr};
  if (section.is_first) {
    window.start = query.start;
    window.lead_in = query.lead_in;
    if (!query.ongoing.empty()) window.ongoing = Trajectory(query.ongoing.pieces().front());
  } else {
    window.ongoing = Trajectory(motion.pieces().front());
  }
  return window;
}

// A guide sets off from rest and ends so. For an end that moves, it is made along a longer route,
// and the surplus is cut off.
Trajectory guide_between(const Machine &machine, Route route, const FlatState &from,
                         const FlatState &to) {
  // In swing times; more than a guide's ramp takes to reach an end's own speed.
  constexpr double kRunUp = 4;
  const auto run_up = [&](const FlatState &end) {
    return Vec3(kRunUp * machine.swing_time(end.position()) * end.velocity());
  };
  route.insert(route.begin(), from.position() - run_up(from));
  route.push_back(to.position() + run_up(to));
  Trajectory guide = guide_along(machine, route, from, to);
  if (guide.empty()) return guide;
  const double half = guide.duration() / 2;
  return guide.part(time_nearest(guide.part(0, half), from.position()),
                    half + time_nearest(guide.part(half, kInfinity), to.position()));
}

bool is_rest_before(const Trajectory &motion, size_t piece) {
  return motion.pieces()[piece].start().is_at_rest();
}

// The same path near top speeds. It keeps the rests at a job's gates, whose corners a spline must
// not cut.
Trajectory repaced(const Query &window, const Trajectory &motion) {
  Trajectory guide;
  FlatState from = window.start;
  const size_t count = motion.pieces().size();
  for (size_t first = 0, end = 1; end <= count; ++end) {
    const FlatState to = end < count ? motion.pieces()[end].start() : *window.target();
    if (end < count && !(to.is_at_rest() && is_at_gate(window.problem, to.position(), 0))) continue;
    const Route path = route_along(Trajectory(motion.pieces().subspan(first, end - first)));
    guide.append(guide_between(window.machine(), path, from, to));
    from = to;
    first = end;
  }
  return guide;
}

// Returns whether refinement has led to a sound spline, even if to no better one.
Task<bool> refine_whole(const Query &query, Treatment treatment, Section &section) {
  const Query window = query_within(query, section);
  const double cost = section.motion.cost(query.problem.snap_weight());
  Incumbent best;
  if (section.is_certified) {
    const double score = score_of(window.problem, cost, section.verdict);
    best.take({section.motion, cost, score, section.verdict, has_continuous_snap(section.motion)});
  }

  RefinementJob job{section.motion.part(window.lead_in.duration(), kInfinity), GuideKind::kRefined};
  // A plan from the tree has small jumps in force. One left in would have the whole plan blended.
  if (best.plan().has_continuous_forces) job.to_beat = cost;
  if (treatment == Treatment::kRepace) {
    job.guide = repaced(window, job.guide);
    job.kind = GuideKind::kRough;
    job.finish = Finish::kEnoughToCompare;
  }
  const Piece &last = section.motion.pieces().back();
  if (!section.is_last) job.target_snap = last.snap(last.duration);
  const Refined refined = co_await refine(window, job, best);
  if (!best.exists()) co_return false;
  section.is_certified = true;
  section.motion = best.plan().motion;
  section.verdict = best.plan().verdict;
  co_return refined.is_sound;
}

}  // namespace

double Section::earliest_joint(const Query &query) const {
  if (!is_first) return 0;
  return std::max(
      {query.lead_in.duration(), verdict.limits_hold_from, verdict.clearance_holds_from});
}

Section Section::cut_off(double time) {
  Section before{motion.part(0, time), job, std::exchange(is_first, false), false,
                 std::exchange(verdict, {})};
  job = job_after(job, before.motion);
  motion = motion.part(time, kInfinity);
  return before;
}

void Section::append(const Section &next) {
  motion.append(next.motion);
  is_last = next.is_last;
}

bool rests_within(const Trajectory &motion) {
  for (size_t piece = 1; piece < motion.pieces().size(); ++piece) {
    if (is_rest_before(motion, piece)) return true;
  }
  return false;
}

Task<> refine_window(const Query &query, Treatment treatment, Section &section) {
  // Shorter windows have too little room to gain anything.
  constexpr double kFewestSpansToHalve = 8;
  const bool is_sound = co_await refine_whole(query, treatment, section);
  if (is_sound || !section.is_certified) co_return;
  if (treatment == Treatment::kPolish) {
    // The motion may have been too far from its best for a fine spline to get there.
    co_await refine_whole(query, Treatment::kRepace, section);
    co_return;
  }

  // One hard place must not hold back the rest.
  const double spans = spans_for(query.machine(), section.motion);
  if (spans < kFewestSpansToHalve) co_return;
  const std::optional<double> joint = find_joint(query.problem, section.motion, 0, spans / 4,
                                                 3 * spans / 4, section.earliest_joint(query));
  if (!joint) co_return;
  Section later = section;
  Section earlier = later.cut_off(*joint);
  for (Section *half : {&earlier, &later}) {
    if (rests_within(half->motion)) co_await refine_window(query, treatment, *half);
  }
  earlier.append(later);
  section = std::move(earlier);
}

}  // namespace crane_core
