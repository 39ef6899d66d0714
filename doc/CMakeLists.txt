# SPDX-License-Identifier: GPL-2.0-only

add_executable(print-reference print-reference.cc)
target_link_libraries(print-reference PRIVATE per-hop-qos)
set_target_properties(print-reference PROPERTIES RUNTIME_OUTPUT_DIRECTORY .)
