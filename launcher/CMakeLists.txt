almanac_library(almanac_launcher . *)
target_link_libraries(almanac_launcher PUBLIC almanac_host PRIVATE ${METIS_LIBRARY} PkgConfig::cbc Threads::Threads)

almanac_program(launcher main.cpp almanac_launcher)
add_dependencies(launcher event_agent representation_agent synchronizer_agent agent_host)
