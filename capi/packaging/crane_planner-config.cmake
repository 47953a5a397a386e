# find_package(crane_planner) gives crane::planner and crane::planner_static.
# COMPONENTS bullet adds crane::bullet, and needs pkg-config and Bullet's float64 build.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
include(${CMAKE_CURRENT_LIST_DIR}/crane_planner-targets.cmake)

set(crane_planner_bullet_FOUND FALSE)
if("bullet" IN_LIST crane_planner_FIND_COMPONENTS
   AND EXISTS ${CMAKE_CURRENT_LIST_DIR}/crane_bullet-targets.cmake)
  find_package(PkgConfig QUIET)
  if(PKG_CONFIG_FOUND)
    pkg_check_modules(CRANE_BULLET QUIET IMPORTED_TARGET bullet-float64)
  endif()
  if(CRANE_BULLET_FOUND)
    include(${CMAKE_CURRENT_LIST_DIR}/crane_bullet-targets.cmake)
    set(crane_planner_bullet_FOUND TRUE)
  endif()
endif()

foreach(_crane_component IN LISTS crane_planner_FIND_COMPONENTS)
  if(crane_planner_FIND_REQUIRED_${_crane_component} AND NOT crane_planner_${_crane_component}_FOUND)
    set(crane_planner_FOUND FALSE)
    string(CONCAT crane_planner_NOT_FOUND_MESSAGE
      "The component \"${_crane_component}\" is missing. The only one is \"bullet\": it needs "
      "a package built with CRANE_BUILD_DEMOS, and pkg-config's module bullet-float64.")
  endif()
endforeach()
unset(_crane_component)
