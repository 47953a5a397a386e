#include "window/screen/theme.hpp"

#include <fstream>
#include <initializer_list>

namespace crane_demos {

void apply_theme(float scale) {
  ImGuiIO &io = ImGui::GetIO();
  io.IniFilename = nullptr;
  // Without this file, Dear ImGui falls back on its own small font.
  if (std::ifstream(CRANE_FONT_FILE).peek() != std::ifstream::traits_type::eof()) {
    io.Fonts->AddFontFromFileTTF(CRANE_FONT_FILE, 15 * scale);
  }

  ImGuiStyle &style = ImGui::GetStyle();
  style.WindowPadding = {14, 12};
  style.FramePadding = {7, 4};
  style.ItemSpacing = {7, 6};
  style.FrameRounding = style.GrabRounding = 4;
  style.WindowBorderSize = 0;
  style.ScaleAllSizes(scale);
  const auto paint = [&](std::initializer_list<ImGuiCol> parts, std::uint32_t rgb) {
    for (const ImGuiCol part : parts) style.Colors[part] = colour(rgb);
  };
  paint({ImGuiCol_WindowBg, ImGuiCol_ScrollbarBg}, 0x13171e);
  paint({ImGuiCol_Text}, kTextColour);
  paint({ImGuiCol_TextDisabled}, kQuietColour);
  paint({ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_Separator}, 0x29313d);
  paint({ImGuiCol_FrameBgHovered, ImGuiCol_ButtonHovered}, 0x394556);
  paint({ImGuiCol_FrameBgActive, ImGuiCol_ButtonActive}, 0x1d6b62);
  paint({ImGuiCol_CheckMark, ImGuiCol_SliderGrabActive}, 0x35e0c2);
  paint({ImGuiCol_SliderGrab}, 0x259685);
}

void begin_pane(const char *name, ImVec2 corner, ImVec2 size, ImGuiWindowFlags flags) {
  ImGui::SetNextWindowPos(corner);
  ImGui::SetNextWindowSize(size);
  ImGui::Begin(
      name, nullptr,
      flags | ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove);
}

}  // namespace crane_demos
