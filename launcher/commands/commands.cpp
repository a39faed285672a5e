#include "launcher/commands/commands.hpp"

namespace almanac {

const std::vector<Command>& commands() {
  static const std::vector<Command> table{
      {"init", "Write a plan to start from", init_command},
      {"sync", "Read the calendars, re-plan, and deliver what has changed", sync_command},
      {"publish", "Deliver a schedule by CalDAV or mail", publish_command},
      {"serve", "Run a standing service, where everyone can ask for a meeting", serve_command},
      {"admin", "Import, export, back up or check a service's data", admin_command},
      {"busy", "Show the busy time in a calendar", busy_command},
      {"fetch", "Save calendars from their addresses as files", fetch_command},
      {"convert", "Write the instance that a plan stands for", convert_command},
      {"generate", "Make up an office's instance", generate_command},
      {"check", "Judge a schedule against its instance", check_command},
      {"explain", "Tell why a meeting is where it is", explain_command},
      {"trace", "Print the messages of a run", trace_command},
      {"compare", "Tabulate strategies on one instance", compare_command},
      {"experiment", "Run the evaluation's experiments, with plots", experiment_command},
      {"tune", "Search ALMA's options", tune_command},
      {"deploy", "Write bundles for running across machines", deploy_command},
      {"keygen", "Make a key for taking part from your own machine", keygen_command},
  };
  return table;
}

}  // namespace almanac
