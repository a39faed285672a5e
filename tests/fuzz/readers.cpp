#include "tests/fuzz/readers.hpp"

#include <google/protobuf/stubs/logging.h>
#include <minizip/zip.h>
#include <zstd.h>

#include <nlohmann/json.hpp>

#include <fstream>

#include "common/explain/violations.hpp"
#include "common/formats/bundles/config_file.hpp"
#include "common/formats/calendars/busy_time.hpp"
#include "common/formats/instances/instance_json.hpp"
#include "common/formats/plans/code_pages.hpp"
#include "common/formats/plans/plan.hpp"
#include "common/formats/schedules/record_json.hpp"
#include "common/formats/schedules/schedule_json.hpp"
#include "common/runtime/conversions.hpp"
#include "common/team/unicode.hpp"
#include "launcher/engine/catalogue.hpp"
#include "launcher/inspect/report/replay.hpp"
#include "launcher/inspect/trace/payload.hpp"
#include "launcher/research/generator/generator.hpp"

namespace almanac::test {
namespace {

template <class Reading>
bool unless_refused(Reading&& read) {
  const google::protobuf::LogSilencer quiet;
  try {
    return read();
  } catch (const InputError& error) {
    return !find_invalid_utf8(error.what()).has_value();
  }
}

Path saved(const std::string& name, const std::string& bytes) {
  static const ScratchDirectory folder;
  std::ofstream(folder.path() / name, std::ios::binary) << bytes;
  return folder.path() / name;
}

bool is_stable_as_json(const Instance& instance) {
  const std::string json = instance_to_json(instance);
  try {
    return instance_to_json(parse_instance({"written", json})).size() == json.size();
  } catch (const InputError& error) {
    fmt::print(stderr, "{}\n", error.what());
    return false;
  }
}

bool reads_plan(const std::string& text, const Path& folder) {
  constexpr std::size_t kMostWork = 100'000;  // A plan at the limit is sound, but takes seconds.
  Problems problems;
  const Plan plan = read_plan(decode_any_text("plan.yaml", text, problems), {folder, strategy_names()}, problems);
  const Team& team = plan.team;
  const Interval days = PlanDates::of(*team.from, *team.to, team.zone, plan.occasion.now).days;
  const auto slots = static_cast<std::size_t>((days.ends - days.begins) / kMinute / team.slot_minutes);
  return slots * (team.people.size() + team.meetings.size()) > kMostWork || is_stable_as_json(instance_of(plan));
}

}  // namespace

bool survives_calendar(const std::string& bytes) {
  return unless_refused([&] {
    const Interval window{*parse_utc("2027-03-22T00:00:00Z"), *parse_utc("2027-04-05T00:00:00Z")};
    Seconds last = window.begins - 1;
    for (const Interval& busy :
         busy_time(narrowed_source("fuzz.ics", bytes), {*Zone::named("Europe/Vienna"), "ana@example.org"}, window)) {
      if (busy.begins <= std::exchange(last, busy.ends) || busy.ends <= busy.begins) return false;
    }
    return last <= window.ends;
  });
}

bool survives_plan(const std::string& bytes) {
  return unless_refused(
      [&] { return reads_plan(bytes, saved("meetings.csv", "title,length,attendees\nTalk,30,Ana\n").parent_path()); });
}

bool survives_spreadsheet(const std::string& bytes) {
  const std::string plan =
      "{from: 2027-03-22, to: 2027-03-26, zone: UTC, people: [Ana, Raj, Jonas, Meera, Dana], meetings: fuzz.csv,"
      " rooms: [{name: Attic, capacity: 3}, {name: Library, capacity: 6}]}";
  return unless_refused([&] { return reads_plan(plan, saved("fuzz.csv", bytes).parent_path()); });
}

// Mutations of an archive seldom get past its checksums, so the bytes are its parts: styles, strings and sheet, between
// ^.
bool survives_workbook(const std::string& bytes) {
  const auto relations = [](const std::vector<std::string>& types) {
    std::string list;
    for (const std::string& type : types) list += fmt::format(R"(<r Id="{0}" Type="/{0}" Target="{0}.xml"/>)", type);
    return "<r>" + list + "</r>";
  };
  std::vector<std::string> parts = split(bytes, '^');
  parts.resize(3);
  const Path path = saved("fuzz.xlsx", "");
  zipFile archive = zipOpen(path.c_str(), APPEND_STATUS_CREATE);
  for (const auto& [name, text] : std::map<std::string, std::string>{
           {"_rels/.rels", relations({"officeDocument"})},
           {"officeDocument.xml", R"(<sheet id="sheet"/>)"},
           {"_rels/officeDocument.xml.rels", relations({"styles", "sharedStrings", "sheet"})},
           {"styles.xml", parts[0]},
           {"sharedStrings.xml", parts[1]},
           {"sheet.xml", parts[2]}}) {
    zipOpenNewFileInZip(archive, name.c_str(), nullptr, nullptr, 0, nullptr, 0, nullptr, 0, 0);
    zipWriteInFileInZip(archive, text.data(), static_cast<unsigned>(text.size()));
  }
  zipClose(archive, nullptr);
  return unless_refused([&] {
    return reads_plan("{from: 2027-03-22, to: 2027-03-26, zone: UTC, people: [Ana], meetings: fuzz.xlsx}",
                      path.parent_path());
  });
}

bool survives_json(const std::string& bytes) {
  static const Instance office = generate_instance({.people = 4, .meetings = 5});
  const auto source = [&] { return decode_source("fuzz.json", bytes); };
  const auto as_schedule = [&] {
    const ScheduleFile file = parse_schedule(source(), office);
    find_violations(office, file.schedule.meetings);
    return file.schedule.meetings.size() == office.meetings.size();
  };
  return unless_refused([&] { return is_stable_as_json(parse_instance(source())); }) && unless_refused(as_schedule) &&
         unless_refused([&] { return previous_on(office.calendar, parse_record(source())).revision >= 0; }) &&
         unless_refused([&] { return read_config(saved("agents.json", bytes)).version() == kConfigVersion; });
}

// Mutations of a compressed file seldom get past its checksum, so other bytes are compressed first.
bool survives_trace(const std::string& bytes) {
  std::string file(ZSTD_compressBound(bytes.size()), '\0');
  file.resize(ZSTD_compress(file.data(), file.size(), bytes.data(), bytes.size(), 1));
  return unless_refused([&] {
    const Path path = saved("fuzz.trace", bytes.starts_with("\x28\xB5") ? bytes : file);
    JsonWriter json;
    Trace replayed(path);
    write_replay(json, replayed, true);
    bool sound = !find_invalid_utf8(json.take());
    Trace trace(path);
    trace.read([&](const Trace::Entry& entry) {
      sound = sound && nlohmann::json::accept(payload_json(entry.message(), trace));
    });
    return sound;
  });
}

}  // namespace almanac::test
