#include "simulate/simulation_summary.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <string_view>

#include "files/drives.hpp"
#include "files/user_text.hpp"

namespace crane_demos {
namespace {

using crane::bullet::FlightReport;

constexpr std::size_t kMaxListed = 5;

std::string length_text(double metres) {
  if (std::isinf(metres)) return "-";
  return std::abs(metres) < 1 ? fmt::format("{:.3f} mm", 1000 * metres)
                              : fmt::format("{:.3f} m", metres);
}

std::string angle_text(double radians) { return fmt::format("{:.4f} deg", btDegrees(radians)); }

std::string purpose_of(const Scene &scene, const Stage &stage) {
  if (stage.push) {
    return fmt::format("recovery from a push of ({:g}, {:g}) m/s", stage.push->x(),
                       stage.push->y());
  }
  if (stage.request == 0) return "move to the target";
  const Replan &replan = scene.replans.at(stage.request - 1);
  const char *kind = replan.target ? "new target" : "same target";
  return fmt::format("{}, {}{}", replan.key, replan.stop ? "stop" : kind,
                     replan.add_obstacles.empty() ? "" : ", new obstacles");
}

std::string describe_stage(const Scene &scene, const Stage &stage) {
  const Plan &plan = stage.plan;
  std::string outcome = plan.ok() ? fmt::format("{:.3f} s", plan.result.duration)
                                  : fmt::format("failed with {}", quote(plan.status));
  if (plan.planning_ms > 0) outcome += fmt::format(", planned in {:.2f} ms", plan.planning_ms);
  if (plan.ok() && plan.result.limits_hold_from > 0) {
    outcome += fmt::format(", within limits after {:.2f} s", plan.result.limits_hold_from);
  }
  if (plan.ok() && plan.result.clearance_holds_from > 0) {
    const double until = plan.result.clearance_holds_from;
    outcome += until < plan.result.duration
                   ? fmt::format(", within the clearance for {:.2f} s", until)
                   : ", within the clearance to its end";
  }
  return fmt::format("  at {:7.3f} s  {}: {}\n", stage.begins, purpose_of(scene, stage), outcome);
}

std::string compare(const FlightReport &planned, const FlightReport &trapezoid) {
  constexpr std::string_view kRow = "  {:<16}{:>16}{:>18}\n";
  std::string text = fmt::format(kRow, "", "planned move", "trapezoid move");
  const auto add_row = [&](const char *name, const auto &cell) {
    text += fmt::format(kRow, name, cell(planned), cell(trapezoid));
  };
  add_row("duration", [](const FlightReport &r) { return fmt::format("{:.3f} s", r.duration); });
  add_row("tracking error", [](const FlightReport &r) { return length_text(r.tracking_error); });
  add_row("peak sway", [](const FlightReport &r) { return angle_text(r.peak_sway); });
  add_row("residual sway", [](const FlightReport &r) {
    return r.residual_sway ? angle_text(*r.residual_sway) : "-";
  });
  add_row("least gap", [](const FlightReport &r) { return length_text(r.touch.least_gap); });
  if (planned.touch.support_depth > 0 || trapezoid.touch.support_depth > 0) {
    add_row("into a support",
            [](const FlightReport &r) { return length_text(r.touch.support_depth); });
  }
  add_row("contacts", [](const FlightReport &r) { return r.touch.contacts.size(); });
  return text;
}

std::string source_text(const ObstacleSource &source) {
  return source.name.empty() ? source.key : fmt::format("{} {}", source.key, quote(source.name));
}

std::string who_hits_what(const Scene &scene, const crane::bullet::BodyPair &pair) {
  using crane::bullet::Body;
  const auto part = [&] { return source_text(scene.crane_arrays->part_sources.at(pair.part - 1)); };
  const char *load = pair.body == Body::kRope ? "rope" : "payload";
  return fmt::format("{} hits {}", pair.body == Body::kPart ? part() : load,
                     pair.obstacle == nullptr
                         ? part()
                         : source_text(scene.obstacle_sources.at(pair.obstacle->getUserIndex())));
}

std::string list_contacts(const Scene &scene, const char *move, const FlightReport &report) {
  const std::vector<crane::bullet::Contact> &contacts = report.touch.contacts;
  std::string text;
  for (std::size_t i = 0; i < std::min(contacts.size(), kMaxListed); ++i) {
    const crane::bullet::Contact &contact = contacts[i];
    text += fmt::format("  The {} move's {} at {:.2f} s, {} deep.\n", move,
                        who_hits_what(scene, contact), contact.time, length_text(contact.depth));
  }
  if (contacts.size() > kMaxListed) {
    text += fmt::format("  It has {} more.\n", contacts.size() - kMaxListed);
  }
  return text;
}

std::string list_events(const driven::Record &record, driven::Event::Kind kind, const char *what) {
  std::vector<double> times;
  for (const driven::Event &event : record.events) {
    if (event.kind == kind) times.push_back(event.time);
  }
  if (times.empty()) return {};
  const std::size_t more = times.size() - std::min(times.size(), kMaxListed);
  times.resize(times.size() - more);
  return fmt::format("  {} at {:.2f} s{}.\n", what, fmt::join(times, ", "),
                     more > 0 ? fmt::format(", and {} more times", more) : "");
}

std::string describe_driver(const DrivenMove &move) {
  const driven::Conditions &conditions = move.conditions;
  const driven::Record &record = move.record;
  const driven::Frame &last = record.frames.back();
  driven::Triple use{};
  for (const driven::Frame &frame : record.frames) {
    for (std::size_t i = 0; i < use.size(); ++i)
      use.at(i) = std::max(use.at(i), 100 * frame.limit_use.at(i));
  }

  std::string text;
  if (record.outcome.wait > 0) {
    text += fmt::format("  The driver waited {:.2f} s before time 0, which is not recorded.\n",
                        record.outcome.wait);
  }
  if (conditions.push != driven::Triple{}) {
    text += fmt::format("  The load is pushed at {:g} s{}.\n", conditions.push_time,
                        conditions.feedback ? "" : ", which only --feedback would answer");
  }
  text += list_events(record, driven::Event::Kind::kOffPlan, "The load was too far off its plan");
  text += record.events.empty()
              ? "  The driver did not replan.\n"
              : list_events(record, driven::Event::Kind::kReplan, "The driver replanned");
  text += fmt::format(
      "  The drives used up to {:.0f} % of a speed, {:.0f} % of an acceleration and {:.0f} % of a "
      "force limit.\n",
      use[0], use[1], use[2]);
  if (conditions.feedback) {
    text += fmt::format(
        "  By the end, feedback had learnt a wind of ({:.3g}, {:.3g}) N and a rope error of {}.\n",
        last.learnt_wind[0], last.learnt_wind[1], length_text(last.learnt_rope_error));
    if (conditions.config.reserve == 0) {
      text += "  The scene has no \"reserve\", so the plans leave feedback little to work with.\n";
    }
  }
  return text +
         fmt::format("  The load ends {} from its target.\n",
                     length_text(move.target.distance(crane::bullet::to_vector(last.payload))));
}

}  // namespace

std::string describe_conditions(const SimulationOptions &options) {
  std::vector<std::string> parts;
  if (options.gusts != 0)
    parts.push_back(fmt::format("gusts of {:g} % of the weight", 100 * options.gusts));
  if (options.lag != 0) parts.push_back(fmt::format("a lag of {:g} s", options.lag));
  if (options.rope_error != 0)
    parts.push_back(fmt::format("a rope error of {:g} %", 100 * options.rope_error));
  return parts.empty() ? "" : fmt::format("With {}.", fmt::join(parts, ", "));
}

std::string describe_setup(const SimulationOptions &options) {
  const bool is_by_force =
      options.rig.drive == crane::bullet::Drive::kForce && !options.is_driven();
  const char *drive = is_by_force ? "force drive" : "velocity drive";
  std::string text =
      fmt::format("{} in Bullet at {:g} Hz, {}", options.feedback ? "with feedback" : "open-loop",
                  options.rig.rate, options.is_game ? "game rig" : drive);
  if (options.payload_mass) text += fmt::format(", with a load of {:g} kg", *options.payload_mass);
  return text;
}

std::string summarize(const Scene &scene, const SimulationOptions &options,
                      const Simulation &simulation) {
  if (!simulation.planned || !simulation.trapezoid) {
    return fmt::format("{}: nothing flown, as the first request has no plan\n", scene.file);
  }
  const FlightReport &planned = simulation.planned->report;
  const FlightReport &trapezoid = simulation.trapezoid->report;

  std::string text = fmt::format("{}: flown {}\n", scene.file, describe_setup(options));
  if (const std::string conditions = describe_conditions(options); !conditions.empty()) {
    text += fmt::format("  {}\n", conditions);
  }
  for (const Stage &stage : simulation.stages) text += describe_stage(scene, stage);
  text += fmt::format("\n{}\n", compare(planned, trapezoid));
  text += list_contacts(scene, "planned", planned) + list_contacts(scene, "trapezoid", trapezoid);
  if (simulation.driven) text += describe_driver(*simulation.driven);
  text +=
      fmt::format("  The trapezoid move takes the same route in {}, on the same drive limits.\n",
                  slews(scene.config) ? "legs of constant drive speeds" : "straight legs");
  if (simulation.driven)
    text += "  It is flown on the ideal rig, without gusts, lag, rope error or a push.\n";
  text +=
      planned.residual_sway
          ? fmt::format(
                "  Residual sway is the rope's largest angle in the {:g} s after the end.\n",
                simulation.driven ? simulation.driven->conditions.tail : crane::bullet::kSettleTime)
          : "  The planned move does not come to rest, so it has no residual sway.\n";
  for (const std::string &note : simulation.notes) text += fmt::format("  {}\n", note);
  return text;
}

}  // namespace crane_demos
