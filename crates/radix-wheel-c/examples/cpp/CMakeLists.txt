# A project of its own, for a library that has been installed. Copy this folder anywhere.
#   cmake -B build -DCMAKE_PREFIX_PATH=/path/to/prefix && cmake --build build
cmake_minimum_required(VERSION 3.18...3.25)
project(bank LANGUAGES CXX)

find_package(radix_wheel 1.1 REQUIRED)

add_executable(bank bank.cc)
target_link_libraries(bank PRIVATE radix_wheel::static)
