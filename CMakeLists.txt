# SPDX-License-Identifier: GPL-2.0-only
#
# Builds as contrib/per-hop-qos inside an ns-3 tree, or on its own against an installed ns-3.

if(NOT COMMAND build_lib)
  cmake_minimum_required(VERSION 3.18)
  project(per-hop-qos VERSION 1.0.0 LANGUAGES CXX)
endif()

include(${CMAKE_CURRENT_LIST_DIR}/scripts/cmake/sources.cmake)

if(COMMAND build_lib)
  include(${CMAKE_CURRENT_LIST_DIR}/scripts/cmake/contrib.cmake)
else()
  include(${CMAKE_CURRENT_LIST_DIR}/scripts/cmake/standalone.cmake)
endif()
