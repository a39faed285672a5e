#include "launcher/service/work/holidays.hpp"

#include "common/formats/calendars/busy_time.hpp"
#include "common/formats/plans/yaml_file.hpp"
#include "common/support/addresses.hpp"
#include "launcher/connectors/fetch.hpp"
#include "launcher/service/work/service_log.hpp"
#include "launcher/store/sqlite/shelves.hpp"

namespace almanac::service {

namespace {

constexpr const char* kFailuresOfHolidays = "failures_of_holidays";

}  // namespace

std::string fetch_holidays(const std::string& name, NetworkOptions network) {
  constexpr double kPatienceInSeconds = 15;
  network.timeout_seconds = std::min(network.timeout_seconds, kPatienceInSeconds);
  network.permit = nullptr;
  const SourceText source = is_address(name) ? decode_source(shown_address(name), fetch_spreadsheet(name, network))
                                             : read_source(name, kLargestYamlFile);
  days_with_events(source, Zone(), {0, kDay});  // It refuses what is no calendar.
  return source.text;
}

void refresh_holidays(Keeper& keeper, const NetworkOptions& network) {
  const std::shared_ptr<const Staff> staff = keeper.snapshot()->staff;
  if (staff->entities.holidays.empty()) return;
  std::map<std::string, std::string> fetched;
  Json failures = Json::object();
  for (const auto& [name, text] : staff->entities.holidays) {
    try {
      fetched[name] = fetch_holidays(name, network);
    } catch (const std::runtime_error& error) {
      failures[name] = error.what();
      log_warning(fmt::format("Holidays stay as they were last read: {}", error.what()));
    }
  }
  keeper.change([&](Amendment& change) {
    StaffEntities entities = change.next.staff->entities;
    fetched.merge(std::exchange(entities.holidays, {}));
    for (const EntityPointer& office : entities[EntityKind::office]) {
      for (const std::string& name : texts_at(office->keys, "holidays")) entities.holidays[name] = fetched[name];
    }
    change.set_staff(std::move(entities));
    put(change.sql, Shelf::facts, kFailuresOfHolidays, json_text(failures));
  });
}

std::string failure_of_holidays(ReadTransaction& sql, const Entity& office) {
  const Json failures = Json::parse(get(sql, Shelf::facts, kFailuresOfHolidays).value_or("{}"));
  for (const std::string& name : texts_at(office.keys, "holidays")) {
    if (failures.contains(name)) return failures.at(name);
  }
  return "";
}

}  // namespace almanac::service
