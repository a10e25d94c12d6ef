# Turns cargo's `archive` into `sealed_object`, one object in which only our functions are global.
#
# The archive carries Rust's own cbrt, sqrt, fmod, complex division and more. A linker would prefer
# these to the system's, and so change the results of the program that links us.

string(REGEX MATCHALL "radix_wheel_[a-z0-9_]+\\(" exports "${c_header_text}")
list(TRANSFORM exports REPLACE "\\($" "")
list(REMOVE_ITEM exports radix_wheel_prefetch) # It is defined in the header.

set(sealed_object "${CMAKE_CURRENT_BINARY_DIR}/radix_wheel${CMAKE_C_OUTPUT_EXTENSION}")
if(APPLE)
  list(TRANSFORM exports PREPEND "-Wl,-u,_")
  set(commands
    COMMAND "${CMAKE_C_COMPILER}" -r -nostdlib ${exports} "-Wl,-exported_symbol,_radix_wheel_*"
      "${archive}" -o "${sealed_object}")
else()
  if(NOT CMAKE_LINKER OR NOT CMAKE_OBJCOPY)
    message(FATAL_ERROR "radix_wheel needs ld and objcopy. Install binutils, or set CMAKE_LINKER and CMAKE_OBJCOPY.")
  endif()
  list(TRANSFORM exports PREPEND "--undefined=")
  # Without its groups, no section of ours can be dropped for that of another Rust library. Stripping
  # drops the imports of the code that `ld` has left out. Rust's names stay, for profilers.
  set(commands
    COMMAND "${CMAKE_LINKER}" -r --gc-sections ${exports} "${archive}" -o "${sealed_object}.open"
    COMMAND "${CMAKE_OBJCOPY}" --wildcard "--keep-global-symbol=radix_wheel_*"
      --strip-unneeded "--keep-symbol=_R*" "--keep-symbol=_ZN*"
      --remove-section=.group --remove-section=.llvmbc --remove-section=.llvmcmd
      "${sealed_object}.open" "${sealed_object}")
endif()

add_custom_command(OUTPUT "${sealed_object}" ${commands} DEPENDS "${archive}" VERBATIM)
# Both libraries wait for this target, or each would run the commands at the same time.
add_custom_target(radix_wheel_seal DEPENDS "${sealed_object}")
add_dependencies(radix_wheel_seal radix_wheel_cargo)
