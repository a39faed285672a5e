almanac_library(almanac_launcher * */*)
target_link_libraries(almanac_launcher PUBLIC almanac_host_calendars  almanac_plans PRIVATE ${METIS_LIBRARY} PkgConfig::cbc Threads::Threads)

# The report's page is plain files, embedded as they are.
foreach(asset page:html style:css script:js)
  string(REPLACE ":" ";" asset ${asset})
  list(POP_FRONT asset variable)
  file(GLOB files CONFIGURE_DEPENDS inspect/report/page/*.${asset})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  execute_process(COMMAND ${CMAKE_COMMAND} -E cat ${files} OUTPUT_VARIABLE ${variable} COMMAND_ERROR_IS_FATAL ANY)
endforeach()
configure_file(inspect/report/assets.cpp.in assets.cpp @ONLY)
target_sources(almanac_launcher PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/assets.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

almanac_program(launcher main.cpp almanac_launcher)
add_dependencies(launcher event_agent representation_agent synchronizer_agent agent_host)
