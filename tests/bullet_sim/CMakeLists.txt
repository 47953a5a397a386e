crane_add_gtest(bullet_sim_tests
  SOURCES
    contact_test.cpp
    flight_test.cpp
    rig_test.cpp
    shape_adapter_test.cpp
    trapezoid_test.cpp
  LIBRARIES crane::bullet crane_files)
