#include "launcher/service/work/reading.hpp"

#include "common/formats/calendars/calendar_sources.hpp"
#include "common/formats/calendars/redaction.hpp"
#include "common/formats/ledgers/written_times.hpp"
#include "common/record/volumes.hpp"
#include "common/support/lists.hpp"
#include "common/time/intervals.hpp"
#include "launcher/connectors/fetch.hpp"
#include "launcher/store/sqlite/sqlite_store.hpp"

namespace almanac::service {
namespace {

// A reading must still cover the plan when its dates have rolled on. Behind it lies the week that people look back on.
constexpr Seconds kReadAhead = 14 * kDay;
constexpr Seconds kReadBehind = 7 * kDay;

Ledger stored_ledger(Keeper& keeper, const std::string& name) {
  ReadTransaction sql(keeper.database());
  return ledger_of(sql, name);
}

std::set<Interval> times_sent_to(const Snapshot& snapshot, const std::string& name) {
  std::set<Interval> times;
  for (const std::string& uid : snapshot.record.uids_of(name)) {
    for (const Invite* invite : standing_invites(snapshot.record.dossier(uid)->part.invites)) {
      if (is_in(name, invite->attendees)) times.insert(invite->time);
    }
  }
  return times;
}

CalendarContents fetch_contents(Keeper& keeper, const std::string& name, const Reading& reading,
                                const NetworkOptions& network) {
  const CalendarSource& source = reading.source;
  std::vector<SourceText> texts;
  HttpClient client(network);
  for (const std::string& address : source.addresses) {
    client.act_for(name, address);
    std::ranges::move(
        fetch_calendar(client, Cache(keeper.folder().path(), only_times_of_others(keeper)), address).calendars,
        std::back_inserter(texts));
  }
  const CalendarOwner owner{source.zone, source.email, {}, times_sent_to(*keeper.snapshot(), name)};
  CalendarContents contents =
      read_calendars(std::vector<Path>(source.paths.begin(), source.paths.end()), owner, reading.window, ignore_notice);
  for (const SourceText& text : texts) contents.add(read_contents(text, owner, reading.window));
  for (SeenEvent& event : contents.seen) event.company.reset();
  return contents;
}

// An event that was being delivered while the calendar was read may be shown either way, so it proves nothing.
void compare_with_ledger(const std::string& name, Ledger before, const Ledger& after, Reading& reading) {
  std::erase_if(before.entries, [&](const auto& entry) {
    return !after.entries.contains(entry.first) || after.entries.at(entry.first) != entry.second;
  });
  std::map<std::string, std::string> versions;
  for (const auto& [uid, entry] : before.entries) versions[without_volume(uid)] += entry.digest;
  std::optional<CalendarContents::Times>& written = reading.contents.written;
  written = WrittenTimes({std::move(before)}, reading.window).in_calendars_of(name, reading.source.addresses);
  if (!written) return;
  std::erase_if(*written, [&](const auto& copy) {
    const bool is_missing = !reading.contents.shown.contains(copy);
    if (is_missing && copy.second.ends > reading.at - kDay)
      reading.missing.push_back({copy.first, copy.second, versions[copy.first]});
    return is_missing;
  });
}

}  // namespace

bool Reading::says_the_same_as(const Reading& other) const {
  const Interval shared{std::max(at, other.at), std::min(window.ends, other.window.ends)};
  const auto has_new_edit = [&](const Missing& one) { return !is_in(one, handled) && !is_in(one, other.missing); };
  return failure.empty() == other.failure.empty() && source == other.source &&
         std::ranges::none_of(missing, has_new_edit) &&
         intersection(busy, std::array{shared}) == intersection(other.busy, std::array{shared}) &&
         std::ranges::all_of(contents.declined,
                             [&](const Decline& one) { return is_in(one, other.contents.declined); });
}

Cache::Filter only_times_of_others(Keeper& keeper) {
  return [&keeper](const std::string& calendar) {
    const std::shared_ptr<const Snapshot> snapshot = keeper.snapshot();
    return redacted(calendar,
                    [&](const std::string& uid) { return snapshot->record.dossier(without_volume(uid)) != nullptr; });
  };
}

Reading read_calendars_of(Keeper& keeper, const std::string& name, const CalendarSource& source,
                          const NetworkOptions& network, const Reading* before) {
  const Interval dates = keeper.snapshot()->staff->dates(keeper.now()).window;
  Reading reading{source, {dates.begins - kReadBehind, dates.ends + kReadAhead}, keeper.now()};
  try {
    Ledger ledger = stored_ledger(keeper, name);
    reading.contents = fetch_contents(keeper, name, reading, network);
    compare_with_ledger(name, std::move(ledger), stored_ledger(keeper, name), reading);
    const std::shared_ptr<const Snapshot> snapshot = keeper.snapshot();
    reading.busy = reading.contents.all_busy(
        [&](const SeenEvent& event) { return snapshot->record.dossier(event.uid) != nullptr; });
  } catch (const std::exception& error) {
    reading = {source, reading.window, reading.at, error.what(), dynamic_cast<const ForbiddenHost*>(&error) != nullptr};
    if (before != nullptr && before->source == source) reading.busy = before->busy;
  }
  return reading;
}

const Reading* current_reading(const Staff& staff, const Readings& readings, const std::string& id, Seconds now) {
  const auto found = readings.find(id);
  const bool is_current = found != readings.end() && staff.calendars.contains(id) &&
                          found->second->is_of(staff.calendars.at(id), staff.dates(now).window);
  return is_current ? found->second.get() : nullptr;
}

std::string key_of_calendar_trouble(const std::string& id) { return "the calendar of " + id; }

BusyTime busy_time_from(const Staff& staff, const Readings& readings) {
  return [&staff, &readings](const CalendarQuery& query) {
    return mapped(query.owners, [&](const CalendarQuery::Owner& owner) -> std::optional<CalendarContents> {
      const std::string& id = staff.person_or_room(owner.name)->id;
      const Reading* reading = current_reading(staff, readings, id, query.now);
      if (reading == nullptr || !reading->failure.empty()) {
        const std::string why = reading == nullptr ? "its server has not answered yet." : reading->failure;
        return CalendarContents{
            .trouble = Trouble{
                key_of_calendar_trouble(id),
                fmt::format("The calendar of {} could not be read, so the meetings that need it stay as they are: {}",
                            owner.name, why)}};
      }
      CalendarContents contents = reading->contents;
      for (const Reading::Missing& one : reading->missing) {
        if (!is_in(one, reading->handled)) contents.written->emplace(one.uid, one.time);
      }
      return contents;
    });
  };
}

}  // namespace almanac::service
