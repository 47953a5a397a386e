find_package(fmt REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(pugixml REQUIRED)

crane_add_gtest(demos_files_test
  SOURCES
    chart_test.cpp
    crane_fields_test.cpp
    crane_plots_test.cpp
    mesh_file_test.cpp
    obstacle_fields_test.cpp
    output_file_test.cpp
    plan_file_test.cpp
    plots_test.cpp
    scene_file_test.cpp
    table_test.cpp
  LIBRARIES crane_plots nlohmann_json::nlohmann_json pugixml::pugixml)

crane_add_gtest(demos_planning_test
  SOURCES
    cpp_wrapper_test.cpp
    crane_command_test.cpp
    plan_command_test.cpp
    plan_quality_test.cpp
    scene_runner_test.cpp
    stored_files_test.cpp
  LIBRARIES crane_requests nlohmann_json::nlohmann_json pugixml::pugixml)
target_compile_definitions(demos_planning_test PRIVATE CRANE_PROGRAM="$<TARGET_FILE:crane-planner>")
add_dependencies(demos_planning_test crane-planner)

# Debian's packages are for its own Python, which need not be the first on the path.
find_program(CRANE_PYTHON python3 HINTS /usr/bin REQUIRED)
add_test(NAME demos.schema
         COMMAND ${CRANE_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/schema_test.py
                 $<TARGET_FILE:crane-planner>)
# Sanitizers reserve more address space than the script allows.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT CRANE_SANITIZER)
  add_test(NAME demos.size_limits
           COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/size_limits $<TARGET_FILE:crane-planner>
                   ${PROJECT_SOURCE_DIR}/tests/data/solvable/hoist-only.json)
endif()
