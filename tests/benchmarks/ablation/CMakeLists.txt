find_package(fmt REQUIRED)
find_package(CLI11 REQUIRED)

add_executable(crane-ablation main.cpp)
target_include_directories(crane-ablation PRIVATE ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(crane-ablation PRIVATE crane_core fmt::fmt CLI11::CLI11)
if(CRANE_BUILD_TESTS)
  add_test(NAME benchmark.ablation COMMAND crane-ablation --cases 1 --iterations 200)
endif()
