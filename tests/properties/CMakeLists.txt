find_package(fmt REQUIRED)

add_library(crane_dense_check STATIC convex.cpp data_sheet.cpp dense_check.cpp flatness.cpp
            gaps.cpp level_gaps.cpp motion.cpp poses.cpp)
target_link_libraries(crane_dense_check PUBLIC crane::planner fmt::fmt)

add_library(crane_judged_lab INTERFACE)
target_include_directories(crane_judged_lab INTERFACE . ../capi)
target_link_libraries(crane_judged_lab INTERFACE capi_lab crane_dense_check)

add_library(crane_property_tools OBJECT level.cpp options.cpp random_crane.cpp random_parts.cpp
            random_site.cpp report_check.cpp scene_text.cpp site_text.cpp variety.cpp)
target_link_libraries(crane_property_tools PUBLIC crane_dense_check)

add_executable(property_test kinds.cpp main.cpp manners.cpp near_misses.cpp random_job.cpp
               rules_check.cpp trial.cpp)
target_link_libraries(property_test PRIVATE crane_property_tools)

add_executable(game_loop_test loops/game.cpp loops/host.cpp loops/main.cpp)
target_include_directories(game_loop_test PRIVATE .)
target_link_libraries(game_loop_test PRIVATE crane_property_tools)
add_executable(driving_test driving/main.cpp driving/shift.cpp)
target_link_libraries(driving_test PRIVATE crane_property_tools crane_judged_lab)
set_target_properties(crane_dense_check crane_property_tools property_test game_loop_test
  driving_test PROPERTIES UNITY_BUILD ON)
add_test(NAME properties.driving COMMAND driving_test --count $<IF:$<BOOL:${CRANE_SANITIZER}>,3,15>)
add_test(NAME properties.game-loops COMMAND game_loop_test --count
         $<IF:$<BOOL:${CRANE_SANITIZER}>,3,15>)

# Its plan starts so gently that the load still passes for resting after a frame.
add_test(NAME properties.gentle-start COMMAND game_loop_test --seed 2 --case 346
         --type gantry --parts 0 --yaws 0 --levels 0)

# On a slew range of over a turn: a job that would span more than a turn, and a part that blocks the
# way to the target's nearest turn.
add_test(NAME properties.job-over-a-turn COMMAND property_test --seed 3 --case 236 --polish 6)
add_test(NAME properties.other-turn COMMAND property_test --seed 4 --case 2891 --polish 6)

crane_add_gtest(grouping_test SOURCES grouping_test.cpp LIBRARIES crane_dense_check)
crane_add_gtest(dense_geometry_test SOURCES geometry_test.cpp LIBRARIES crane_property_tools)
crane_add_gtest(fixed_rope_test SOURCES fixed_rope_test.cpp LIBRARIES crane_dense_check)

foreach(kind open cluttered tiny-move set-down swinging-start moving-target wild-start mid-flight
    changed-world tree-method single-rail fixed-rope job job-in-flight job-in-motion
    overloaded)
  add_test(NAME properties.${kind} COMMAND property_test --kind ${kind} --count
           $<IF:$<BOOL:${CRANE_SANITIZER}>,8,32>)
endforeach()
