# Installs the libraries and headers, a package for find_package, and a file for pkg-config.
include(CMakePackageConfigHelpers)

install(TARGETS radix_wheel_static radix_wheel_shared EXPORT radix_wheel)
install(DIRECTORY include/ TYPE INCLUDE)

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/radix_wheel")
set(version_file "${CMAKE_CURRENT_BINARY_DIR}/radix_wheelConfigVersion.cmake")
write_basic_package_version_file("${version_file}" COMPATIBILITY SameMajorVersion)
install(FILES "${version_file}" cmake/radix_wheelConfig.cmake DESTINATION "${package_folder}")
install(EXPORT radix_wheel NAMESPACE radix_wheel:: FILE radix_wheelTargets.cmake DESTINATION "${package_folder}")
# For a project that links us and exports its own build folder.
export(EXPORT radix_wheel NAMESPACE radix_wheel:: FILE radix_wheelTargets.cmake)

# The paths start at the file itself, so they hold after `cmake --install --prefix` or a move.
file(RELATIVE_PATH libdir_to_includedir "${CMAKE_INSTALL_FULL_LIBDIR}" "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
set(system_libraries ${CMAKE_DL_LIBS} m)
list(TRANSFORM system_libraries PREPEND -l)
string(JOIN " " system_libraries ${CMAKE_THREAD_LIBS_INIT} ${system_libraries})
configure_file(cmake/radix-wheel.pc.in radix-wheel.pc @ONLY)
install(FILES "${CMAKE_CURRENT_BINARY_DIR}/radix-wheel.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
