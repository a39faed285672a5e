#include "agents/host/calendars/calendar_files.hpp"
#include "agents/host/process/agent_program.hpp"

int main(int argc, char** argv) {
  return almanac::run_agent_program("agent_host", "Runs any mix of almanac's agents in one process.", argc, argv,
                                    almanac::read_calendar_files);
}
