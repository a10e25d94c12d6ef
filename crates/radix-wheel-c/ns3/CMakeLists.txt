# The library to preload, for the ns-3 in RADIX_WHEEL_NS3.
enable_language(CXX)

# ns-3 may put its version and its build profile in these names.
file(GLOB headers "${RADIX_WHEEL_NS3}/include/ns3/scheduler.h" "${RADIX_WHEEL_NS3}/include/ns3*/ns3/scheduler.h")
set(core_name "libns3*-core*${CMAKE_SHARED_LIBRARY_SUFFIX}")
file(GLOB cores "${RADIX_WHEEL_NS3}/lib/${core_name}" "${RADIX_WHEEL_NS3}/lib64/${core_name}"
  "${RADIX_WHEEL_NS3}/lib/*-*/${core_name}")
list(FILTER cores EXCLUDE REGEX "-test[^/]*$")
if(NOT headers OR NOT cores)
  message(FATAL_ERROR "RADIX_WHEEL_NS3 (\"${RADIX_WHEEL_NS3}\") must be the full path of ns-3's build "
    "folder or prefix, which has include/ns3/scheduler.h and lib/${core_name}.")
endif()
set(RADIX_WHEEL_NS3_CORE "" CACHE FILEPATH "ns-3's core library, if RADIX_WHEEL_NS3 has several")
if(RADIX_WHEEL_NS3_CORE)
  set(cores "${RADIX_WHEEL_NS3_CORE}")
endif()
list(LENGTH cores count)
if(count GREATER 1)
  message(FATAL_ERROR "Set RADIX_WHEEL_NS3_CORE to the one of these that your programs use: ${cores}")
endif()
list(GET headers 0 header)
get_filename_component(ns3_include "${header}/../.." ABSOLUTE)

if(NOT CMAKE_CXX_STANDARD)
  set(CMAKE_CXX_STANDARD 20)
endif()
if(NOT CMAKE_BUILD_TYPE)
  add_compile_options(-O2)
endif()

add_library(radix_wheel_ns3 MODULE preload.cc)
target_include_directories(radix_wheel_ns3 SYSTEM PRIVATE "${ns3_include}")
target_link_libraries(radix_wheel_ns3 PRIVATE radix_wheel::static "${cores}")
# It is also loaded into the shells and scripts that start a model, and must find ns-3 there too.
set_target_properties(radix_wheel_ns3 PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS radix_wheel_ns3 LIBRARY DESTINATION "${CMAKE_INSTALL_LIBDIR}")
