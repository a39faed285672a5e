almanac_library(almanac_support support)
target_link_libraries(almanac_support PUBLIC fmt::fmt PRIVATE Boost::headers PkgConfig::sodium)

# Flags and standard error: only for programs' own code, never for the engine.
almanac_library(almanac_terminal terminal)
target_link_libraries(almanac_terminal PUBLIC almanac_support PRIVATE CLI11::CLI11)
target_compile_definitions(almanac_terminal PRIVATE ALMANAC_VERSION="${PROJECT_VERSION}")

almanac_library(almanac_model model)
target_link_libraries(almanac_model PUBLIC almanac_support)

almanac_library(almanac_display display)
target_link_libraries(almanac_display PUBLIC almanac_model)

almanac_library(almanac_rules rules)
target_link_libraries(almanac_rules PUBLIC almanac_display)

almanac_library(almanac_planning planning)
target_link_libraries(almanac_planning PUBLIC almanac_rules)

almanac_library(almanac_formats formats formats/json)
target_link_libraries(almanac_formats PUBLIC almanac_planning PRIVATE nlohmann_json::nlohmann_json)

# Apart, so that each program loads only the libraries that it needs.
almanac_library(almanac_archives formats/archives)
target_link_libraries(almanac_archives PUBLIC almanac_support PRIVATE PkgConfig::minizip)

almanac_library(almanac_calendars formats/calendars)
target_link_libraries(almanac_calendars PUBLIC almanac_formats almanac_archives PRIVATE PkgConfig::ical PkgConfig::icu)

almanac_library(almanac_xml formats/xml)
target_link_libraries(almanac_xml PUBLIC almanac_support PRIVATE PkgConfig::expat)

almanac_library(almanac_sheets formats/sheets)
target_link_libraries(almanac_sheets PUBLIC almanac_formats almanac_archives PRIVATE almanac_xml ${CSV_LIBRARY})

almanac_library(almanac_plans formats/plans)
target_link_libraries(almanac_plans PUBLIC almanac_calendars almanac_sheets PRIVATE yaml-cpp PkgConfig::icu PkgConfig::uchardet)

# The state machines: agents, links and nodes.
almanac_library(almanac_runtime runtime)
target_link_libraries(almanac_runtime PUBLIC almanac_formats almanac_proto PkgConfig::zstd PRIVATE PkgConfig::sodium)

# The only code that sees ZeroMQ or Asio.
almanac_library(almanac_zmq runtime/zmq)
target_link_libraries(almanac_zmq PUBLIC almanac_runtime PRIVATE cppzmq Boost::headers Threads::Threads)
