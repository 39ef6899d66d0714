# SPDX-License-Identifier: GPL-2.0-only
#
# NAME-fuzz.cc gives the libFuzzer program fuzz-NAME. scripts/fuzz builds and runs them.

# Only the parsers are compiled again, with the fuzzer's instrumentation.
set(parsers ${qos_sources})
string(JOIN "|" names service dscp-map class-rules packet-rule csv-.* frame-trace capture-.* pcap.*
       ip-header trace-order ratio-words)
list(FILTER parsers INCLUDE REGEX "model/input/|qos-(${names})[.]cc|ecn-segment")
list(FILTER parsers EXCLUDE REGEX "csv-writer")
list(TRANSFORM parsers PREPEND ${PROJECT_SOURCE_DIR}/)

add_compile_options(-fsanitize=fuzzer-no-link)
add_library(fuzzed-parsers STATIC ${parsers} fuzz-target.cc)
target_include_directories(fuzzed-parsers PUBLIC $<TARGET_PROPERTY:per-hop-qos,INCLUDE_DIRECTORIES>)
target_link_libraries(fuzzed-parsers PUBLIC $<TARGET_PROPERTY:per-hop-qos,LINK_LIBRARIES>)
target_link_options(fuzzed-parsers PUBLIC -fsanitize=fuzzer)

file(GLOB targets RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} CONFIGURE_DEPENDS *-fuzz.cc)
foreach(source ${targets})
  string(REPLACE "-fuzz.cc" "" name ${source})
  add_executable(fuzz-${name} ${source})
  target_link_libraries(fuzz-${name} PRIVATE fuzzed-parsers)
endforeach()
