file(GLOB capi_sources CONFIGURE_DEPENDS *.cpp)

# crane_add_library(name SHARED|STATIC objects): the ABI's objects and the core's, as one library.
function(crane_add_library name kind objects)
  add_library(${name} ${kind} $<TARGET_OBJECTS:${objects}> $<TARGET_OBJECTS:crane_core>)
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
  target_link_libraries(${name} PRIVATE Threads::Threads)
  set_target_properties(${name} PROPERTIES OUTPUT_NAME crane_planner LINKER_LANGUAGE CXX)
endfunction()

function(crane_add_abi_objects name definition)
  add_library(${name} OBJECT ${capi_sources})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/include)
  target_compile_definitions(${name} PRIVATE ${definition})
  target_link_libraries(${name} PRIVATE crane_core)
  set_target_properties(${name} PROPERTIES
    POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
endfunction()

find_package(Threads REQUIRED)

crane_add_abi_objects(crane_abi CRANE_PLANNER_BUILDING)
crane_add_library(crane_planner SHARED crane_abi)
set_target_properties(crane_planner PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION 1)
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  # Hidden visibility alone still exports the standard library's templates.
  target_link_options(crane_planner PRIVATE
    LINKER:--version-script=${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
elseif(MINGW)
  # crane_planner.dll, with MinGW's runtimes inside it.
  set_target_properties(crane_planner PROPERTIES PREFIX "")
  target_link_options(crane_planner PRIVATE -static)
endif()

# Only on Windows do the two libraries need different objects.
if(WIN32)
  crane_add_abi_objects(crane_static_abi CRANE_PLANNER_STATIC)
  crane_add_library(crane_planner_static STATIC crane_static_abi)
  set_target_properties(crane_planner_static PROPERTIES OUTPUT_NAME crane_planner_static)
else()
  crane_add_library(crane_planner_static STATIC crane_abi)
endif()
target_compile_definitions(crane_planner_static INTERFACE CRANE_PLANNER_STATIC)

add_library(crane::planner ALIAS crane_planner)
add_library(crane::planner_static ALIAS crane_planner_static)
