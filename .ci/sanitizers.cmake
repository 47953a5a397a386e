# Turns a Clang build into a sanitized one. .ci/sanitize passes it as CMAKE_PROJECT_INCLUDE, with
# CRANE_SANITIZER set to address or thread.
include_guard(GLOBAL)

if(CRANE_SANITIZER STREQUAL "address")
  # Clang 14 cannot compile coroutines with the check of function types.
  set(sanitizers -fsanitize=address,undefined,fuzzer-no-link -fno-sanitize=function)
  # Tracing comparisons makes the numerical code several times slower.
  add_compile_options(-fno-sanitize-coverage=trace-cmp,stack-depth)
else()
  set(sanitizers -fsanitize=thread)
endif()
add_compile_options(${sanitizers} -fno-sanitize-recover=all -O1 -gline-tables-only
  -fno-omit-frame-pointer -w -D_GLIBCXX_ASSERTIONS -DEIGEN_NO_DEBUG)
# Programs in C must bring the sanitizers' C++ runtime too, for the library.
add_link_options(${sanitizers} --driver-mode=g++)

# These would check each of Eigen's nested references. AddressSanitizer still checks each access.
cmake_language(DEFER CALL target_compile_options crane_core PRIVATE
  -fno-sanitize=null,alignment,object-size,pointer-overflow)
# The scene fuzzer has a stand-in for this file.
cmake_language(DEFER CALL set_source_files_properties ${PROJECT_SOURCE_DIR}/demos/files/mesh/mesh_file.cpp
  TARGET_DIRECTORY crane_files PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
