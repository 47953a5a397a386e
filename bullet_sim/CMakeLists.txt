# pkg-config, because find_package(Bullet) finds the float32 build.
find_package(PkgConfig REQUIRED)
pkg_check_modules(CRANE_BULLET REQUIRED IMPORTED_TARGET GLOBAL bullet-float64)

add_library(crane_obstacle_arrays STATIC obstacle_arrays.cpp)
add_library(crane::obstacle_arrays ALIAS crane_obstacle_arrays)
target_include_directories(crane_obstacle_arrays PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_link_libraries(crane_obstacle_arrays PUBLIC crane::planner)

# Compiled with each target that links it, and so against that target's Bullet, of either precision.
add_library(crane_bullet_adapter INTERFACE)
add_library(crane::bullet_adapter ALIAS crane_bullet_adapter)
target_sources(crane_bullet_adapter INTERFACE
  convex_enclosure.cpp
  leaf_conversion.cpp
  shape_adapter.cpp
  shape_converter.cpp
  world_mirror.cpp)
target_link_libraries(crane_bullet_adapter INTERFACE crane::obstacle_arrays)

add_library(crane_bullet STATIC
  contact_log.cpp
  flight.cpp
  proximity.cpp
  rig.cpp
  route_corners.cpp
  schedule.cpp
  site.cpp
  trapezoid_move.cpp)
add_library(crane::bullet ALIAS crane_bullet)
target_link_libraries(crane_bullet
  PUBLIC crane::obstacle_arrays PkgConfig::CRANE_BULLET
  PRIVATE $<BUILD_INTERFACE:crane::bullet_adapter>)
