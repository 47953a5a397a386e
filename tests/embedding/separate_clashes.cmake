# Two sources may give a private constant or type the same name, but not within one unit. So a
# source that repeats a name is compiled apart.
function(crane_separate_clashes target)
  get_target_property(sources ${target} SOURCES)
  set(definition "^[A-Za-z][^=(]*[ (](k[A-Z][A-Za-z0-9]*)( =|,)|^(class|struct) ([A-Za-z0-9]+) {")
  set(taken "")
  foreach(source IN LISTS sources)
    file(STRINGS ${source} lines REGEX "${definition}")
    foreach(line IN LISTS lines)
      if(line MATCHES "${definition}")
        set(name ${CMAKE_MATCH_1}${CMAKE_MATCH_4})
        if(name IN_LIST taken)
          set_source_files_properties(${source} TARGET_DIRECTORY ${target}
                                      PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
        endif()
        list(APPEND taken ${name})
      endif()
    endforeach()
  endforeach()
endfunction()

cmake_language(DEFER CALL crane_separate_clashes crane_core)
