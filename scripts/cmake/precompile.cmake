# SPDX-License-Identifier: GPL-2.0-only
#
# Most of a file's compile time goes to ns-3's headers, so each group of targets with the same
# flags compiles them once. A compiler cache does better without this.

function(qos_precompile_headers target group)
  if(CMAKE_CXX_COMPILER_LAUNCHER)
    return()
  endif()
  get_property(first GLOBAL PROPERTY qos_precompiled_${group})
  if(first)
    target_precompile_headers(${target} REUSE_FROM ${first})
    return()
  endif()
  if(group STREQUAL "examples")
    # No example is to wait for another.
    set(first per-hop-qos-example-headers)
    file(CONFIGURE OUTPUT ${first}.cc CONTENT "")
    add_library(${first} OBJECT ${CMAKE_CURRENT_BINARY_DIR}/${first}.cc)
    target_link_libraries(${first} PRIVATE per-hop-qos)
    target_precompile_headers(${target} REUSE_FROM ${first})
  else()
    set(first ${target})
  endif()
  target_precompile_headers(${first} PRIVATE <ns3/core-module.h> <ns3/queue-disc.h> ${ARGN})
  set_property(GLOBAL PROPERTY qos_precompiled_${group} ${first})
endfunction()
