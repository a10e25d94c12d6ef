# The C and ns-3 tests and the ns-3 benchmark. The scripts in .ci/ build and run them.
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

set(valgrind valgrind --quiet --error-exitcode=1 --leak-check=full)

# One time type for each kind of library.
add_executable(interface-u64 interface.c)
target_link_libraries(interface-u64 radix_wheel::static)
add_executable(interface-f64 interface.c)
target_compile_definitions(interface-f64 PRIVATE DOUBLE_TIMES)
target_link_libraries(interface-f64 radix_wheel::shared)
add_test(NAME interface-u64 COMMAND ${valgrind} $<TARGET_FILE:interface-u64>)
add_test(NAME interface-f64 COMMAND ${valgrind} $<TARGET_FILE:interface-f64>)

# By name, since Debian's CMake and pkg-config files for ns-3 ask for packages that it does not need.
add_executable(scheduler-test ns3/scheduler-test.cc)
target_link_libraries(scheduler-test radix_wheel::static ns3-core)
add_test(NAME scheduler COMMAND ${valgrind} $<TARGET_FILE:scheduler-test>)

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
