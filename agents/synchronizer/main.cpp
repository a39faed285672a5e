#include "agents/host/process/agent_program.hpp"

int main(int argc, char** argv) {
  return almanac::run_agent_program("synchronizer_agent",
                                    "Paces the rounds of a negotiation and collects the schedule.", argc, argv);
}
