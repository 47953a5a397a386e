add_library(crane_plots STATIC
  crane_marks.cpp
  crane_pose.cpp
  outline.cpp
  plan_figure.cpp
  reach.cpp
  relief.cpp
  rule_marks.cpp
  scene_map.cpp
  signal_panels.cpp
  slewing_panels.cpp)
target_link_libraries(crane_plots PUBLIC crane_chart crane_files)
