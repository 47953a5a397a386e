find_package(fmt REQUIRED)

add_library(crane_dense_check STATIC dense_check.cpp gaps.cpp motion.cpp random_site.cpp)
target_link_libraries(crane_dense_check PUBLIC crane::planner fmt::fmt)

add_library(crane_judged_lab INTERFACE)
target_include_directories(crane_judged_lab INTERFACE . ../capi)
target_link_libraries(crane_judged_lab INTERFACE capi_lab crane_dense_check)

add_executable(property_test kinds.cpp main.cpp near_misses.cpp report_check.cpp
  scene_text.cpp trial.cpp)
target_link_libraries(property_test PRIVATE crane_dense_check)
set_target_properties(crane_dense_check property_test PROPERTIES UNITY_BUILD ON)

crane_add_gtest(grouping_test SOURCES grouping_test.cpp LIBRARIES crane_dense_check)

foreach(kind open cluttered tiny-move set-down swinging-start moving-target wild-start mid-flight
    changed-world tree-method single-rail fixed-rope)
  add_test(NAME properties.${kind} COMMAND property_test --kind ${kind} --count
           $<IF:$<BOOL:${CRANE_SANITIZER}>,15,60>)
endforeach()
