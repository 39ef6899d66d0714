# SPDX-License-Identifier: GPL-2.0-only
#
# The build against an installed ns-3.

string(COMPARE EQUAL ${CMAKE_SOURCE_DIR} ${PROJECT_SOURCE_DIR} qos_top_level)
option(PER_HOP_QOS_EXAMPLES "Build the examples" ${qos_top_level})
option(PER_HOP_QOS_TESTS "Build the tests" ${qos_top_level})

if(qos_top_level)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
  set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
  add_compile_options(-Wall -Wextra -Wno-unused-parameter)
endif()
if(NOT CMAKE_CXX_STANDARD)
  set(CMAKE_CXX_STANDARD 17)
endif()

find_package(ns3 REQUIRED)

add_library(per-hop-qos SHARED ${qos_sources})
target_compile_features(per-hop-qos PUBLIC cxx_std_17)
target_link_libraries(per-hop-qos PRIVATE ${qos_libraries})
foreach(module ${qos_ns3_modules})
  if(TARGET ns3::${module}) # ns-3.43 and later
    target_link_libraries(per-hop-qos PUBLIC ns3::${module})
  else()
    target_link_libraries(per-hop-qos PUBLIC ns3::lib${module})
  endif()
endforeach()

# Calls within the library go straight to their target, and may be inlined.
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  target_compile_options(per-hop-qos PRIVATE -fno-semantic-interposition -fno-plt -fno-math-errno)
  target_link_options(per-hop-qos PRIVATE LINKER:-Bsymbolic-functions)
endif()

# All headers appear side by side in ns3/, as they do in an ns-3 tree.
set(qos_include ${PROJECT_BINARY_DIR}/include)
file(MAKE_DIRECTORY ${qos_include}/ns3)
set(qos_includes "")
foreach(header ${qos_headers})
  get_filename_component(name ${header} NAME)
  file(CREATE_LINK ${PROJECT_SOURCE_DIR}/${header} ${qos_include}/ns3/${name} SYMBOLIC)
  string(APPEND qos_includes "#include \"ns3/${name}\"\n")
endforeach()
configure_file(${CMAKE_CURRENT_LIST_DIR}/per-hop-qos-module.h.in
               ${qos_include}/ns3/per-hop-qos-module.h)
target_include_directories(per-hop-qos PUBLIC $<BUILD_INTERFACE:${qos_include}>)

if(PER_HOP_QOS_EXAMPLES)
  add_subdirectory(examples)
endif()
if(PER_HOP_QOS_TESTS)
  enable_testing()
  add_subdirectory(test)
endif()
