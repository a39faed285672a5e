find_package(GTest REQUIRED)
# Debian's own interpreter, which sees the packages that the set-up script installs.
find_program(Python3_EXECUTABLE python3 HINTS /usr/bin)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
include(GoogleTest)

# build/bin holds the five programs and nothing else.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

almanac_library(almanac_test_support COLD support/*.cpp simulator/*.cpp)
target_link_libraries(almanac_test_support PUBLIC almanac_commands GTest::gmock)

# The manual's example of a strategy is compiled from the page itself.
set(page ${PROJECT_SOURCE_DIR}/docs/extending.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page})
file(READ ${page} text)
set(code "")
while(text MATCHES "```cpp\n([^`]*)```(.*)")
  string(APPEND code "${CMAKE_MATCH_1}")
  set(text "${CMAKE_MATCH_2}")
endwhile()
set(example ${CMAKE_CURRENT_BINARY_DIR}/example_strategy.cpp)
file(CONFIGURE OUTPUT ${example} CONTENT "@code@" @ONLY)

file(GLOB sources CONFIGURE_DEPENDS unit/*.cpp protocol/*.cpp)
add_executable(almanac_tests ${sources} ${example} released/coin_toss.cpp)
# The release's example is compiled as it stood. The manual's has the same names, so those are changed from outside.
set_source_files_properties(released/coin_toss.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON COMPILE_DEFINITIONS
  "CoinEvent=ReleasedCoinEvent;CoinConductor=ReleasedCoinConductor;coin_toss_strategy=released_coin_toss_strategy")
target_compile_definitions(almanac_tests PRIVATE ALMANAC_SOURCE="${PROJECT_SOURCE_DIR}" ALMANAC_PROGRAMS="${PROJECT_BINARY_DIR}/bin")
target_compile_options(almanac_tests PRIVATE -Og)
target_link_libraries(almanac_tests PRIVATE almanac_engine almanac_test_support GTest::gtest_main)
gtest_discover_tests(almanac_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES PROPERTIES LABELS simulator TIMEOUT 900)

# Compiled everywhere, so that the compiler and the linter see it; linked where libFuzzer is.
add_library(almanac_fuzz_entry OBJECT fuzz/main.cpp fuzz/readers.cpp fuzz/requests.cpp)
target_link_libraries(almanac_fuzz_entry PUBLIC almanac_test_support PkgConfig::minizip)
if(ALMANAC_SANITIZE AND CMAKE_CXX_COMPILER_ID STREQUAL Clang)
  add_executable(almanac_fuzzer)
  target_link_libraries(almanac_fuzzer PRIVATE almanac_fuzz_entry -fsanitize=fuzzer)
endif()

# Preloaded into the real programs, so it is built without sanitizers.
add_library(failing_disk MODULE preload/failing_disk.cpp)
target_compile_options(failing_disk PRIVATE -fno-sanitize=all)
target_link_options(failing_disk PRIVATE -fno-sanitize=all)
target_link_libraries(failing_disk PRIVATE ${CMAKE_DL_LIBS})

add_executable(zmq_floor bench/zmq_floor.cpp)
target_link_libraries(zmq_floor PRIVATE cppzmq)
add_executable(replan_in_memory bench/replan_in_memory.cpp)
target_link_libraries(replan_in_memory PRIVATE almanac_engine almanac_host_process)

# These drive the real programs. One that skips every case is reported as skipped.
function(almanac_script_tests directory)
  file(GLOB scripts CONFIGURE_DEPENDS ${directory}/test_*.py)
  foreach(script ${scripts})
    get_filename_component(name ${script} NAME_WE)
    add_test(NAME ${directory}.${name} COMMAND Python3::Interpreter -B ${script})
    set_tests_properties(${directory}.${name} PROPERTIES LABELS ${directory} TIMEOUT 900 SKIP_RETURN_CODE 77
                         ENVIRONMENT "ALMANAC_BUILD=${PROJECT_BINARY_DIR};PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/support")
  endforeach()
endfunction()

almanac_script_tests(cluster)
almanac_script_tests(system)
