#include "window/screen/panel.hpp"

#include <fmt/format.h>
#include <imgui_stdlib.h>

#include <algorithm>
#include <cctype>
#include <cmath>

#include "window/picture/palette.hpp"
#include "window/screen/theme.hpp"

namespace crane_demos {
namespace {

void heading(const char *text) {
  ImGui::Dummy({0, 0.2F * ImGui::GetFontSize()});
  ImGui::TextDisabled("%s", text);
}

void figure(const char *name, const std::string &value) {
  ImGui::TextUnformatted(name);
  ImGui::SameLine(ImGui::GetWindowContentRegionMax().x - ImGui::CalcTextSize(value.c_str()).x);
  ImGui::TextUnformatted(value.c_str());
}

void draw_figures(const Playground &playground) {
  const Cab &cab = playground.cab();
  const std::optional<DriverLoop> &driver = cab.driver();
  if (!driver) return;
  const crane_output &output = driver->output();
  heading("DRIVER");
  const double left = driver->plan() ? driver->plan()->duration() - output.plan_time : 0;
  figure("Plan ends in", fmt::format("{:.1f} s", std::max(left, 0.0)));
  figure("Load off plan by", fmt::format("{:.2f} mm", 1000 * cab.tracking_error()));
  if (!cab.has_feedback()) return;
  const crane_config &config = playground.crane().config();
  const double share = output.wind_force[1] / (config.payload_mass * config.gravity);
  figure("Wind found", fmt::format("{:+.1f} %", std::abs(share) < 5e-4 ? 0 : 100 * share));
}

std::string status_of(const Playground &playground) {
  const Cab &cab = playground.cab();
  const std::optional<DriverLoop> &driver = cab.driver();
  std::string status = driver ? cab.activity() : "anti-sway off: the stick runs the drives";
  status.front() = static_cast<char>(std::toupper(status.front()));
  if (driver && driver->goals().size() > 1) {
    status += fmt::format(", {} goals left", driver->goals().size());
  }
  if (driver && (driver->output().flags & CRANE_OUTPUT_OFF_PLAN) != 0) status += ", off its plan";
  if (playground.is_switching()) status += ", to switch cranes";
  if (cab.held) status += ", on hold";
  if (cab.override_share == 0) status += ", override at 0";
  if (playground.paused) status += ", clock paused";
  return status;
}

// Text on a dark plate. `pivot` says which point of it lies at `at`, from 0, 0 to 1, 1.
void caption(ImVec2 at, ImVec2 pivot, std::uint32_t rgb, const std::string &text, float wrap = 0) {
  const ImVec2 size = ImGui::CalcTextSize(text.c_str(), nullptr, false, wrap);
  const ImVec2 low(std::round(at.x - pivot.x * size.x), std::round(at.y - pivot.y * size.y));
  const ImVec2 pad = ImGui::GetStyle().FramePadding;
  ImDrawList &canvas = *ImGui::GetBackgroundDrawList();
  canvas.AddRectFilled({low.x - pad.x, low.y - pad.y},
                       {low.x + size.x + pad.x, low.y + size.y + pad.y}, colour(0x13171e, 220), 4);
  canvas.AddText(nullptr, 0, low, colour(rgb), text.c_str(), nullptr, wrap);
}

}  // namespace

std::optional<SceneChoice> Panel::draw(View &view, ImVec2 size) {
  controls_.clear();
  begin_pane("controls", {0, 0}, size);
  std::optional<SceneChoice> choice = draw_scenes(view.playground);
  draw_commands(view);
  if (button("Restart", 2)) choice = view.playground.choice();
  ImGui::SameLine();
  if (button("Reset view", 2)) {
    follows_load = false;
    view.camera.frame(view.picture.subject());
  }
  draw_cab(view.playground);
  draw_switches(view.playground);
  draw_figures(view.playground);
  draw_jobs(view.playground);
  ImGui::End();
  draw_captions(view);
  return choice;
}

bool Panel::note(const std::string &label, bool used) {
  const ImVec2 low = ImGui::GetItemRectMin();
  const ImVec2 high = ImGui::GetItemRectMax();
  controls_[label] = {(low.x + high.x) / 2, (low.y + high.y) / 2};
  return used;
}

bool Panel::button(const std::string &label, int per_row, bool lit) {
  const ImGuiStyle &style = ImGui::GetStyle();
  const float row = ImGui::GetWindowContentRegionMax().x - style.WindowPadding.x;
  for (const ImGuiCol part : {ImGuiCol_Button, ImGuiCol_ButtonHovered}) {
    ImGui::PushStyleColor(part, style.Colors[lit ? ImGuiCol_ButtonActive : part]);
  }
  const bool pressed = ImGui::Button(
      label.c_str(), {(row + style.ItemSpacing.x) / per_row - style.ItemSpacing.x, 0});
  ImGui::PopStyleColor(2);
  return note(label, pressed);
}

bool Panel::toggle(const char *label, bool &value) {
  return note(label, ImGui::Checkbox(label, &value));
}

bool Panel::slider(const char *label, const char *format, double &value, double low, double high,
                   ImGuiSliderFlags flags) {
  ImGui::SetNextItemWidth(-1);
  return note(label,
              ImGui::SliderScalar(fmt::format("##{}", label).c_str(), ImGuiDataType_Double, &value,
                                  &low, &high, fmt::format("{} {}", label, format).c_str(),
                                  flags | ImGuiSliderFlags_AlwaysClamp));
}

std::optional<SceneChoice> Panel::draw_scenes(const Playground &playground) {
  std::optional<SceneChoice> choice;
  ImGui::TextDisabled("SCENE");
  int quarters = 0;
  for (const SceneChoice &scene : built_in_scenes()) {
    constexpr std::size_t kShortTitle = 6;  // letters that fit a quarter of a row
    const int width = scene.title.size() <= kShortTitle ? 1 : 2;
    if (quarters % 4 != 0) ImGui::SameLine();
    quarters += width;
    if (button(scene.title, 4 / width, scene.key == playground.choice().key)) choice = scene;
  }
  ImGui::SetNextItemWidth(-1);
  if (note("File", ImGui::InputTextWithHint("##file", "Type or drop a scene file", &typed_file_,
                                            ImGuiInputTextFlags_EnterReturnsTrue))) {
    choice = choose_scene(typed_file_);
  }
  return choice;
}

void Panel::draw_commands(View &view) {
  Playground &playground = view.playground;
  heading("PLAY");
  if (button("Push", 2)) playground.push(sideways_push(playground, view.camera));
  ImGui::SameLine();
  if (button("Pause", 2, playground.paused)) playground.paused = !playground.paused;
  constexpr double kSlowest = 0.1;
  constexpr double kFastest = 20;
  slider("Clock", "%.1f×", playground.speed, kSlowest, kFastest, ImGuiSliderFlags_Logarithmic);
  constexpr double kStrongest = 100 * Playground::kStrongestWind;
  double wind = 100 * playground.wind();
  if (slider("Wind", "%.1f %% of weight", wind, -kStrongest, kStrongest))
    playground.set_wind(wind / 100);
}

void Panel::draw_cab(Playground &playground) {
  Cab &cab = playground.cab();
  heading("CRANE");
  if (const std::optional<SecondCrane> &second = playground.choice().second) {
    for (const std::string &title : {second->first_title, second->title}) {
      const bool is_driven = title == playground.lineup().driven.title;
      if (title == second->title) ImGui::SameLine();
      if (button(title, 2, is_driven) && !is_driven) playground.switch_crane();
    }
  }
  if (button("Stop", 2)) playground.stop();
  ImGui::SameLine();
  if (button("Hold", 2, cab.held)) cab.held = !cab.held;
  double percent = 100 * cab.override_share;
  if (slider("Override", "%.0f %%", percent, 0, 100)) cab.override_share = percent / 100;
  bool anti_sway = cab.driver().has_value();
  if (toggle("Anti-sway", anti_sway)) playground.set_anti_sway(anti_sway);
  ImGui::SameLine();
  bool feedback = cab.has_feedback();
  if (toggle("Feedback", feedback)) cab.set_feedback(feedback);
  const bullet::Drive drive = playground.crane().drive();
  ImGui::BeginDisabled(playground.crane().geometry().luffs());
  if (button("Force", 2, drive == bullet::Drive::kForce))
    playground.set_drive(bullet::Drive::kForce);
  ImGui::EndDisabled();
  ImGui::SameLine();
  if (button("Velocity", 2, drive == bullet::Drive::kVelocity)) {
    playground.set_drive(bullet::Drive::kVelocity);
  }
}

void Panel::draw_switches(Playground &playground) {
  heading("SHOW");
  toggle("Path", overlays.path);
  ImGui::SameLine();
  toggle("Search tree", overlays.tree);
  bool linked = playground.crane().has_linked_rope();
  if (toggle("Rope of five links", linked)) playground.set_linked_rope(linked);
  bool twin = playground.twin().has_value();
  if (toggle("Twin on trapezoids", twin)) playground.set_twin(twin);
  toggle("Follow the load", follows_load);
  if (playground.crane().config().part_count == 0) return;
  ImGui::SameLine();
  toggle("Parts", overlays.parts);
}

void Panel::draw_jobs(Playground &playground) {
  if (!playground.yard()) return;
  const Yard &yard = *playground.yard();
  heading("JOBS");
  bool running = yard.is_running();
  if (toggle("Work through the list", running)) playground.run_jobs(running);
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {0, 1});
  for (std::size_t i = 0; i < yard.jobs().size(); ++i) {
    const YardJob &job = yard.jobs()[i];
    const std::uint32_t rgb = i == yard.current_job()  ? palette::kPlan.rgb
                              : i < yard.current_job() ? kQuietColour
                                                       : kTextColour;
    ImGui::TextColored(colour(rgb), "%zu.  (%g, %g) to (%g, %g)", i + 1, job.pick.x(), job.pick.y(),
                       job.place.x(), job.place.y());
  }
  ImGui::PopStyleVar();
}

