find_package(fmt 9 REQUIRED)
find_package(CLI11 2 REQUIRED)

add_subdirectory(files)
add_subdirectory(requests)
add_subdirectory(chart)
add_subdirectory(plots)
add_subdirectory(command_line)
add_subdirectory(simulate)
