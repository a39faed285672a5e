almanac_library(almanac_strategies strategies strategies/*)
target_link_libraries(almanac_strategies PUBLIC almanac_runtime PRIVATE Boost::headers)

almanac_library(almanac_event event)
target_link_libraries(almanac_event PUBLIC almanac_strategies)

almanac_library(almanac_representation representation)
target_link_libraries(almanac_representation PUBLIC almanac_strategies)

almanac_library(almanac_synchronizer synchronizer)
target_link_libraries(almanac_synchronizer PUBLIC almanac_strategies)

# In a sealed run, it stands in for the synchronizer on each host.
almanac_library(almanac_delegate delegate)
target_link_libraries(almanac_delegate PUBLIC almanac_synchronizer)

# Runs those agents through the negotiations of standing times.
almanac_library(almanac_series series)
target_link_libraries(almanac_series PUBLIC almanac_event almanac_representation almanac_delegate)

# What passes between the hosts of a sealed run: masks, and the search for common starts.
almanac_library(almanac_boundary boundary)
target_link_libraries(almanac_boundary PUBLIC almanac_series PRIVATE PkgConfig::sodium)

# The agents of one process, with no input or output. The engine runs them too.
almanac_library(almanac_host host)
target_link_libraries(almanac_host PUBLIC almanac_boundary)

almanac_library(almanac_host_agendas host/agendas)
target_link_libraries(almanac_host_agendas PUBLIC almanac_host)

almanac_library(almanac_host_process host/process)
target_link_libraries(almanac_host_process PUBLIC almanac_host_agendas almanac_terminal PRIVATE almanac_zmq spdlog::spdlog)

almanac_library(almanac_host_calendars host/calendars)
target_link_libraries(almanac_host_calendars PUBLIC almanac_host almanac_plans)

almanac_program(event_agent event/main.cpp almanac_host_process)
almanac_program(representation_agent representation/main.cpp almanac_host_process almanac_host_calendars)
almanac_program(synchronizer_agent synchronizer/main.cpp almanac_host_process)
almanac_program(agent_host host/main.cpp almanac_host_process almanac_host_calendars)
