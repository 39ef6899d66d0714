# SPDX-License-Identifier: GPL-2.0-only
#
# The build as a module of an ns-3 tree.

get_filename_component(qos_folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
if(NOT qos_folder STREQUAL "per-hop-qos")
  message(FATAL_ERROR "ns-3 needs a module's folder to bear its library's name: "
                      "rename contrib/${qos_folder} to contrib/per-hop-qos")
endif()

build_lib(
  LIBNAME per-hop-qos
  SOURCE_FILES ${qos_sources}
  HEADER_FILES ${qos_headers}
  LIBRARIES_TO_LINK ${qos_ns3_libraries} ${qos_libraries})
if(TARGET ${libper-hop-qos}-obj) # older releases compile a module's files in a target of their own
  qos_compile_by_folder(${libper-hop-qos}-obj)
else()
  qos_compile_by_folder(${libper-hop-qos})
endif()

if(ENABLE_EXAMPLES)
  qos_write_plugin_recipe(
    ${CMAKE_RUNTIME_OUTPUT_DIRECTORY}/contrib/per-hop-qos/examples ${libper-hop-qos}
    "$<TARGET_PROPERTY:${libper-hop-qos},INCLUDE_DIRECTORIES>" $<TARGET_FILE:${libper-hop-qos}>)
endif()

# ns-3's --enable-tests is for its own framework. Ours use GoogleTest, and run with
# `ctest --test-dir cmake-cache/contrib/per-hop-qos`.
option(PER_HOP_QOS_TESTS "Build per-hop-qos's GoogleTest suites" OFF)
if(PER_HOP_QOS_TESTS)
  if(NOT TARGET per-hop-qos) # up to ns-3.42 it is libper-hop-qos
    add_library(per-hop-qos ALIAS ${libper-hop-qos})
  endif()
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/bin)
  enable_testing()
  add_subdirectory(test)
endif()
