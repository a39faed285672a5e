# Builds the pages, and puts them and the demo's company into a library.
add_library(almanac_embedded STATIC)
target_include_directories(almanac_embedded PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_options(almanac_embedded PRIVATE -Wno-overlength-strings)
# The linters go by the exported commands, and have nothing to say about bytes.
set_target_properties(almanac_embedded PROPERTIES UNITY_BUILD OFF EXPORT_COMPILE_COMMANDS OFF)

# embed(FUNCTION FOLDER DEPENDENCY...)
function(embed function folder)
  set(script ${CMAKE_CURRENT_SOURCE_DIR}/embed.cmake)
  add_custom_command(OUTPUT ${function}.cpp DEPENDS ${script} ${ARGN} VERBATIM
                     COMMAND ${CMAKE_COMMAND} -DFUNCTION=${function} -DFOLDER=${folder} -DOUTPUT=${function}.cpp -P ${script})
  target_sources(almanac_embedded PRIVATE ${function}.cpp)
endfunction()

file(GLOB company CONFIGURE_DEPENDS ../demo/company/*)
embed(demo_files ${PROJECT_SOURCE_DIR}/launcher/service/demo/company ${company})

# The packages are installed into the build's folder, so that the sources stay as they are.
set(pages ${PROJECT_SOURCE_DIR}/launcher/service/pages)
set(workshop ${CMAKE_CURRENT_BINARY_DIR}/pages)
set(lack "")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${pages}/package-lock.json)
find_program(ALMANAC_NPM npm)
find_program(ALMANAC_NODE node)
if(ALMANAC_PAGES AND NOT (ALMANAC_NPM AND ALMANAC_NODE))
  set(lack "npm is missing. Run deploy/setup.sh node")
elseif(ALMANAC_PAGES AND ${pages}/package-lock.json IS_NEWER_THAN ${workshop}/node_modules/.package-lock.json)
  file(COPY ${pages}/package.json ${pages}/package-lock.json DESTINATION ${workshop})
  execute_process(COMMAND ${ALMANAC_NPM} ci --no-audit --no-fund --ignore-scripts WORKING_DIRECTORY ${workshop}
                  RESULT_VARIABLE failed OUTPUT_QUIET)
  if(failed)
    set(lack "npm could not install their packages. Check the network")
  endif()
endif()
if(lack AND ALMANAC_PAGES STREQUAL REQUIRED)
  message(FATAL_ERROR "The service's pages cannot be built, since ${lack}.")
elseif(lack)
  message(WARNING "almanac is built without the service's pages, since ${lack}, and then deploy/build.sh again.")
endif()

if(ALMANAC_PAGES AND NOT lack)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${pages}/src/*)
  add_custom_command(OUTPUT pages.stamp DEPENDS ${sources} ${pages}/bundle.mjs ${pages}/tsconfig.json ${pages}/package-lock.json
                     COMMAND ${ALMANAC_NODE} ${pages}/bundle.mjs ${workshop} COMMAND ${CMAKE_COMMAND} -E touch pages.stamp
                     COMMENT "Bundling the pages" VERBATIM)
  embed(page_files ${workshop}/bundle pages.stamp)
else()
  embed(page_files ${workshop}/nothing)
endif()
