# find_package(almanac) gives the target almanac_engine.
include(${CMAKE_CURRENT_LIST_DIR}/dependencies.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/almanacTargets.cmake)
