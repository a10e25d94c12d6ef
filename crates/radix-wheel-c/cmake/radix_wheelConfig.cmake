# Defines radix_wheel::static and radix_wheel::shared.
include("${CMAKE_CURRENT_LIST_DIR}/radix_wheelTargets.cmake")
