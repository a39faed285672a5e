almanac_library(almanac_agents HOT strategies/*.cpp strategies/*/*.cpp event/*.cpp representation/*.cpp synchronizer/*.cpp
                series/*.cpp sealing/*/*.cpp host/*.cpp)
target_link_libraries(almanac_agents PUBLIC almanac_core PRIVATE $<BUILD_INTERFACE:Boost::headers> PkgConfig::sodium)

# What a program has around its agents. The engine uses none of it.
almanac_library(almanac_host_process COLDEST host/agendas/*.cpp host/process/*.cpp host/replanning/*.cpp ../common/terminal/*.cpp)
target_link_libraries(almanac_host_process PUBLIC almanac_agents almanac_results PRIVATE almanac_zmq spdlog::spdlog CLI11::CLI11)
target_compile_definitions(almanac_host_process PRIVATE ALMANAC_VERSION="${PROJECT_VERSION}")

almanac_library(almanac_host_calendars COLDEST host/calendars/*.cpp)
target_link_libraries(almanac_host_calendars PUBLIC almanac_host_process almanac_plans)

almanac_program(event_agent event/main.cpp almanac_host_process)
almanac_program(representation_agent representation/main.cpp almanac_host_calendars)
almanac_program(synchronizer_agent synchronizer/main.cpp almanac_host_process)
almanac_program(agent_host host/main.cpp almanac_host_calendars)
