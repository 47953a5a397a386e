find_package(benchmark REQUIRED)

add_executable(crane-kernels kernels.cpp)
target_include_directories(crane-kernels PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(crane-kernels PRIVATE crane_core crane::planner benchmark::benchmark)
if(CRANE_BUILD_TESTS)
  add_test(NAME benchmark.kernels COMMAND crane-kernels --benchmark_min_time=0.01)
endif()

add_subdirectory(ablation)
add_subdirectory(compare)
