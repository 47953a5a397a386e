foreach(example 01_plan 02_frame_loop)
  add_executable(example_${example} ${example}.c)
  target_link_libraries(example_${example} PRIVATE crane::planner)
endforeach()