void Panel::draw_captions(const View &view) const {
  const Playground &playground = view.playground;
  const Viewport &port = view.camera.viewport;
  const float inset = 1.2F * ImGui::GetFontSize();
  const ImVec2 top_left(port.corner.x + inset, port.corner.y + inset);
  const float width = port.width - 2 * inset;

  float line = top_left.y;
  const auto say = [&](std::uint32_t rgb, const std::string &text) {
    caption({top_left.x, line}, {0, 0}, rgb, text, width);
    line += ImGui::CalcTextSize(text.c_str(), nullptr, false, width).y + 0.6F * inset;
  };
  const Cab &cab = playground.cab();
  say(palette::kPlan.rgb, status_of(playground));
  if (cab.driver() && !cab.feedback_reason().empty()) {
    say(palette::kQueued.rgb, "Feedback came on: " + cab.feedback_reason());
  }
  constexpr std::uint32_t kProblemColour = 0xff8a95;
  const std::string &problem = file_problem.empty() ? playground.problem() : file_problem;
  if (!problem.empty()) say(kProblemColour, problem);
  if (!playground.contact().empty()) say(kProblemColour, playground.contact());

  const std::string driving = gamepad.empty() ? "Drive with W A S D, hoist with R and F"
                                              : gamepad + ": left stick drives, right hoists";
  caption({top_left.x + width, static_cast<float>(top_left.y + port.height - 1.7 * inset)}, {1, 1},
          kTextColour,
          "Click to send the load; Shift queues\n" + driving +
              "\nDrag an obstacle, or flick the load\nDrag the floor to look around");

  if (!playground.twin()) return;
  const LiveCrane &twin = playground.twin()->crane();
  const auto at = view.camera.project(twin.rig().pose().payload -
                                      btVector3(0, 0, payload_half_size(twin.config()).z()));
  if (at && port.contains(*at)) {
    caption(ImVec2(at->x, at->y + inset), {0.5F, 0}, palette::kTwin.rgb, "Trapezoid twin");
  }
}

}  // namespace crane_demos
