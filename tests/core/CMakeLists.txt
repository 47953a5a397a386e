crane_add_gtest(core_tests
  SOURCES
    air_test.cpp
    allocation_count.cpp
    assemblies_test.cpp
    certification_test.cpp
    crane_test.cpp
    curves_test.cpp
    dynamics.cpp
    exemptions_test.cpp
    job_test.cpp
    long_move_test.cpp
    map_test.cpp
    part_planning_test.cpp
    parts_test.cpp
    planner_test.cpp
    prefetch_test.cpp
    refinement_test.cpp
    search_test.cpp
    sensitivity_test.cpp
    slewing_test.cpp
    separation_test.cpp
    steering_test.cpp
  LIBRARIES crane_core)
# Inlined into a test, the replaced operator delete looks to GCC like a mismatched free.
set_source_files_properties(allocation_count.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
