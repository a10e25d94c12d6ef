# The tests and benchmarks for C, C++ and ns-3. The scripts in .ci/ build and run them.
cmake_minimum_required(VERSION 3.18...3.25)
project(radix_wheel_tests LANGUAGES C CXX)
enable_testing()

set(CMAKE_C_STANDARD 99)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
add_compile_options(-O2 -Wall -Wextra -Wpedantic -Werror)
add_subdirectory(.. radix_wheel)

# Usage: add_checked_test(NAME SOURCE LIBRARY...). The test runs under valgrind.
function(add_checked_test name source)
  add_executable(${name} ${source})
  target_link_libraries(${name} ${ARGN})
  add_test(NAME ${name} COMMAND valgrind --quiet --error-exitcode=1 --leak-check=full $<TARGET_FILE:${name}>)
endfunction()

foreach(test interface priorities-and-scans)
  add_checked_test(${test}-u64 ${test}.c radix_wheel::static)
  add_checked_test(${test}-i64 ${test}.c radix_wheel::static)
  add_checked_test(${test}-f64 ${test}.c radix_wheel::shared)
  target_compile_definitions(${test}-i64 PRIVATE SIGNED_TIMES)
  target_compile_definitions(${test}-f64 PRIVATE DOUBLE_TIMES)
endforeach()

# Programs that were built against the header of an earlier release.
add_checked_test(header-1.0-u64 interface.c radix_wheel::shared)
add_checked_test(header-1.0-f64 interface.c radix_wheel::static)
target_compile_definitions(header-1.0-f64 PRIVATE DOUBLE_TIMES)
foreach(time u64 f64)
  target_include_directories(header-1.0-${time} BEFORE PRIVATE released/1.0)
  set_target_properties(header-1.0-${time} PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
endforeach()

add_checked_test(cpp-model cpp/model.cc radix_wheel::static)
add_checked_test(cpp-edges cpp/edges.cc radix_wheel::shared)
# Not under valgrind, which would replace the `new` that counts.
add_executable(cpp-allocations cpp/allocations.cc)
target_link_libraries(cpp-allocations radix_wheel::static)
target_compile_options(cpp-allocations PRIVATE -fno-exceptions)
add_test(NAME cpp-allocations COMMAND cpp-allocations)
set_target_properties(cpp-model cpp-edges cpp-allocations PROPERTIES CXX_STANDARD 11)

add_executable(cpp-bench cpp/bench.cc)
target_link_libraries(cpp-bench radix_wheel::static)

# The rest needs ns-3.
if(NOT RADIX_WHEEL_NS3)
  return()
endif()

# By name, since Debian's CMake and pkg-config files for ns-3 ask for packages that it does not need.
add_checked_test(scheduler ns3/scheduler-test.cc radix_wheel::static ns3-core)

add_executable(with-header ns3/which-scheduler.cc)
target_compile_definitions(with-header PRIVATE WITH_HEADER)
target_link_libraries(with-header radix_wheel::static ns3-core)
add_executable(without-header ns3/which-scheduler.cc)
target_link_libraries(without-header ns3-core)
set_target_properties(without-header PROPERTIES EXPORT_COMPILE_COMMANDS OFF)
add_test(NAME ways-to-choose COMMAND "${CMAKE_CURRENT_SOURCE_DIR}/ns3/ways-to-choose"
  $<TARGET_FILE:with-header> $<TARGET_FILE:without-header> $<TARGET_FILE:radix_wheel_ns3>)

add_library(models OBJECT ns3/bare-models.cc ns3/tcp-model.cc)
target_link_libraries(models radix_wheel::static ns3-applications ns3-internet ns3-point-to-point ns3-network ns3-core)

add_executable(print-events ns3/print-events.cc)
target_link_libraries(print-events models)
foreach(model tcp timeouts)
  set(same_order "${CMAKE_CURRENT_SOURCE_DIR}/ns3/same-order" $<TARGET_FILE:print-events> ${model})
  add_test(NAME ${model} COMMAND ${same_order})
  add_test(NAME ${model}-switching COMMAND ${same_order} --switchTo=ns3::MapScheduler)
endforeach()

add_executable(bench ns3/bench.cc)
target_link_libraries(bench models)
