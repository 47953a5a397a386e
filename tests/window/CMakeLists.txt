crane_add_gtest(playground_tests
  SOURCES cab_test.cpp playground_test.cpp site_test.cpp view_test.cpp
  LIBRARIES crane_playground)

find_package(Python3 3.9 COMPONENTS Interpreter)
find_program(CRANE_XVFB Xvfb)
find_program(CRANE_XDOTOOL xdotool)
if(TARGET crane-demo AND Python3_FOUND AND CRANE_XVFB AND CRANE_XDOTOOL)
  add_test(NAME window_clicks
    COMMAND Python3::Interpreter -B ${CMAKE_CURRENT_SOURCE_DIR}/clicks_test.py
            $<TARGET_FILE:crane-demo> --verbose)
else()
  message(STATUS "The window's click tests are left out: they need crane-demo, Python 3, Xvfb and xdotool")
endif()
