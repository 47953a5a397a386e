crane_add_gtest(bullet_sim_tests
  SOURCES
    contact_test.cpp
    flight_test.cpp
    rig_test.cpp
    shape_adapter_test.cpp
    simulation_test.cpp
    trapezoid_test.cpp
  LIBRARIES crane_simulation)
