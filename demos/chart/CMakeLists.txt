find_package(pugixml REQUIRED)

add_library(crane_chart STATIC axis.cpp figure.cpp panel_drawing.cpp svg.cpp)
target_include_directories(crane_chart PUBLIC ${PROJECT_SOURCE_DIR}/demos)
target_link_libraries(crane_chart PRIVATE fmt::fmt pugixml::pugixml)
