# SPDX-License-Identifier: GPL-2.0-only
#
# The build as a module of an ns-3 tree.

get_filename_component(qos_folder ${CMAKE_CURRENT_SOURCE_DIR} NAME)
if(NOT qos_folder STREQUAL "per-hop-qos")
  message(FATAL_ERROR "ns-3 needs a module's folder to bear its library's name: "
                      "rename contrib/${qos_folder} to contrib/per-hop-qos")
endif()

# ns-3 learns a module's dependencies by reading its CMakeLists.txt for these variables.
build_lib(
  LIBNAME per-hop-qos
  SOURCE_FILES ${qos_sources}
  HEADER_FILES ${qos_headers}
  LIBRARIES_TO_LINK ${libcore} ${libnetwork} ${libinternet} ${libtraffic-control}
                    ${libpoint-to-point} ${libapplications} ${qos_libraries})
