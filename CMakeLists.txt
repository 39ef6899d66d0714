# SPDX-License-Identifier: GPL-2.0-only
#
# Builds as contrib/per-hop-qos inside an ns-3 tree, or on its own against an installed ns-3.

if(NOT COMMAND build_lib)
  cmake_minimum_required(VERSION 3.20)
  file(STRINGS scripts/per_hop_qos/__init__.py qos_version REGEX "^__version__")
  string(REGEX MATCH "[0-9.]+" qos_version "${qos_version}")
  project(per-hop-qos VERSION ${qos_version} LANGUAGES CXX
          DESCRIPTION "ns-3 queue discs that give traffic classes stated guarantees at one hop")
endif()

include(${CMAKE_CURRENT_LIST_DIR}/scripts/cmake/sources.cmake)

if(COMMAND build_lib)
  # ns-3 learns which modules to enable from the text of this very file.
  set(qos_ns3_libraries ${libcore} ${libnetwork} ${libinternet} ${libtraffic-control}
                        ${libpoint-to-point} ${libapplications})
  include(${CMAKE_CURRENT_LIST_DIR}/scripts/cmake/contrib.cmake)
else()
  include(${CMAKE_CURRENT_LIST_DIR}/scripts/cmake/standalone.cmake)
endif()
