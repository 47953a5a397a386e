# Debian's OMPL package names Boost libraries that it does not install, so its own CMake and
# pkg-config files do not link.
find_path(OMPL_HEADERS ompl/config.h PATH_SUFFIXES ompl-1.5 ompl-1.6 ompl-1.7)
find_library(OMPL_LIBRARY ompl)
find_path(RECAST_HEADERS Recast.h PATH_SUFFIXES recastnavigation)
find_library(RECAST_LIBRARY Recast)
find_library(DETOUR_LIBRARY Detour)
if(NOT OMPL_HEADERS OR NOT OMPL_LIBRARY OR NOT RECAST_HEADERS OR NOT RECAST_LIBRARY
   OR NOT DETOUR_LIBRARY)
  message(WARNING "crane-compare is not built: it needs OMPL (libompl-dev) and Recast (librecast-dev)")
  return()
endif()
find_package(Eigen3 REQUIRED NO_MODULE)
find_package(fmt REQUIRED)
find_package(CLI11 REQUIRED)

add_library(crane_contenders STATIC
  measuring.cpp
  our_planner.cpp
  peers/flat_limits.cpp
  peers/free_space.cpp
  peers/navmesh.cpp
  peers/rrt_connect.cpp
  peers/shaped_drive.cpp
  peers/sst.cpp
  worlds/catalogue.cpp
  worlds/floor_plans.cpp
  worlds/halls.cpp)
target_compile_definitions(crane_contenders PRIVATE
  CRANE_WORLDS_DIR="${CMAKE_CURRENT_SOURCE_DIR}/worlds")
target_include_directories(crane_contenders PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_include_directories(crane_contenders SYSTEM PRIVATE ${OMPL_HEADERS} ${RECAST_HEADERS})
target_link_libraries(crane_contenders PUBLIC crane_files Eigen3::Eigen
  PRIVATE ${OMPL_LIBRARY} ${RECAST_LIBRARY} ${DETOUR_LIBRARY})

add_executable(crane-compare
  ${PROJECT_SOURCE_DIR}/tests/properties/site_text.cpp
  library_build.cpp
  main.cpp
  report.cpp
  sections/against.cpp
  sections/chain.cpp
  sections/convergence.cpp
  sections/cranes.cpp
  sections/driving.cpp
  sections/frame_costs.cpp
  sections/loops.cpp
  sections/peers.cpp
  sections/replanning.cpp
  sections/routes.cpp
  sections/tree.cpp
  sections/worlds.cpp
  suite.cpp
  worlds/world_files.cpp)
target_include_directories(crane-compare PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_compile_definitions(crane-compare PRIVATE
  CRANE_SOURCE_DIR="${PROJECT_SOURCE_DIR}" CRANE_BUILD_TYPE="$<CONFIG>")
target_link_libraries(crane-compare PRIVATE crane_contenders crane_chart CLI11::CLI11 ${CMAKE_DL_LIBS})

if(CRANE_BUILD_TESTS)
  find_package(GTest REQUIRED)
  crane_add_gtest(compare_peers_test SOURCES peers/peers_test.cpp LIBRARIES crane_contenders)
  # Speed is not judged on a shared machine, but a request without a first plan fails this.
  add_test(NAME benchmark.compare COMMAND crane-compare --quick --plot convergence.svg
           --against $<TARGET_FILE:crane_planner>)
  set_tests_properties(benchmark.compare PROPERTIES
    FAIL_REGULAR_EXPRESSION "failed: ..missed" RUN_SERIAL ON)
  add_test(NAME benchmark.write_worlds
           COMMAND crane-compare --write-worlds written --worlds mesh --seeds 1)
  add_test(NAME benchmark.plan_written_world COMMAND crane-planner plan written/mesh-1.json --first)
  set_tests_properties(benchmark.write_worlds PROPERTIES FIXTURES_SETUP written_worlds)
  set_tests_properties(benchmark.plan_written_world PROPERTIES FIXTURES_REQUIRED written_worlds)
endif()
