#include "scene_text.hpp"

#include <fstream>
#include <span>

#include "site_text.hpp"

namespace crane_properties {
namespace {

std::string state_text(const Motion &motion) {
  constexpr std::array kKeys = {"position", "velocity", "acceleration", "jerk"};
  Members members;
  for (std::size_t order = 0; order < kKeys.size(); ++order) {
    if (order > 0 && motion[order] == Point{}) continue;
    members.push_back(member(kKeys[order], list(motion[order])));
  }
  return object(members);
}

void add_rules(Members &members, const Rules &rules) {
  if (rules.lift > 0) members.push_back(member("lift", rules.lift));
  if (rules.set_down > 0) members.push_back(member("set_down", rules.set_down));
  if (rules.travel_height) members.push_back(member("travel_height", *rules.travel_height));
  if (rules.speed_scale < 1) members.push_back(member("speed_scale", rules.speed_scale));
  Members balls;
  for (const auto &via : rules.via) {
    balls.push_back(
        object({member("position", list(std::span(via).first(3))), member("radius", via[3])}));
  }
  if (!balls.empty()) members.push_back(member("via", lines(balls)));
}

std::string replan_text(const Request &request, const std::vector<crane_obstacle> &added) {
  Members members = {
      request.start ? member("start", state_text(*request.start)) : member("at", request.at),
      request.target ? member("target", state_text(*request.target)) : member("stop", true)};
  if (!added.empty()) members.push_back(member("add_obstacles", obstacles_text(added)));
  add_rules(members, request.rules);
  return object(members);
}

}  // namespace

void write_scene(const std::string &path, const crane_config &crane,
                 const std::vector<Exchange> &record) {
  const Exchange &first = record.front();
  const Motion start = first.request.start.value();
  Members replans;
  // A scene cannot begin with a stop, so that follows a move to where the load is.
  if (!first.request.target) replans.push_back(replan_text(first.request, {}));
  for (const Exchange &exchange : std::span(record).subspan(1)) {
    replans.push_back(replan_text(exchange.request, exchange.added));
  }
  Members members = site_members(crane, first.added);
  members.push_back(member("start", state_text(start)));
  members.push_back(member("target", state_text(first.request.target.value_or(at_rest(start[0])))));
  members.push_back(member("replans", lines(replans)));
  add_rules(members, first.request.rules);
  if (!(std::ofstream(path) << document(members) << std::flush)) {
    throw std::runtime_error("cannot write " + path);
  }
}

}  // namespace crane_properties
