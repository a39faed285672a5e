almanac_library(almanac_inspect inspect/trace inspect/explain inspect/learned inspect/report)
target_link_libraries(almanac_inspect PUBLIC almanac_runtime)

almanac_library(almanac_trace_views inspect/views)
target_link_libraries(almanac_trace_views PUBLIC almanac_inspect almanac_terminal)

# The only code that speaks HTTP or SMTP. No agent's program links it.
almanac_library(almanac_live live)
target_link_libraries(almanac_live PUBLIC almanac_calendars PkgConfig::curl PRIVATE almanac_xml PkgConfig::sodium Threads::Threads)

almanac_library(almanac_engine engine engine/*)
target_link_libraries(almanac_engine PUBLIC almanac_host almanac_live almanac_plans almanac_inspect PRIVATE ${METIS_LIBRARY} PkgConfig::cbc)

almanac_library(almanac_deployment deployment)
target_link_libraries(almanac_deployment PUBLIC almanac_engine almanac_host_calendars)

almanac_library(almanac_research research/*)
target_link_libraries(almanac_research PUBLIC almanac_engine Threads::Threads)

almanac_library(almanac_commands commands)
target_link_libraries(almanac_commands PUBLIC almanac_deployment almanac_research almanac_trace_views almanac_host_process)

# The report's page is plain files, embedded as they are.
foreach(asset page:html style:css script:js)
  string(REPLACE ":" ";" asset ${asset})
  list(POP_FRONT asset variable)
  file(GLOB files CONFIGURE_DEPENDS inspect/report/page/*.${asset})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  execute_process(COMMAND ${CMAKE_COMMAND} -E cat ${files} OUTPUT_VARIABLE ${variable} COMMAND_ERROR_IS_FATAL ANY)
endforeach()
configure_file(inspect/report/assets.cpp.in assets.cpp @ONLY)
target_sources(almanac_inspect PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/assets.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

almanac_program(launcher main.cpp almanac_commands)
add_dependencies(launcher event_agent representation_agent synchronizer_agent agent_host)
