#include "kinds.hpp"

#include <algorithm>

#include "dense_check.hpp"
#include "manners.hpp"
#include "near_misses.hpp"
#include "random_job.hpp"

namespace crane_properties {
namespace {

Request request_of(std::optional<Motion> start, std::optional<Motion> target, Dice &dice) {
  Request request{start, target};
  if (dice.chance(0.6)) request.polish = static_cast<uint64_t>(dice.log_between(2, 100));
  return request;
}

Request take_over(const Trial &trial, std::optional<Motion> target, Dice &dice) {
  Request request = request_of(std::nullopt, target, dice);
  request.at = duration_of(trial.plan()) * dice.between(0, 1.1);
  return request;
}

Motion on_the_way(const Site &site, Dice &dice) {
  return at_rest(site.way[dice.below(site.way.size())]);
}

bool travel_the_way(Trial &trial, const Site &site, Dice &dice) {
  return trial.ask(request_of(at_rest(site.way.front()), at_rest(site.way.back()), dice));
}

// A load that swings up to `angle` about `position`, under drives at up to `pace` of their speed.
Motion swinging(const crane_config &crane, const Point &position, double angle, double pace,
                Dice &dice) {
  const double time = swing_time(crane, position);
  const Point drives = resting_drives(crane, position);
  Motion motion = at_rest(position);
  for (int axis = 0; axis < 3; ++axis) {
    const double peak = axis < 2 ? crane.gravity * angle * dice.between(0.3, 1) : 0;
    const double phase = dice.between(0, kTurn);
    motion[1][axis] += peak * time * std::sin(phase);
    const double speed = pace * drives_of(crane)[axis].speed * dice.between(-1, 1);
    motion[1] = motion[1] + speed * drive_direction(crane, drives, axis);
    motion[2][axis] = peak * std::cos(phase);
    motion[3][axis] = -peak / time * std::sin(phase);
  }
  return motion;
}

// On a fixed rope: the load that swings freely under the same pivot, with the same lean and turn of
// the rope. Its jerk is a difference of accelerations. A boom stands still, as its tip has no
// straight way.
Motion hung(const crane_config &crane, Motion motion) {
  if (!has_fixed_rope(crane)) return motion;
  const double length = resting_drives(crane, motion[0])[CRANE_HOIST];
  for (int order = 1; order < 4; ++order) {
    const Point lean = pull_of(crane);
    for (int axis = 0; axis < 3; ++axis)
      motion[order][axis] -= motion[order][2] * lean[axis] / lean[2];
  }
  const Point pull = pull_of(crane, motion);
  const Point pivot = rope_top(crane, motion);
  const double size = distance(pull, {});
  const Point along = between({}, pull, 1 / size);
  Point turn;
  for (int axis = 0; axis < 3; ++axis) {
    turn[axis] = (motion[3][axis] - dot(motion[3], along) * along[axis]) / size;
    motion[0][axis] = pivot[axis] - length * along[axis];
  }
  motion[1][2] = -length * turn[2];
  if (crane.type == CRANE_TYPE_BOOM) motion[1] = -length * turn;
  // A moment later, to first order.
  const auto acceleration_after = [&](double time, const Point &acceleration) {
    Motion then = at_rest({});
    Point rope;
    Point rate;
    for (int axis = 0; axis < 3; ++axis) {
      then[1][axis] = motion[1][axis] + time * acceleration[axis];
      rope[axis] = along[axis] + time * turn[axis];
      rate[axis] = turn[axis] - time * acceleration[axis] / length;
    }
    const Point outer = pull_of(crane, then);
    const double tension = dot(outer, rope) + length * dot(rate, rate);
    for (int axis = 0; axis < 3; ++axis) rope[axis] = tension * rope[axis] - outer[axis];
    return rope;
  };
  const double moment = 1e-4 * swing_time(crane, motion[0]);
  motion[2] = acceleration_after(0, {});
  const Point later = acceleration_after(moment, motion[2]);
  const Point earlier = acceleration_after(-moment, motion[2]);
  for (int axis = 0; axis < 3; ++axis)
    motion[3][axis] = (later[axis] - earlier[axis]) / (2 * moment);
  return motion;
}

// The liveliest of ever calmer motions that one piece is seen to bring to rest at `position`.
Motion swinging_that_settles(const Trial &trial, const Crane &given, const Point &position,
                             Dice &dice) {
  // Narrower than the check's tolerance, so that nothing passes by that alone.
  crane_config crane = given.narrowed(1e-5);
  // A fixed rope's load is seen to settle as if it had a hoist, which it then hardly uses.
  if (has_fixed_rope(given)) {
    crane.hoist_range[0] /= 2;
    crane.hoist_range[1] *= 2;
  }
  const double time = swing_time(crane, position);
  for (double vigour = 1; vigour > 1e-3; vigour *= 0.7) {
    const Motion motion =
        hung(given, swinging(crane, position, vigour * crane.max_sway, vigour, dice));
    // Half as lively again must settle too, which leaves the planner some room.
    Motion livelier = motion;
    for (int order = 1; order < 4; ++order) livelier[order] = between({}, motion[order], 1.5);
    const auto settles = [&](const Motion &from, double duration) {
      const Pieces pieces = {piece_joining(from, at_rest(position), duration)};
      return fault_of(crane, trial.obstacles(), {from, at_rest(position)}, pieces, 100).empty();
    };
    for (const double duration : {5 * time, 10 * time, 30 * time}) {
      if (settles(livelier, duration) && settles(motion, duration)) return motion;
    }
  }
  return at_rest(position);
}

void play_open(Trial &trial, Site &site, Dice &dice) {
  constexpr uint64_t kAmple = 300;
  Request request = request_of(at_rest(site.way.front()), at_rest(site.way.back()), dice);
  request.needs_polish = dice.chance(0.5);
  if (request.needs_polish) request.polish = kAmple;
  if (!trial.ask(request)) return;
  const Crane &crane = site.crane;
  if (crane.part_count > 0 && !take_way(site, {site.way.front(), site.way.back()})) return;
  trial.object(needless_slewing(crane, trial.plan()));
  const double snap_weight = trial.record().back().result.snap_weight;
  trial.object(needless_reaching(crane, snap_weight, trial.plan()));
  if (!request.needs_polish) return;
  trial.object(needless_time(crane, snap_weight, trial.plan()));
}

// No move may end in a dip of the load chart, or cross one. Beyond it the crane works as ever.
void play_overloaded(Trial &trial, Site &site, Dice &dice) {
  const Crane &crane = site.crane;
  const Drive second = drives_of(crane)[1];
  const double lowest = crane.type == CRANE_TYPE_BOOM ? least_luff(crane) : second.lowest;
  const Point from = resting_drives(crane, site.way[0]);
  Point to = resting_drives(crane, site.way[1]);
  const auto share_at = [&](double drive) {
    return rated_load(crane, radius_at(crane, drive)) / crane.payload_mass;
  };
  bool is_barred = false;
  for (int attempt = 0; attempt < 20 && !is_barred; ++attempt) {
    to[1] = dice.between(lowest, second.highest);
    for (int i = 1; i <= 100; ++i)
      is_barred |= share_at(std::lerp(from[1], to[1], i / 100.0)) < 0.999;
  }
  if (is_barred) {
    Request request{at_rest(site.way[0]), at_rest(resting_payload(crane, to))};
    request.has_known_solution = false;
    request.is_impossible = true;
    if (!trial.ask(request)) return;
    if (share_at(to[1]) < 0.999 &&
        trial.record().back().remark.find("rated") == std::string::npos) {
      return trial.object("does not name the rated load: " + trial.record().back().remark);
    }
  }
  if (share_at(to[1]) > 1.001) {
    Site beyond = site;
    beyond.crane.working_range = {to[1], to[1]};
    const Point start = resting_payload(crane, {from[0], to[1], from[2]});
    if (take_way(beyond, {start, resting_payload(crane, to)})) site.way = beyond.way;
  }
  travel_the_way(trial, site, dice);
}

void play_cluttered(Trial &trial, Site &site, Dice &dice) {
  trial.add(random_obstacles(site, dice));
  if (!travel_the_way(trial, site, dice)) return;
  trial.object(misjudged_ball(site.crane, trial.plan(), dice));
  for (int round = 0; round < 2; ++round) {
    trial.object(unnoticed_speck(site.crane, trial.plan(), dice));
    trial.object(misjudged_limit(site.crane, trial.plan(), dice));
  }
}

void play_tiny_move(Trial &trial, Site &site, Dice &dice) {
  trial.add(random_obstacles(site, dice));
  const double share = dice.chance(0.1) ? 0 : dice.log_between(1e-12, 1e-2);
  Motion start = at_rest(site.way[0]);
  if (dice.chance(0.3)) {
    start = swinging(site.crane, site.way[0], dice.log_between(1e-17, 1e-11), 1e-13, dice);
  }
  trial.ask(request_of(start, at_rest(on_leg(site.crane, site.way[0], site.way[1], share)), dice));
}

void play_set_down(Trial &trial, Site &site, Dice &dice) {
  trial.add(obstacles_with_supports(site, dice));
  travel_the_way(trial, site, dice);
}

void play_swinging_start(Trial &trial, Site &site, Dice &dice) {
  trial.add(random_obstacles(site, dice));
  const Motion start = swinging_that_settles(trial, site.crane, site.way.front(), dice);
  const auto target = dice.chance(0.3) ? std::nullopt : std::optional(at_rest(site.way.back()));
  trial.ask(request_of(start, target, dice));
}

// The crane's motion can be run backwards, with its drag reversed, so what can settle can also be
// reached.
void play_moving_target(Trial &trial, Site &site, Dice &dice) {
  trial.add(random_obstacles(site, dice));
  Crane backwards = site.crane;
  backwards.payload_damping *= -1;
  Motion target = swinging_that_settles(trial, backwards, site.way.back(), dice);
  for (const int order : {1, 3}) target[order] = between({}, target[order], -1);
  if (!trial.ask(request_of(at_rest(site.way.front()), target, dice))) return;
  // A stop that the result promises must be there at once.
  if ((trial.record().back().result.exemptions & CRANE_EXEMPT_NO_STOP) != 0) return;
  trial.ask({.at = duration_of(trial.plan()), .is_promised = true});
}

void play_wild_start(Trial &trial, Site &site, Dice &dice) {
  trial.add(random_obstacles(site, dice));
  const double angle = site.crane.max_sway * dice.log_between(0.1, 2);
  const Motion start = hung(site.crane, swinging(site.crane, site.way.front(), angle, 1.2, dice));
  Request request = request_of(start, at_rest(site.way.back()), dice);
  request.has_known_solution = false;
  trial.ask(request);
}

// A plan can be followed to its end and retraced, so the way stays within reach.
void play_mid_flight(Trial &trial, Site &site, Dice &dice) {
  trial.add(random_obstacles(site, dice));
  bool goes_on = travel_the_way(trial, site, dice);
  for (std::size_t left = 1 + dice.below(3); goes_on && left > 0; --left) {
    const auto target = dice.chance(0.3) ? std::nullopt : std::optional(on_the_way(site, dice));
    goes_on = trial.ask(take_over(trial, target, dice));
  }
}

void play_changed_world(Trial &trial, Site &site, Dice &dice) {
  trial.add(random_obstacles(site, dice));
  bool goes_on = travel_the_way(trial, site, dice);
  for (std::size_t left = 1 + dice.below(2); goes_on && left > 0; --left) {
    const double time = duration_of(trial.plan()) * dice.between(0.2, 0.8);
    const auto blocker = random_obstacle(site, motion_at(trial.plan(), time)[0], dice);
    const std::size_t count = trial.obstacles().size();
    if (count > 0 && (!blocker || dice.chance(0.3))) {
      const std::size_t index = dice.below(count);
      blocker ? trial.replace(index, *blocker) : trial.remove(index);
    } else if (blocker) {
      trial.add({*blocker});
    }
    if (dice.chance(0.5)) {
      goes_on = travel_the_way(trial, site, dice);
      continue;
    }
    Request request = take_over(trial, at_rest(site.way.back()), dice);
    request.at = std::min(request.at, time) / 2;
    request.has_known_solution = false;
    goes_on = trial.ask(request);
  }
}

bool do_a_job(Trial &trial, Site &site, Dice &dice) {
  const Rules rules = add_random_rules(site, dice);
  if (dice.chance(0.7)) trial.add(random_obstacles(site, dice));
  Request request = request_of(at_rest(site.way.front()), at_rest(site.way.back()), dice);
  request.rules = rules;
  request.polish *= 10;
  return trial.ask(request);
}

void play_job(Trial &trial, Site &site, Dice &dice) { do_a_job(trial, site, dice); }

// The job goes on after takeovers, pauses and pushes.
void play_job_in_flight(Trial &trial, Site &site, Dice &dice) {
  bool goes_on = do_a_job(trial, site, dice);
  for (std::size_t left = 1 + dice.below(3); goes_on && left > 0; --left) {
    const bool pauses = dice.chance(0.3);
    if (pauses && !trial.ask(take_over(trial, std::nullopt, dice))) return;
    Request request = take_over(trial, at_rest(site.way.back()), dice);
    request.keeps_rules = true;
    request.has_known_solution = request.is_promised = !pauses;
    if (request.polish > 0) request.is_promised = false;
    if (dice.chance(0.3) && !has_fixed_rope(site.crane)) {
      Motion pushed = motion_at(trial.plan(), request.at);
      const Motion push = swinging(site.crane, pushed[0], site.crane.max_sway / 10, 0, dice);
      for (int axis = 0; axis < 3; ++axis) {
        pushed[0][axis] += site.margin * dice.between(-0.1, 0.1);
        for (int order = 1; order < 4; ++order) pushed[order][axis] += push[order][axis];
      }
      request.start = pushed;
      request.has_known_solution = request.is_promised = false;
    }
    goes_on = trial.ask(request);
  }
}

// Rules for a load that swings at the start, and perhaps at the target too.
void play_job_in_motion(Trial &trial, Site &site, Dice &dice) {
  const Rules rules = add_random_rules(site, dice);
  trial.add(random_obstacles(site, dice));
  const auto moving = [&](const Point &position) {
    const double vigour = dice.log_between(1e-3, 0.5);
    return hung(site.crane, swinging(slowed_by(site.crane, rules), position,
                                     vigour * site.crane.max_sway, vigour, dice));
  };
  Request request = request_of(moving(site.way.front()), at_rest(site.way.back()), dice);
  if (dice.chance(0.3)) request.target = moving(site.way.back());
  request.rules = rules;
  request.has_known_solution = false;
  trial.ask(request);
}

void use_either_method(Crane &crane, Dice &dice) {
  if (dice.chance(0.2)) crane.method = CRANE_METHOD_TREE;
}

void use_tree(Crane &crane, Dice & /*dice*/) { crane.method = CRANE_METHOD_TREE; }

void use_fixed_rope(Crane &crane, Dice &dice) {
  if (!has_fixed_rope(crane)) fix_rope(crane, dice);
}

void use_single_rail(Crane &crane, Dice &dice) {
  keep_one_rail(crane, static_cast<int>(dice.below(2)));
}

void use_load_chart(Crane &crane, Dice &dice) {
  const uint32_t type = slews(crane) ? crane.type : uint32_t{CRANE_TYPE_TOWER};
  while (crane.load_chart_rows == 0) crane = random_crane(type, dice);
}

constexpr Kind kKinds[] = {{"open", play_open},
                           {"cluttered", play_cluttered},
                           {"tiny-move", play_tiny_move},
                           {"set-down", play_set_down},
                           {"swinging-start", play_swinging_start},
                           {"moving-target", play_moving_target},
                           {"wild-start", play_wild_start},
                           {"mid-flight", play_mid_flight},
                           {"changed-world", play_changed_world},
                           {"tree-method", play_mid_flight, use_tree},
                           {"single-rail", play_mid_flight, use_single_rail, true},
                           {"fixed-rope", play_mid_flight, use_fixed_rope},
                           {"job", play_job, use_either_method},
                           {"job-in-flight", play_job_in_flight, use_either_method},
                           {"job-in-motion", play_job_in_motion},
                           {"overloaded", play_overloaded, use_load_chart}};

}  // namespace

std::span<const Kind> all_kinds() { return kKinds; }

}  // namespace crane_properties
