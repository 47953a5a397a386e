// The quickest polyline through a chain of gates, on which no axis moves more than it must.
#pragma once

#include <span>

#include "search/map/cell.hpp"
#include "search/route.hpp"

namespace crane_core {

// The first and the last gate are points. Each two in a row must lie in one free cell.
Route taut_route(std::span<const Cell> gates, const Vec3 &top_speed);

}  // namespace crane_core
