# SPDX-License-Identifier: GPL-2.0-only
#
# Every .cc file here is a program of the same name, unless it needs a library that is missing.

foreach(source ${qos_examples})
  get_filename_component(name ${source} NAME_WE)
  if(COMMAND build_lib_example)
    build_lib_example(NAME ${name} SOURCE_FILES ${source} LIBRARIES_TO_LINK ${libper-hop-qos})
  else()
    add_executable(${name} ${source})
    target_link_libraries(${name} PRIVATE per-hop-qos)
    qos_precompile_headers(${name})
    install(TARGETS ${name} DESTINATION ${qos_programs_dir})
  endif()
endforeach()
