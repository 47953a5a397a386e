#include "planner/following.hpp"

#include <algorithm>
#include <array>
#include <span>
#include <utility>
#include <vector>

#include "certification/screen.hpp"
#include "machine/fixed_rope.hpp"
#include "planner/concessions.hpp"
#include "planner/ends.hpp"
#include "planner/settling.hpp"
#include "search/drive_move.hpp"
#include "search/leg.hpp"
#include "steering/lqmt.hpp"
#include "trajectory/superposition.hpp"

namespace crane_core {
namespace {

// A refined plan rides its limits, so it may have to go slower by one of these factors to leave
// room for a correction. Finer steps would take longer to try than they gain.
constexpr std::array kSlowings = {1.0, 1.003, 1.01, 1.03, 1.08, 1.2, 1.5};
// In swing times: how long a correction may take. Shorter ones need violent drives, and longer ones
// stray from the plan.
constexpr std::array kCorrectionTimes = {3.0, 5.0, 8.0, 13.0, 21.0};

bool leads_to_target(const Query &query) {
  const Machine &machine = query.machine();
  const FlatState end = without_rounding_error(machine, query.earlier->motion.state(kInfinity));
  return query.target() ? is_same_state(machine, end, *query.target()) : end.is_at_rest();
}

Trajectory shifted(const Trajectory &motion, const Vec3 &offset) {
  return superposed(motion, Trajectory(Piece::coasting(FlatState::at_rest(offset), 0)));
}

// The earlier plan plus the one piece that takes the start's error to zero, the quickest first.
class Rejoinings {
 public:
  explicit Rejoinings(const Query &query) : query_(query) {
    if (const auto &recovery = query.problem.exemptions().recovery) {
      leeway_ = leeway_of(query.machine(), *recovery);
    }

    const Trajectory &plan = query.earlier->motion;
    const double swing_time = query.machine().swing_time(query.start.position());
    // A plan that ends in motion has no rest to overrun into, and must keep its pace.
    const bool ends_moving = !ends_at_rest(query.machine(), plan);
    const bool is_stop = !query.target() && !query.earlier->target;
    for (const double slowing : std::span(kSlowings).first(ends_moving ? 1 : kSlowings.size())) {
      const double left = slowing * plan.duration();
      for (const double swings : kCorrectionTimes) {
        const double time = std::min(swings * swing_time, left);
        if (!(time > 0)) break;
        // A stop may as well end a little to the side, which needs less of the drives.
        if (is_stop) tries_.push_back({slowing, time, left, EndCondition::kAnyPosition});
        tries_.push_back({slowing, time, left});
        // So may a move at first, since its last braking has nothing to spare for a correction.
        if (time == left && !ends_moving && query.target() && leads_to_target(query)) {
          tries_.push_back({slowing, time, left + swing_time, EndCondition::kAnyPosition});
        }
        if (time == left) break;
      }
    }
    for (const double swings : kCorrectionTimes) {
      const double time = swings * swing_time;
      if (!ends_moving && time > plan.duration()) tries_.push_back({1, time, time});
    }
    std::ranges::stable_sort(tries_, {}, &Try::arrival);
  }

  // Drops those that are still off the plan at that time.
  void be_back_by(double latest) {
    tries_.erase(tries_.begin(), tries_.begin() + std::exchange(tried_, 0));
    std::erase_if(tries_, [&](const Try &each) {
      return each.time > latest || each.end == EndCondition::kAnyPosition;
    });
  }

  // Empty once none is left.
  Trajectory next() {
    const Trajectory &plan = query_.earlier->motion;
    while (tried_ < std::ssize(tries_)) {
      const auto [slowing, time, arrival, end] = tries_[tried_++];
      Trajectory way = corrected(plan, slowing, time, end);
      if (!fits(way)) continue;
      if (end == EndCondition::kAnyPosition && query_.target()) {
        const auto leg = certified_leg(query_.problem, way.position(kInfinity),
                                       query_.target()->position(), query_.cache);
        if (!leg) continue;
        way.append(*leg);
      } else if (time < arrival) {
        Trajectory tail = plan.part(time / slowing, kInfinity).time_scaled(slowing);
        if (end == EndCondition::kAnyPosition)
          tail = shifted(tail, way.position(kInfinity) - tail.position(0));
        way.append(tail);
      }
      return way;
    }
    return {};
  }

 private:
  struct Try {
    double slowing;
    double time;  // that the correction takes
    double arrival;
    EndCondition end = EndCondition::kWholeState;
  };

  Trajectory corrected(const Trajectory &plan, double slowing, double time,
                       EndCondition end) const {
    Trajectory head = plan.part(0, time / slowing).time_scaled(slowing);
    if (head.duration() < time * (1 - 1e-12)) {
      const FlatState rest = FlatState::at_rest(plan.position(kInfinity));
      head.append(Piece::coasting(rest, time - head.duration()));
    }
    FlatState error = head.state(0);
    for (int k = 0; k < 4; ++k) error.orders[k] = query_.start.orders[k] - error.orders[k];
    const LqmtMoves corrections(error, {}, query_.problem.snap_weight(), end);
    return superposed(head, Trajectory(corrections.piece(head.duration())));
  }

  bool fits(const Trajectory &way) const {
    return std::ranges::all_of(way.pieces(), [&](const Piece &piece) {
      return samples_within(query_.machine(), piece, leeway_,
                            signals_of_sketch(query_.machine(), piece));
    });
  }

