almanac_library(almanac_core HOT support/*.cpp time/*.cpp problem/*.cpp problem/rules/*.cpp runtime/*.cpp formats/json/*.cpp)
target_link_libraries(almanac_core PUBLIC almanac_proto fmt::fmt PkgConfig::zstd
                      PRIVATE PkgConfig::sodium $<BUILD_INTERFACE:Boost::headers> $<BUILD_INTERFACE:nlohmann_json::nlohmann_json>)

# The only code that sees ZeroMQ or Asio.
almanac_library(almanac_zmq HOT runtime/zmq/*.cpp)
target_link_libraries(almanac_zmq PUBLIC almanac_core PRIVATE cppzmq Boost::headers Threads::Threads)

# From a solution to the files of results. Every deployed host needs it.
almanac_library(almanac_results COLD replan/*.cpp model/*.cpp record/*.cpp explain/*.cpp compile/apply.cpp formats/instances/*.cpp
                formats/schedules/*.cpp formats/invitations/*.cpp formats/results/*.cpp formats/bundles/*.cpp)
target_link_libraries(almanac_results PUBLIC almanac_core)

almanac_library(almanac_calendars HOT time/zones/*.cpp formats/calendars/*.cpp formats/archives/*.cpp)
target_link_libraries(almanac_calendars PUBLIC almanac_results PRIVATE PkgConfig::ical PkgConfig::icu PkgConfig::minizip)

# From a plan to a problem.
file(GLOB compiling CONFIGURE_DEPENDS compile/*.cpp)
list(FILTER compiling EXCLUDE REGEX "/apply\\.cpp$")
almanac_library(almanac_plans COLD team/*.cpp ${compiling} compile/layout/*.cpp formats/plans/*.cpp formats/sheets/*.cpp formats/xml/*.cpp
                formats/ledgers/*.cpp)
target_link_libraries(almanac_plans PUBLIC almanac_calendars
                      PRIVATE yaml-cpp PkgConfig::icu PkgConfig::uchardet PkgConfig::expat ${CSV_LIBRARY})
