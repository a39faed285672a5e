find_package(GTest REQUIRED)
find_package(Python3 REQUIRED COMPONENTS Interpreter)
include(GoogleTest)

# build/bin holds the five programs and nothing else.
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})

file(GLOB sources CONFIGURE_DEPENDS support/*.cpp unit/*.cpp protocol/*.cpp)
add_executable(almanac_tests ${sources})
target_compile_options(almanac_tests PRIVATE -O1)
target_link_libraries(almanac_tests PRIVATE almanac_launcher GTest::gmock GTest::gtest_main)
gtest_discover_tests(almanac_tests DISCOVERY_MODE PRE_TEST NO_PRETTY_VALUES PROPERTIES LABELS simulator TIMEOUT 900)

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
