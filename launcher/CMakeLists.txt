almanac_library(almanac_solvers HOT engine/central/*.cpp engine/division/*.cpp engine/run/*.cpp)
target_link_libraries(almanac_solvers PUBLIC almanac_agents PRIVATE ${METIS_LIBRARY})

# It has the only code that speaks HTTP or SMTP. No agent's program links it.
almanac_library(almanac_jobs COLD engine/*.cpp engine/cluster/*.cpp store/*.cpp connectors/*.cpp connectors/*/*.cpp
                inspect/trace/*.cpp inspect/explain/*.cpp inspect/learned/*.cpp inspect/report/*.cpp)
target_link_libraries(almanac_jobs PUBLIC almanac_solvers almanac_plans PkgConfig::curl PRIVATE PkgConfig::sodium Threads::Threads)

# What other people's programs link.
add_library(almanac_engine INTERFACE)
target_link_libraries(almanac_engine INTERFACE almanac_jobs)
target_compile_features(almanac_engine INTERFACE cxx_std_20)
target_sources(almanac_engine INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/deploy/programs_directory.cpp>
               $<INSTALL_INTERFACE:${CMAKE_INSTALL_LIBDIR}/cmake/almanac/programs_directory.cpp>)
target_compile_definitions(almanac_engine INTERFACE
  ALMANAC_PROGRAMS_DIRECTORY="$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/bin>$<INSTALL_INTERFACE:$<INSTALL_PREFIX>/${CMAKE_INSTALL_BINDIR}>")
add_dependencies(almanac_engine launcher)

# The service, with its database. The engine links none of it.
almanac_library(almanac_organisation COLD store/sqlite/*.cpp service/organisation/*.cpp)
target_link_libraries(almanac_organisation PUBLIC almanac_jobs nlohmann_json::nlohmann_json PRIVATE SQLiteCpp PkgConfig::sodium)
almanac_library(almanac_work COLD service/work/*.cpp)
target_link_libraries(almanac_work PUBLIC almanac_organisation almanac_host_process)
almanac_library(almanac_http COLD service/http/*.cpp)
target_link_libraries(almanac_http PUBLIC almanac_core PRIVATE Boost::headers Threads::Threads)
add_subdirectory(service/embedded)
almanac_library(almanac_service COLD service/*.cpp service/api/*.cpp service/admin/*.cpp service/demo/*.cpp)
target_link_libraries(almanac_service PUBLIC almanac_work almanac_http PRIVATE almanac_embedded PkgConfig::sodium)

almanac_library(almanac_commands COLDEST commands/*.cpp deployment/*.cpp research/*/*.cpp inspect/views/*.cpp solver/*.cpp)
target_link_libraries(almanac_commands PUBLIC almanac_service almanac_host_calendars PRIVATE PkgConfig::cbc)

# The report's page is plain files, embedded as they are.
foreach(asset page:html style:css script:js)
  string(REPLACE ":" ";" asset ${asset})
  list(POP_FRONT asset variable)
  file(GLOB files CONFIGURE_DEPENDS inspect/report/page/*.${asset})
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${files})
  execute_process(COMMAND ${CMAKE_COMMAND} -E cat ${files} OUTPUT_VARIABLE ${variable} COMMAND_ERROR_IS_FATAL ANY)
endforeach()
configure_file(inspect/report/assets.cpp.in assets.cpp @ONLY)
target_sources(almanac_jobs PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/assets.cpp)
set_source_files_properties(${CMAKE_CURRENT_BINARY_DIR}/assets.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

almanac_program(launcher main.cpp almanac_commands)
add_dependencies(launcher event_agent representation_agent synchronizer_agent agent_host)
