cmake_minimum_required(VERSION 3.25)
project(almanac VERSION 0.1.0 LANGUAGES CXX
        DESCRIPTION "Meeting scheduler in which each person's calendar stays with their own agent")

option(ALMANAC_TESTS "Build the tests and benchmarks" OFF)
option(ALMANAC_WERROR "Treat warnings as errors" OFF)
option(ALMANAC_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)
set(ALMANAC_PAGES ON CACHE STRING "Build the service's pages: ON where there is npm, REQUIRED or OFF")
option(ALMANAC_UNITY "Compile sources in batches, so that heavy headers are read less often" ON)

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_UNITY_BUILD ${ALMANAC_UNITY})
set(CMAKE_UNITY_BUILD_BATCH_SIZE 64)
find_program(CMAKE_CXX_COMPILER_LAUNCHER ccache)
if(NOT CMAKE_CXX_COMPILER_LAUNCHER)
  set(CMAKE_CXX_COMPILER_LAUNCHER "")
endif()

# Fused multiply-adds would make a seed's schedule depend on the processor.
add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -ffp-contract=off -ffunction-sections
                    $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage> $<$<BOOL:${ALMANAC_WERROR}>:-Werror>)
add_link_options(LINKER:--as-needed LINKER:--gc-sections)
set(ALMANAC_COLD $<$<CONFIG:Release>:-O1>)
set(ALMANAC_COLDEST $<$<CONFIG:Release>:-Og>)
if(ALMANAC_SANITIZE)
  set(CMAKE_CXX_FLAGS_RELEASE "-O1 -g1 -D_GLIBCXX_ASSERTIONS")  # With assertions.
  add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all $<$<CXX_COMPILER_ID:Clang>:-fsanitize-coverage=inline-8bit-counters,pc-table>)
  add_link_options(-fsanitize=address,undefined)
endif()

include(deploy/dependencies.cmake)
find_package(Boost 1.74 REQUIRED)
find_package(CLI11 REQUIRED)
find_package(cppzmq REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(spdlog REQUIRED)
find_package(SQLite3 REQUIRED)
find_package(SQLiteCpp REQUIRED)
pkg_check_modules(cbc REQUIRED IMPORTED_TARGET cbc)

include(GNUInstallDirs)
include(deploy/layers.cmake)

# almanac_library(NAME HOT|COLD|COLDEST PATTERN...): the sources that match, but for a main.cpp. A COLD library runs once in a
# run and not once for each message, so it gets less optimisation, which compiles much faster. A COLDEST one
# mostly calls the others.
#
# There are few libraries, since each reads the same heavy headers again. They are divided by which programs need them,
# so that an agent loads no library that it does not use.
function(almanac_library name heat)
  file(GLOB sources CONFIGURE_DEPENDS ${ARGN})
  list(FILTER sources EXCLUDE REGEX "/main\\.cpp$")
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_compile_options(${name} PRIVATE ${ALMANAC_${heat}})
endfunction()

function(almanac_program name main)
  add_executable(${name} ${main})
  target_link_libraries(${name} PRIVATE ${ARGN})
  install(TARGETS ${name})
endfunction()

add_subdirectory(proto)
add_subdirectory(common)
add_subdirectory(agents)
add_subdirectory(launcher)
add_subdirectory(deploy)
if(ALMANAC_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
