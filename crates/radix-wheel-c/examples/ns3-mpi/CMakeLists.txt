#   cmake -B build -DNS3_BUILD=/path/to/ns-3/build && cmake --build build
#   mpirun -np 2 build/ring --SchedulerType=ns3::RadixWheelScheduler
cmake_minimum_required(VERSION 3.18...3.25)
project(ring LANGUAGES C CXX)
set(CMAKE_CXX_STANDARD 17 CACHE STRING "The standard that ns-3 was built with")
set(CMAKE_CXX_EXTENSIONS OFF)
set(NS3_BUILD "" CACHE PATH "The build folder of an ns-3 configured with MPI")

add_subdirectory(../.. radix_wheel)
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI REQUIRED COMPONENTS CXX)

add_executable(ring ring.cc)
target_include_directories(ring SYSTEM PRIVATE "${NS3_BUILD}/include")
target_link_libraries(ring PRIVATE radix_wheel::static MPI::MPI_CXX)

# ns-3 puts its version, and perhaps its build profile, in the names of its libraries.
foreach(module point-to-point mpi network core)
  file(GLOB libraries "${NS3_BUILD}/lib/libns3*-${module}*${CMAKE_SHARED_LIBRARY_SUFFIX}")
  list(FILTER libraries EXCLUDE REGEX "-(test|layout)[^/]*$")
  if(NOT libraries)
    message(FATAL_ERROR "NS3_BUILD (\"${NS3_BUILD}\") has no library for ns-3's ${module} module.")
  endif()
  target_link_libraries(ring PRIVATE ${libraries})
endforeach()
