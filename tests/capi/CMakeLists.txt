find_package(PkgConfig REQUIRED)
pkg_check_modules(cmocka REQUIRED IMPORTED_TARGET cmocka)
find_package(Threads REQUIRED)

add_library(capi_lab STATIC assertions.c cranes.c flight.c halls.c lab.c levels.c pendulum.c runs.c sites.c stops.c)
target_link_libraries(capi_lab PUBLIC crane::planner PkgConfig::cmocka $<$<BOOL:${UNIX}>:m>)
# cmocka gives every test a state, whether or not it has a fixture.
target_compile_options(capi_lab PUBLIC $<$<C_COMPILER_ID:GNU,Clang,AppleClang>:-Wno-unused-parameter>)

file(GLOB topics CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.c)
list(TRANSFORM topics REPLACE "_test\\.c$" "")
if(NOT CMAKE_USE_PTHREADS_INIT)
  list(REMOVE_ITEM topics threads)
endif()
foreach(topic IN LISTS topics)
  add_executable(capi_${topic}_test ${topic}_test.c)
  target_link_libraries(capi_${topic}_test PRIVATE capi_lab Threads::Threads)
  add_test(NAME capi.${topic} COMMAND capi_${topic}_test)
  set_tests_properties(capi.${topic} PROPERTIES TIMEOUT 300)
endforeach()

if(CMAKE_EXECUTABLE_FORMAT STREQUAL "ELF")
  add_test(NAME capi.exports_and_dependencies
           COMMAND ${CMAKE_COMMAND} -DLIBRARY=$<TARGET_FILE:crane_planner>
                   -DHEADER=${PROJECT_SOURCE_DIR}/include/crane_planner.h
                   -DNM=${CMAKE_NM} -DOBJDUMP=${CMAKE_OBJDUMP}
                   -P ${CMAKE_CURRENT_SOURCE_DIR}/check_library.cmake)
endif()