  const Query &query_;
  Signals<double> leeway_{};
  std::vector<Try> tries_;
  int tried_ = 0;
};

// Replaces ever more of the way's end by one edge to the target.
void try_new_ending(const Query &query, const Trajectory &way, Incumbent &best) {
  // A slower ending would give away what keeping the plan has gained.
  constexpr double kMostTimeScaling = 2;
  // In swing times. One edge in place of more than this cannot cruise, and so is slow.
  constexpr double kLongestReplaced = 20;
  const FlatState &target = *query.target();
  const double snap_weight = query.problem.snap_weight();
  const FlatState old_end = without_rounding_error(query.machine(), way.state(kInfinity));
  const double step = query.machine().swing_time(old_end.position());
  const double longest = std::min(way.duration(), kLongestReplaced * step);
  std::vector<std::pair<double, Trajectory>> plans;
  double least = best.plan().score;
  for (double replaced = step; replaced < longest; replaced *= 2) {
    Trajectory plan = way.part(0, way.duration() - replaced);
    const double kept = plan.cost(snap_weight);
    const auto edge = certified_drive_move(query.problem, plan.state(kInfinity), target, replaced,
                                           least - kept, kMostTimeScaling);
    if (!edge) continue;
    plan.append(edge->motion);
    least = kept + edge->cost;
    plans.emplace_back(least, std::move(plan));
  }
  // The cheapest first, which mostly saves certifying the others.
  for (size_t i = plans.size(); i-- > 0;) submit_conceding(query, plans[i].second, best);
  if (best.exists() || !old_end.is_at_rest() || !target.is_at_rest()) return;
  if (const auto leg =
          certified_leg(query.problem, old_end.position(), target.position(), query.cache)) {
    Trajectory plan = way;
    plan.append(*leg);
    submit_conceding(query, plan, best);
  }
}

void try_rest_of_plan(const Query &query, Incumbent &best) {
  if (!query.ongoing.empty()) {
    submit_conceding(query, query.ongoing, best);
    return;
  }
  // Each try costs a certificate, and more would overrun a deadline.
  constexpr int kMostTries = 3;
  Rejoinings rejoinings(query);
  for (int tries = 0; tries < kMostTries; ++tries) {
    const Trajectory way = rejoinings.next();
    if (way.empty()) return;
    const Submission submission = submit_conceding(query, way, best);
    if (!submission.fault || (!submission.is_faulty() && !best.plan().escapes())) return;
    // The plan itself only just clears things, so the correction must be over by then.
    if (submission.fault->kind == Fault::Kind::kHit) rejoinings.be_back_by(submission.fault->time);
  }
}

}  // namespace

void try_following(const Query &query, Incumbent &best) {
  // More than a refined plan has with every joint blended. Past this, a chain of corrections and
  // new endings has grown enough, and a search from scratch must take its place.
  constexpr double kMostPieces = 240;
  constexpr double kMorePerSwing = 3;  // a long plan has about one piece in each swing time
  // In swing times. With less left, one edge may well beat the plan and its correction.
  constexpr double kEndGame = 10;
  if (!query.is_near_earlier || is_already_there(query.problem)) return;
  // The rest of a faster plan may pass for a recovery, but would not slow down at all.
  if (query.problem.exemptions().recovery &&
      query.earlier->record.job.speed_scale > query.machine().speed_scale())
    return;
  const Trajectory &plan = query.earlier->motion;
  const bool is_as_planned = !query.ongoing.empty() && leads_to_target(query);
  const double swing_time = query.machine().swing_time(query.start.position());
  const double most_pieces = kMostPieces + kMorePerSwing * plan.duration() / swing_time;
  if (!is_as_planned && static_cast<double>(plan.pieces().size()) > most_pieces) return;
  if (leads_to_target(query)) {
    const int revision = best.revision();
    try_rest_of_plan(query, best);
    if (best.revision() != revision && query.earlier->is_refined) best.note_refined();
    const double end_game = kEndGame * swing_time;
    if (!is_as_planned && query.target() && plan.duration() < end_game) {
      try_direct_edge(query, best, end_game);
    }
  } else if (query.target()) {
    // First, since a new ending that cannot beat it is not worked out.
    if (!query.start.is_at_rest()) try_direct_edge(query, best);
    if (!is_near_earlier_end(query, kInfinity, query.target()->position())) return;
    const Trajectory way = way_along_earlier(query);
    if (!way.empty()) try_new_ending(query, way, best);
  }
}

Trajectory way_along_earlier(const Query &query) {
  if (!query.ongoing.empty() || !query.is_near_earlier) return query.ongoing;
  return Rejoinings(query).next();
}

void try_direct_edge(const Query &query, Incumbent &best, double ample) {
  // An edge that must be slower than this is a poorer first plan than legs that cruise.
  constexpr double kMostTimeScaling = 3;
  // A job may lead back to its own start, and no edge does.
  if (query.problem.job().shapes_path() &&
      is_same_state(query.machine(), query.start, *query.target()))
    return;
  const double shortest = query.machine().least_time(query.start, *query.target());
  if (const auto edge = certified_drive_move(query.problem, query.start, query.target(), shortest,
                                             best.plan().score, kMostTimeScaling, ample)) {
    submit(query, edge->motion, best);
  }
}

}  // namespace crane_core
