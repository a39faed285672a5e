#include "agents/host/agendas/agenda_files.hpp"

#include <fmt/core.h>

#include "common/display/time_text.hpp"
#include "common/formats/json_tree.hpp"
#include "common/formats/json_writer.hpp"
#include "common/formats/result_files.hpp"
#include "common/support/table.hpp"

namespace almanac {

void write_agenda(const Path& directory, const Calendar& calendar, const RepresentationAgent& owner) {
  constexpr int kAgendaVersion = 1;
  std::string json =
      fmt::format(R"({{"version": {}, "person": {}, "meetings": )", kAgendaVersion, json_string(owner.id()));
  std::vector<TableRow> rows;
  append_list(json, owner.agenda(), "\n ", [&](const RepresentationAgent::Appointment& appointment) {
    const Slot start = appointment.span.start;
    const Slot length = appointment.span.end - start;
    json += fmt::format(R"({{"id": {}, "start": {}, "length": {}}})", json_string(appointment.meeting), start, length);
    rows.push_back({day_text(calendar, start), interval_text(calendar, start, length), appointment.meeting});
  });
  const Path folder = directory / result_files::kAgendas;
  prepare_directory(folder);
  const std::string name = file_name_for(owner.id());
  write_file(folder / (name + ".json"), json + "}\n");
  write_file(folder / (name + ".txt"), rows.empty() ? "No meetings.\n" : aligned_table(std::move(rows)));
}

}  // namespace almanac
