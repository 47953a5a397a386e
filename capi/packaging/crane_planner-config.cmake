# find_package(crane_planner) gives crane::planner, crane::planner_static and crane::bullet.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
include(${CMAKE_CURRENT_LIST_DIR}/crane_planner-targets.cmake)
