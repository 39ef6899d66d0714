# SPDX-License-Identifier: GPL-2.0-only
#
# Every .cc file here belongs to the program `benchmarks`, which only scripts/benchmark builds.

find_package(benchmark QUIET)
if(benchmark_FOUND)
  file(GLOB benchmark_sources CONFIGURE_DEPENDS *.cc)
  add_executable(benchmarks EXCLUDE_FROM_ALL ${benchmark_sources})
  target_compile_options(benchmarks PRIVATE -O2)
  target_link_libraries(benchmarks PRIVATE per-hop-qos benchmark::benchmark_main)
endif()

add_executable(ns2-twin EXCLUDE_FROM_ALL ns2/ns2-twin.cc)
target_compile_options(ns2-twin PRIVATE -O2)
target_link_libraries(ns2-twin PRIVATE per-hop-qos)
