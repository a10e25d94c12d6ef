# A project of its own: copy this folder anywhere, and say where the repository is.
#   cmake -B build -DRADIX_WHEEL_REPOSITORY=/path/to/checkout && cmake --build build
cmake_minimum_required(VERSION 3.18...3.25)
project(retransmit LANGUAGES C)

set(RADIX_WHEEL_REPOSITORY "${CMAKE_CURRENT_SOURCE_DIR}/../../../.." CACHE PATH "A checkout")

include(FetchContent)
FetchContent_Declare(radix_wheel
  SOURCE_DIR "${RADIX_WHEEL_REPOSITORY}" # To download it, replace this line with GIT_REPOSITORY and GIT_TAG.
  SOURCE_SUBDIR crates/radix-wheel-c)
FetchContent_MakeAvailable(radix_wheel)

add_executable(retransmit retransmit.c)
target_link_libraries(retransmit PRIVATE radix_wheel::static)
