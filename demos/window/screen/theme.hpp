#pragma once

#include <imgui.h>

#include <cstdint>

namespace crane_demos {

constexpr std::uint32_t kTextColour = 0xe6eaf0;
constexpr std::uint32_t kQuietColour = 0x8d98a8;
constexpr std::uint32_t kWellColour = 0x1c222b;

inline ImColor colour(std::uint32_t rgb, int opacity = 255) {
  const auto channel = [&](int shift) { return static_cast<int>(rgb >> shift & 0xff); };
  return {channel(16), channel(8), channel(0), opacity};
}

// Sets Dear ImGui's font, colours and spacing.
void apply_theme(float scale);

// Begins a window without decoration that fills a rectangle.
void begin_pane(const char *name, ImVec2 corner, ImVec2 size, ImGuiWindowFlags flags = 0);

}  // namespace crane_demos
