# All but the screen needs no graphics packages, so it can be tested anywhere.
add_library(crane_playground STATIC EXCLUDE_FROM_ALL
  picture/boom_steel.cpp
  picture/crane_model.cpp
  picture/gantry_steel.cpp
  picture/mesh.cpp
  picture/picture.cpp
  picture/shape_mesh.cpp
  picture/tower_steel.cpp
  picture/traces.cpp
  play/cab.cpp
  play/camera.cpp
  play/catalogue.cpp
  play/direct_drive.cpp
  play/driver_loop.cpp
  play/goals.cpp
  play/lineup.cpp
  play/live_crane.cpp
  play/obstacles.cpp
  play/playground.cpp
  play/pointer.cpp
  play/reach.cpp
  play/stick.cpp
  play/twin.cpp
  play/yard.cpp)
target_link_libraries(crane_playground PUBLIC crane_bullet_sim crane_requests)
target_compile_definitions(crane_playground
  PRIVATE CRANE_SCENE_DIR="${PROJECT_SOURCE_DIR}/demos/scenes")

option(CRANE_BUILD_WINDOW "Build crane-demo if GLFW, OpenGL and Dear ImGui are found" ON)
if(NOT CRANE_BUILD_WINDOW)
  return()
endif()

find_package(PkgConfig REQUIRED)
find_package(nlohmann_json 3.10 REQUIRED)
pkg_check_modules(CRANE_GRAPHICS QUIET IMPORTED_TARGET glfw3>=3.3 imgui gl)
if(NOT CRANE_GRAPHICS_FOUND)
  message(STATUS "crane-demo is left out: it needs GLFW, OpenGL and Dear ImGui")
  return()
endif()

find_file(CRANE_FONT_FILE DejaVuSans.ttf PATHS /usr/share/fonts
  PATH_SUFFIXES truetype/dejavu dejavu TTF DOC "The window's font")

add_executable(crane-demo
  screen/hand_controls.cpp
  screen/main.cpp
  screen/panel.cpp
  screen/renderer.cpp
  screen/report.cpp
  screen/strip_charts.cpp
  screen/theme.cpp
  screen/window.cpp)
target_link_libraries(crane-demo PRIVATE
  crane_playground CLI11::CLI11 nlohmann_json::nlohmann_json PkgConfig::CRANE_GRAPHICS
  ${CMAKE_DL_LIBS})
set_property(SOURCE screen/theme.cpp
  PROPERTY COMPILE_DEFINITIONS CRANE_FONT_FILE="${CRANE_FONT_FILE}")
