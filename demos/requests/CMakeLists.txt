add_library(crane_requests STATIC angle_messages.cpp scene_messages.cpp scene_runner.cpp)
target_link_libraries(crane_requests PUBLIC crane_files)
