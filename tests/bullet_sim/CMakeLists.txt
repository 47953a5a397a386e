crane_add_gtest(bullet_sim_tests
  SOURCES
    contact_test.cpp
    driven_test.cpp
    flight_test.cpp
    rig_test.cpp
    shape_adapter_test.cpp
    simulate_command_test.cpp
    simulation_test.cpp
    site_test.cpp
    slewing_test.cpp
    trapezoid_test.cpp
  LIBRARIES crane_simulation)
target_compile_definitions(bullet_sim_tests PRIVATE CRANE_PROGRAM="$<TARGET_FILE:crane-planner>")
add_dependencies(bullet_sim_tests crane-planner)

crane_add_gtest(bullet_plugin_tests
  SOURCES plugin_test.cpp slewing_plugin_test.cpp ../core/allocation_count.cpp
  LIBRARIES crane::bullet crane::planner PkgConfig::CRANE_BULLET_FLOAT32)
target_include_directories(bullet_plugin_tests PRIVATE ${PROJECT_SOURCE_DIR})
set_source_files_properties(../core/allocation_count.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# A program that only converts shapes must link without BulletDynamics. A sanitizer needs its types.
get_target_property(collision_only PkgConfig::CRANE_BULLET_FLOAT32 INTERFACE_LINK_LIBRARIES)
if(NOT CRANE_SANITIZER)
  list(FILTER collision_only EXCLUDE REGEX "Dynamics|SoftBody")
endif()
add_executable(bullet_float32_tests shape_adapter_test.cpp)
target_include_directories(bullet_float32_tests SYSTEM PRIVATE ${CRANE_BULLET_FLOAT32_INCLUDE_DIRS})
target_link_libraries(bullet_float32_tests PRIVATE
  crane::bullet crane::planner ${collision_only} GTest::gmock GTest::gtest_main)
gtest_discover_tests(bullet_float32_tests TEST_PREFIX float32. DISCOVERY_TIMEOUT 60)
