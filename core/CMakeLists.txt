find_package(Eigen3 3.4 REQUIRED NO_MODULE)
find_package(Threads REQUIRED)

file(GLOB_RECURSE core_sources CONFIGURE_DEPENDS *.cpp)
add_library(crane_core OBJECT ${core_sources})
target_include_directories(crane_core PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(crane_core PUBLIC Eigen3::Eigen Threads::Threads)
set_target_properties(crane_core PROPERTIES
  POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)

if(CMAKE_CXX_COMPILER_ID MATCHES "GNU|Clang")
  # The first two let lane loops vectorise; the third keeps results equal across instruction sets.
  target_compile_options(crane_core PUBLIC -fno-math-errno -fno-trapping-math -ffp-contract=off)
endif()
if(MINGW AND CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_SYSTEM_PROCESSOR MATCHES "AMD64|x86_64")
  # GCC spills AVX registers as if Windows aligned its stack to 32 bytes, which it does not.
  target_compile_options(crane_core PUBLIC -Wa,-muse-unaligned-vector-move)
endif()
