# An outside C project that builds the library from a git URL.
cmake_minimum_required(VERSION 3.21)
project(outside LANGUAGES C)

include(FetchContent)
FetchContent_Declare(crane_planner GIT_REPOSITORY ${URL} GIT_TAG main)
FetchContent_MakeAvailable(crane_planner)
if(NOT TARGET crane::bullet)
  message(FATAL_ERROR "A subproject lacks the Bullet adapter")
endif()

add_executable(with_planner ${PROGRAM})
target_link_libraries(with_planner PRIVATE crane::planner)
