# For add_subdirectory or FetchContent. Builds the library with cargo, always optimised, and
# defines radix_wheel::static and radix_wheel::shared.
cmake_minimum_required(VERSION 3.18...3.25)
project(radix_wheel LANGUAGES C)

find_program(RADIX_WHEEL_CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
if(NOT RADIX_WHEEL_CARGO)
  message(FATAL_ERROR "radix_wheel needs Rust's cargo. Install it, or set RADIX_WHEEL_CARGO to its path.")
endif()
set(RADIX_WHEEL_TARGET_DIR "${CMAKE_CURRENT_BINARY_DIR}/cargo" CACHE PATH "Where cargo builds")
find_package(Threads REQUIRED)

set(static_library "${RADIX_WHEEL_TARGET_DIR}/release/libradix_wheel_c.a")
set(shared_library "${RADIX_WHEEL_TARGET_DIR}/release/libradix_wheel_c${CMAKE_SHARED_LIBRARY_SUFFIX}")

# Runs at every build, since only cargo knows what is out of date.
add_custom_target(radix_wheel_cargo
  COMMAND "${RADIX_WHEEL_CARGO}" build --release --package radix-wheel-c --target-dir "${RADIX_WHEEL_TARGET_DIR}"
  BYPRODUCTS "${static_library}" "${shared_library}"
  WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
  USES_TERMINAL
  VERBATIM)

add_library(radix_wheel_static STATIC IMPORTED GLOBAL)
set_target_properties(radix_wheel_static PROPERTIES IMPORTED_LOCATION "${static_library}")
target_link_libraries(radix_wheel_static INTERFACE ${CMAKE_THREAD_LIBS_INIT} ${CMAKE_DL_LIBS} m)

add_library(radix_wheel_shared SHARED IMPORTED GLOBAL)
set_target_properties(radix_wheel_shared PROPERTIES IMPORTED_LOCATION "${shared_library}" IMPORTED_NO_SONAME ON)

# Users link these and not the imported targets, whose headers would count as system headers and
# so escape warnings and linters.
foreach(kind static shared)
  add_dependencies(radix_wheel_${kind} radix_wheel_cargo)
  add_library(radix_wheel_use_${kind} INTERFACE)
  target_include_directories(radix_wheel_use_${kind} INTERFACE "${CMAKE_CURRENT_SOURCE_DIR}/include")
  target_link_libraries(radix_wheel_use_${kind} INTERFACE radix_wheel_${kind})
  add_library(radix_wheel::${kind} ALIAS radix_wheel_use_${kind})
endforeach()
