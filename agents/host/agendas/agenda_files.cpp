#include "agents/host/agendas/agenda_files.hpp"

#include <fmt/core.h>

#include "common/display/time_text.hpp"
#include "common/formats/json/json_writer.hpp"
#include "common/formats/result_files.hpp"
#include "common/support/file_names.hpp"
#include "common/support/table.hpp"

namespace almanac {

void write_agenda(const Path& directory, const Calendar& calendar, const RepresentationAgent& owner) {
  constexpr int kAgendaVersion = 1;
  JsonWriter json;
  std::vector<TableRow> rows;
  const auto add = [&](const RepresentationAgent::Appointment& appointment) {
    const Slot start = appointment.span.start;
    const Slot length = appointment.span.end - start;
    json.begin_object().field("id", appointment.meeting).field("start", start).field("length", length).end_object();
    rows.push_back({day_text(calendar, start), interval_text(calendar, start, length), appointment.meeting});
  };
  json.begin_object().field("version", kAgendaVersion).field("person", owner.id());
  json.key("meetings").list(owner.agenda(), add, 1).end_object();
  const Path folder = directory / result_files::kAgendas;
  prepare_directory(folder);
  const std::string name = file_name_for(owner.id());
  write_file(folder / (name + ".json"), json.take_line());
  write_file(folder / (name + ".txt"), rows.empty() ? "No meetings.\n" : aligned_table(std::move(rows)));
}

}  // namespace almanac
