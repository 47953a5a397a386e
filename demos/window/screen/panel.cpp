#include "window/screen/panel.hpp"

#include <fmt/format.h>
#include <imgui_stdlib.h>

#include <cctype>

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
  const crane_result &plan = playground.pilot().last_result();
  if (playground.pilot().plan_count() > 0) {
    heading("LATEST PLAN");
    figure("Duration", fmt::format("{:.2f} s", plan.duration));
    if (plan.nearest_obstacle != 0) figure("Least gap", fmt::format("{:.2f} m", plan.least_gap));
    if ((plan.exemptions & CRANE_EXEMPT_ESCAPE) != 0) {
      figure("Within clearance for", fmt::format("{:.2f} s", plan.clearance_holds_from));
    }
    figure("First found in", fmt::format("{:.2f} ms", 1000 * plan.first_plan_time));
    figure("Planning in all", fmt::format("{:.1f} ms", 1000 * plan.planning_time));
  }
  figure("Load off plan by", fmt::format("{:.2f} mm", 1000 * playground.crane().tracking_error()));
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
    view.camera.frame(view.picture.bounds());
  }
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

std::optional<SceneChoice> Panel::draw_scenes(const Playground &playground) {
  std::optional<SceneChoice> choice;
  ImGui::TextDisabled("SCENE");
  int count = 0;
  for (const SceneChoice &scene : built_in_scenes()) {
    if (count++ % 2 == 1) ImGui::SameLine();
    if (button(scene.title, 2, scene.key == playground.choice().key)) choice = scene;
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
  if (button("Stop", 3)) playground.stop();
  ImGui::SameLine();
  if (button("Push", 3)) playground.push(sideways_push(playground, view.camera));
  ImGui::SameLine();
  if (button("Pause", 3, playground.paused)) playground.paused = !playground.paused;
  constexpr double kSlowest = 0.1;
  constexpr double kFastest = 20;
  ImGui::SetNextItemWidth(-1);
  note("Speed", ImGui::SliderScalar("##speed", ImGuiDataType_Double, &playground.speed, &kSlowest,
                                    &kFastest, "Speed %.1f×",
                                    ImGuiSliderFlags_Logarithmic | ImGuiSliderFlags_AlwaysClamp));
}

void Panel::draw_switches(Playground &playground) {
  heading("DRIVE BY");
  const bullet::Drive drive = playground.crane().drive();
  if (button("Force", 2, drive == bullet::Drive::kForce))
    playground.set_drive(bullet::Drive::kForce);
  ImGui::SameLine();
  if (button("Velocity", 2, drive == bullet::Drive::kVelocity)) {
    playground.set_drive(bullet::Drive::kVelocity);
  }

  heading("SHOW");
  toggle("Path", overlays.path);
  ImGui::SameLine();
  toggle("Search tree", overlays.tree);
  bool linked = playground.crane().has_linked_rope();
  if (toggle("Rope of five links", linked)) playground.set_linked_rope(linked);
  bool twin = playground.twin().has_value();
  if (toggle("Twin on trapezoids", twin)) playground.set_twin(twin);
  toggle("Follow the load", follows_load);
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

  std::string activity = playground.paused ? "paused" : playground.activity();
  if (activity == "steadying") activity += " by feedback: no certified way out of this swing yet";
  activity.front() = static_cast<char>(std::toupper(activity.front()));
  caption(top_left, {0, 0}, palette::kPlan.rgb, activity);
  std::string problem = file_problem.empty() ? playground.problem() : file_problem;
  if (problem.empty() && !playground.struck().empty()) problem = "The load has hit an obstacle.";
  if (!problem.empty()) {
    caption({top_left.x, top_left.y + 1.5F * inset}, {0, 0}, 0xff8a95, problem, width);
  }
  caption({top_left.x + width, static_cast<float>(top_left.y + port.height - 1.7 * inset)}, {1, 1},
          kTextColour,
          "Click to send the load there\nDrag an obstacle, or flick the load\nDrag the floor to "
          "look around");

  if (!playground.twin()) return;
  const LiveCrane &twin = playground.twin()->crane();
  const auto at = view.camera.project(twin.rig().pose().payload -
                                      btVector3(0, 0, payload_half_size(twin.config()).z()));
  if (at && port.contains(*at)) {
    caption(ImVec2(at->x, at->y + inset), {0.5F, 0}, palette::kTwin.rgb, "Trapezoid twin");
  }
}

}  // namespace crane_demos
