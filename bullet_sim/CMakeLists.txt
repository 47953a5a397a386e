# pkg-config, because find_package(Bullet) finds the float32 build.
find_package(PkgConfig REQUIRED)
pkg_check_modules(CRANE_BULLET REQUIRED IMPORTED_TARGET GLOBAL bullet-float64)

add_library(crane_bullet STATIC
  contact_log.cpp
  flight.cpp
  proximity.cpp
  rig.cpp
  route_corners.cpp
  schedule.cpp
  shape_adapter.cpp
  site.cpp
  trapezoid_move.cpp)
add_library(crane::bullet ALIAS crane_bullet)
target_include_directories(crane_bullet PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_link_libraries(crane_bullet PUBLIC crane::planner PkgConfig::CRANE_BULLET)
