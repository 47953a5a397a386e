crane_add_gtest(bullet_sim_tests
  SOURCES
    contact_test.cpp
    flight_test.cpp
    rig_test.cpp
    shape_adapter_test.cpp
    simulation_test.cpp
    site_test.cpp
    trapezoid_test.cpp
  LIBRARIES crane_simulation)

find_package(PkgConfig REQUIRED)
pkg_check_modules(CRANE_BULLET_FLOAT32 REQUIRED IMPORTED_TARGET bullet)
add_executable(bullet_float32_tests shape_adapter_test.cpp)
target_link_libraries(bullet_float32_tests PRIVATE
  crane::bullet crane::planner PkgConfig::CRANE_BULLET_FLOAT32 GTest::gmock GTest::gtest_main)
gtest_discover_tests(bullet_float32_tests TEST_PREFIX float32. DISCOVERY_TIMEOUT 60)
