function(crane_add_host_test topic)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES;ARGUMENTS")
  add_executable(host_${topic}_test ${arg_SOURCES})
  target_link_libraries(host_${topic}_test PRIVATE crane_judged_lab ${arg_LIBRARIES})
  add_test(NAME host.${topic} COMMAND host_${topic}_test ${arg_ARGUMENTS})
endfunction()

crane_add_host_test(float_mode SOURCES float_mode_test.c)

# A program's operator new serves its shared libraries only on these systems.
if(UNIX)
  crane_add_host_test(allocation SOURCES allocation_test.cpp failing_memory.cpp
                      ARGUMENTS $<IF:$<BOOL:${CRANE_SANITIZER}>,11,1>)
  set_source_files_properties(failing_memory.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
endif()

# Engines run jobs on small stacks. Sanitizers need far larger ones.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux" AND NOT CRANE_SANITIZER)
  add_test(NAME host.small_stack
           COMMAND sh -c "ulimit -s 128 && \"$0\" && \"$1\" --count 60"
                   $<TARGET_FILE:capi_shapes_test> $<TARGET_FILE:property_test>)
endif()

# The locale is compiled into the build folder, since few machines have it installed.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  crane_add_host_test(locale SOURCES locale_test.cpp LIBRARIES crane_requests)
  target_compile_definitions(host_locale_test PRIVATE CRANE_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  add_test(NAME host.locale_definition
           COMMAND localedef -i tr_TR -f ISO-8859-9 ${CMAKE_CURRENT_BINARY_DIR}/tr_TR.ISO-8859-9)
  set_tests_properties(host.locale_definition PROPERTIES FIXTURES_SETUP turkish)
  # glibc leaks its copy of LOCPATH.
  set_tests_properties(host.locale PROPERTIES FIXTURES_REQUIRED turkish
    ENVIRONMENT "LOCPATH=${CMAKE_CURRENT_BINARY_DIR};ASAN_OPTIONS=detect_leaks=0")
endif()
