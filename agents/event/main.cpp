#include "agents/host/process/agent_program.hpp"

int main(int argc, char** argv) {
  return almanac::run_agent_program("event_agent", "One meeting's agent: it negotiates a start with the attendees.",
                                    argc, argv);
}
