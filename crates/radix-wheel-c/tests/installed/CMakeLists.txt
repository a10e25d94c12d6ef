# A user's project. .ci/c-install copies it out of the checkout, with the examples' sources.
cmake_minimum_required(VERSION 3.18...3.25)
project(user LANGUAGES C CXX)

if(RADIX_WHEEL_SOURCE)
  add_subdirectory("${RADIX_WHEEL_SOURCE}" radix-wheel)
else()
  find_package(radix_wheel 1.1 REQUIRED)
endif()

foreach(kind static shared)
  foreach(source retransmit.c bank.cc maths.c)
    get_filename_component(name ${source} NAME_WE)
    add_executable(${name}-${kind} ${source})
    target_link_libraries(${name}-${kind} PRIVATE radix_wheel::${kind} m)
    install(TARGETS ${name}-${kind})
  endforeach()
endforeach()

# A library that links us and is exported, as every module of ns-3 is.
add_library(module SHARED retransmit.c)
target_link_libraries(module PUBLIC radix_wheel::static)
install(TARGETS module EXPORT user)
install(EXPORT user DESTINATION lib/cmake/user)
export(EXPORT user FILE user.cmake)
