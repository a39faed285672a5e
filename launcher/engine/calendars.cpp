#include "launcher/engine/calendars.hpp"

#include "common/formats/calendars/busy_time.hpp"
#include "common/formats/calendars/calendar_sources.hpp"
#include "common/formats/ledgers/written_times.hpp"
#include "common/formats/plans/problems.hpp"
#include "common/support/text.hpp"
#include "launcher/connectors/fetch.hpp"

namespace almanac {
namespace {

using Downloads = std::map<std::string, Fetched>;

// Throws RunError, since it is no mistake in the user's files if a server fails or hands out a damaged calendar.
void add_downloads(const CalendarFile& file, const Downloads& downloads, const CalendarOwner& reader,
                   const Interval& window, const NoticeSink& notice, CalendarContents& contents) try {
  for (const std::string& address : downloads.empty() ? std::span<const std::string>() : file.addresses) {
    const Fetched& fetched = downloads.at(address);
    if (!fetched.failure.empty()) throw RunError("{}", fetched.failure);
    std::ranges::for_each(fetched.notices, notice);
    for (const SourceText& source : fetched.calendars) contents.add(read_contents(source, reader, window, notice));
  }
} catch (const InputError& error) {
  throw RunError("{}", error.what());
}

}  // namespace

std::vector<std::optional<CalendarContents>> read_calendars(const CalendarQuery& query, const CalendarAccess& access,
                                                            const Environment& environment) {
  std::vector<std::string> addresses;
  for (const CalendarQuery::Owner& owner : query.owners) {
    if (!access.is_for_hosts && !environment.calendars)
      std::ranges::copy(owner.calendar.addresses, std::back_inserter(addresses));
  }
  const Downloads downloads = fetch_calendars(addresses, access.network, access.results, environment.status);
  const WrittenTimes written(addresses.empty() ? Path() : access.results, query.window);
  Problems problems;
  std::vector<std::string> failures;
  std::vector<std::optional<CalendarContents>> calendars;
  for (const CalendarQuery::Owner& owner : query.owners) {
    const CalendarFile& file = owner.calendar;
    const std::vector<Path> paths(file.paths.begin(), file.paths.end());
    std::optional<CalendarContents>& contents = calendars.emplace_back();
    if (access.is_for_hosts && !environment.calendars && !paths.empty() &&
        std::ranges::none_of(paths, [](const Path& path) { return exists(path); }))
      continue;
    environment.check();
    try {
      const CalendarOwner reader{Zone::named(file.zone).value(), file.address, query.own_uids, owner.sent_times,
                                 query.now};
      contents = environment.calendars
                     ? read_contents(environment.calendars(file), reader, query.window, environment.notice)
                     : read_calendars(paths, reader, query.window, environment.notice);
      const NoticeSink of_owner = [&](const std::string& text) {
        environment.notice(fmt::format("The calendar of {}, {}", printable(owner.name), text));
      };
      add_downloads(file, downloads, reader, query.window, of_owner, *contents);
      contents->written = written.in_calendars_of(owner.name, file.addresses);
    } catch (const RunError& error) {
      failures.push_back(fmt::format("{}: the calendar of {} could not be read: {}", file.named_at,
                                     printable(owner.name), error.what()));
      contents = {.trouble = Trouble{"calendar of " + owner.name, failures.back()}};
    } catch (const InputError& error) {
      if (!access.holds_back) problems.add(file.named_at, error.what());
      contents = {.trouble = Trouble{"calendar of " + owner.name, file.named_at + ": " + error.what(), kExitBadInput}};
    }
  }
  if (access.holds_back) return calendars;
  problems.throw_if_any();
  constexpr std::size_t kMostShown = 10;  // One server that is down fails them all.
  if (const std::size_t all = failures.size(); all > kMostShown + 1) {
    failures.resize(kMostShown);
    failures.push_back(fmt::format("Nor could {}.", counted(all - kMostShown, "further calendar")));
  }
  if (!failures.empty()) throw RunError("{}\nNothing was changed.", joined(failures, "\n"));
  return calendars;
}

}  // namespace almanac
