#pragma once

#include <imgui.h>

#include <span>

#include "window/picture/traces.hpp"

namespace crane_demos {

// Draws the strips side by side in a rectangle of the window.
void draw_strips(std::span<const Strip> strips, ImVec2 corner, ImVec2 size);

}  // namespace crane_demos
