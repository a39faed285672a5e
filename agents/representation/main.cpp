#include "agents/host/calendars/calendar_files.hpp"
#include "agents/host/process/agent_program.hpp"

int main(int argc, char** argv) {
  return almanac::run_agent_program("representation_agent",
                                    "One person's agent: it keeps their calendar and answers their meetings.", argc,
                                    argv, almanac::read_calendar_files);
}
