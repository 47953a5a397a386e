# The demos' crane in Bullet. Unlike the adapter, none of this is installed.

# pkg-config, because find_package(Bullet) finds the float32 build.
find_package(PkgConfig REQUIRED)
pkg_check_modules(CRANE_BULLET REQUIRED IMPORTED_TARGET GLOBAL bullet-float64)

add_library(crane_obstacle_surface STATIC obstacle_surface.cpp)
target_include_directories(crane_obstacle_surface PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(crane_obstacle_surface PUBLIC crane::planner)

add_library(crane_bullet_sim STATIC
  contact_log.cpp
  flight.cpp
  geometry.cpp
  linkage.cpp
  proximity.cpp
  rig.cpp
  route_corners.cpp
  schedule.cpp
  site.cpp
  trapezoid_move.cpp)
target_link_libraries(crane_bullet_sim
  PUBLIC crane_obstacle_surface PkgConfig::CRANE_BULLET
  PRIVATE crane::bullet)
