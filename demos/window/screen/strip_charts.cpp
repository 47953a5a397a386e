#include "window/screen/strip_charts.hpp"

#include <algorithm>
#include <cmath>
#include <vector>

#include "window/picture/palette.hpp"
#include "window/screen/theme.hpp"

namespace crane_demos {
namespace {

constexpr float kSmallText = 0.87F;

float small_width(const std::string &text) {
  return kSmallText * ImGui::CalcTextSize(text.c_str()).x;
}

void small_text(ImVec2 at, std::uint32_t rgb, const std::string &text) {
  ImGui::GetWindowDrawList()->AddText(nullptr, kSmallText * ImGui::GetFontSize(), at, colour(rgb),
                                      text.c_str());
}

void draw_traces(const Strip &strip, ImVec2 low, ImVec2 high) {
  constexpr float kWidestRange = 4;  // times the limit
  float range = 1.25F;
  for (const Trace &trace : strip.traces) {
    for (const auto &[x, y] : trace.points) range = std::max(range, 1.08F * std::abs(y));
  }
  range = std::min(range, kWidestRange);
  const float bottom = strip.is_signed ? -range : -0.04F * range;
  const auto place = [&](float x, float y) {
    return ImVec2(std::lerp(low.x, high.x, x),
                  std::lerp(high.y, low.y, (y - bottom) / (range - bottom)));
  };

  ImDrawList &canvas = *ImGui::GetWindowDrawList();
  canvas.AddRectFilled(low, high, colour(kWellColour), 4);
  canvas.PushClipRect(low, high, true);
  canvas.AddLine(place(0, 0), place(1, 0), colour(kQuietColour, 50));
  constexpr float kDashes = 24;
  for (const float limit : {-1.0F, 1.0F}) {
    for (int dash = 0; dash < kDashes; ++dash) {
      canvas.AddLine(place(dash / kDashes, limit), place((dash + 0.6F) / kDashes, limit),
                     colour(palette::kAlarm.rgb, 190));
    }
  }
  for (const Trace &trace : strip.traces) {
    std::vector<ImVec2> line;
    for (const auto &[x, y] : trace.points) {
      line.push_back(place(x, std::clamp(y, -2 * range, 2 * range)));
    }
    canvas.AddPolyline(line.data(), static_cast<int>(line.size()), colour(trace.rgb), 0, 1.5F);
  }
  canvas.PopClipRect();
}

void draw_strip(const Strip &strip, ImVec2 low, ImVec2 high) {
  const float line = 1.3F * ImGui::GetFontSize();
  ImDrawList &canvas = *ImGui::GetWindowDrawList();
  canvas.PushClipRect(low, high, true);
  canvas.AddText(low, colour(kTextColour), strip.title.c_str());
  const float limit_x = high.x - small_width(strip.limit);
  if (limit_x > low.x + ImGui::CalcTextSize(strip.title.c_str()).x) {
    small_text({limit_x, low.y + 0.1F * line}, 0xe0707b, strip.limit);
  }
  draw_traces(strip, {low.x, low.y + line}, {high.x, high.y - 1.6F * line});

  const float column = (high.x - low.x) / std::max<float>(strip.traces.size(), 3);
  float x = low.x;
  for (const Trace &trace : strip.traces) {
    small_text({x, high.y - 1.45F * line}, trace.rgb, trace.name);
    small_text({x, high.y - 0.7F * line}, kTextColour, trace.value);
    x += column;
  }
  canvas.PopClipRect();
}

}  // namespace

void draw_strips(std::span<const Strip> strips, ImVec2 corner, ImVec2 size) {
  begin_pane("plots", corner, size, ImGuiWindowFlags_NoScrollbar);
  const ImVec2 padding = ImGui::GetStyle().WindowPadding;
  const float pitch = (size.x - padding.x) / strips.size();
  float x = corner.x;
  for (const Strip &strip : strips) {
    draw_strip(strip, {x + padding.x, corner.y + padding.y},
               {x + pitch, corner.y + size.y - padding.y});
    x += pitch;
  }
  ImGui::End();
}

}  // namespace crane_demos
