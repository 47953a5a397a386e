# Checks that an ELF LIBRARY exports the calls of HEADER and nothing else, and needs only runtimes.
cmake_minimum_required(VERSION 3.21)

file(READ ${HEADER} header)
string(REGEX MATCHALL "\nCRANE_API [^(]*" declared "${header}")
list(TRANSFORM declared REPLACE ".*[ *\n](crane_[a-z0-9_]+)$" "\\1")

execute_process(COMMAND ${NM} --dynamic --defined-only --format=posix ${LIBRARY}
                OUTPUT_VARIABLE symbols COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "[^\n]+" exported "${symbols}")
list(FILTER exported EXCLUDE REGEX "^[^ ]+ A ") # the names of symbol versions
list(TRANSFORM exported REPLACE "[@ ].*" "")

foreach(name IN LISTS exported)
  if(NOT name IN_LIST declared)
    message(SEND_ERROR "${name} is exported, but is not in the header")
  endif()
endforeach()
foreach(name IN LISTS declared)
  if(NOT name IN_LIST exported)
    message(SEND_ERROR "${name} is in the header, but is not exported")
  endif()
endforeach()

execute_process(COMMAND ${OBJDUMP} --private-headers ${LIBRARY}
                OUTPUT_VARIABLE headers COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "NEEDED +[^\n]+" needed "${headers}")
if(NOT declared OR NOT needed)
  message(FATAL_ERROR "Found no calls in the header, or no dependencies in the library")
endif()
set(runtimes "c|m|pthread|gcc_s|stdc\\+\\+|c\\+\\+|c\\+\\+abi|unwind|asan|ubsan|tsan")
list(FILTER needed EXCLUDE REGEX " (lib(${runtimes})\\.|ld-)")
if(needed)
  message(SEND_ERROR "The library needs more than the C and C++ runtimes: ${needed}")
endif()
