# Builds the library with cargo, always optimised, as radix_wheel::static and radix_wheel::shared.
# Use it by add_subdirectory or FetchContent, or install it.
cmake_minimum_required(VERSION 3.18...3.25)

set(c_header "${CMAKE_CURRENT_SOURCE_DIR}/include/radix_wheel.h")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${c_header}")
file(READ "${c_header}" c_header_text)
string(REGEX MATCH "RADIX_WHEEL_VERSION \"([0-9.]+)" _ "${c_header_text}")
project(radix_wheel VERSION "${CMAKE_MATCH_1}" LANGUAGES C
  DESCRIPTION "Event queues for discrete-event simulation")

find_program(RADIX_WHEEL_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
if(NOT RADIX_WHEEL_CARGO)
  message(FATAL_ERROR "radix_wheel needs Rust's cargo. Install it, or set RADIX_WHEEL_CARGO to its path.")
endif()
set(RADIX_WHEEL_TARGET_DIR "${CMAKE_CURRENT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")
set(RADIX_WHEEL_NS3 "" CACHE PATH "The build folder or prefix of an ns-3, to build a library to preload")
find_package(Threads REQUIRED)
include(GNUInstallDirs)

set(archive "${RADIX_WHEEL_TARGET_DIR}/release/libradix_wheel_c.a")
# Runs at every build, since only cargo knows what is out of date.
add_custom_target(radix_wheel_cargo
  COMMAND "${RADIX_WHEEL_CARGO}" build --release --package radix-wheel-c --target-dir "${RADIX_WHEEL_TARGET_DIR}"
  BYPRODUCTS "${archive}"
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  USES_TERMINAL
  VERBATIM)

include(cmake/seal.cmake)

foreach(kind static shared)
  string(TOUPPER ${kind} type)
  add_library(radix_wheel_${kind} ${type} "${sealed_object}")
  add_library(radix_wheel::${kind} ALIAS radix_wheel_${kind})
  add_dependencies(radix_wheel_${kind} radix_wheel_seal)
  set_target_properties(radix_wheel_${kind} PROPERTIES
    OUTPUT_NAME radix_wheel_c EXPORT_NAME ${kind} LINKER_LANGUAGE C)
  target_include_directories(radix_wheel_${kind} INTERFACE
    "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/include>"
    "$<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>")
  target_link_libraries(radix_wheel_${kind} PRIVATE ${CMAKE_THREAD_LIBS_INIT} ${CMAKE_DL_LIBS} m)
endforeach()
set_target_properties(radix_wheel_shared PROPERTIES
  VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR})

include(cmake/install.cmake)

if(RADIX_WHEEL_NS3)
  add_subdirectory(ns3)
endif()
