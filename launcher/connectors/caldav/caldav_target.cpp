#include "launcher/connectors/caldav/caldav_target.hpp"

#include <algorithm>

namespace almanac {
namespace {

// With the address that led to them.
std::pair<std::string, std::vector<DavCalendar>> calendars_of(HttpClient& client, const Recipient& recipient) {
  for (const std::string& address : recipient.addresses) {
    client.act_for(recipient.contact.name, address);
    if (auto found = calendars_behind(client, address)) return {address, std::move(*found)};
  }
  throw Refusal("none of their addresses is a CalDAV calendar. Add one, or write `deliver: mail`.", true);
}

bool is_eligible(const DavCalendar& calendar) { return calendar.counts() && !calendar.is_read_only; }

// In a calendar that does not count, an event with our UID may be its owner's own copy. Only one that almanac wrote
// for this recipient has strayed. A ledger that names no calendar is from when the first by path got them all.
std::set<std::string> held_in(HttpClient& client, const Cache& cache, const DavCalendar& calendar, const Ledger& ledger,
                              const std::set<std::string>& uids) {
  const bool was_written_to = ledger.calendar.empty() ? !ledger.entries.empty() : ledger.calendar == calendar.url.text;
  if (calendar.is_read_only || (!calendar.counts() && !was_written_to)) return {};
  const CaldavWriter writer(client, cache, calendar);
  std::set<std::string> held;
  for (const std::string& uid : uids) {
    if (calendar.is_foreign ? writer.has_written(uid) && ledger.entries.contains(uid) : writer.holds(uid))
      held.insert(uid);
  }
  return held;
}

const DavCalendar& choose(HttpClient& client, const std::vector<CaldavTarget::Stray>& eligible, const Ledger& ledger) {
  const auto& best = *std::ranges::max_element(eligible, {}, [&](const CaldavTarget::Stray& one) {
    return std::pair(one.calendar.url.text == ledger.calendar, one.uids.size());
  });
  const std::optional<Url>& account = best.calendar.account;
  if (eligible.size() == 1 || best.calendar.url.text == ledger.calendar || !best.uids.empty() || !account)
    return best.calendar;
  const std::string path = default_calendar_of(client, *account).value_or(Url()).path;
  const auto named =
      std::ranges::find(eligible, path, [](const CaldavTarget::Stray& one) { return one.calendar.url.path; });
  return (named == eligible.end() ? best : *named).calendar;
}

}  // namespace

CaldavTarget find_target(HttpClient& client, const Cache& cache, const Ledger& ledger,
                         const std::set<std::string>& uids) {
  const auto [address, calendars] = calendars_of(client, ledger.recipient);
  if (std::ranges::none_of(calendars, is_eligible))
    throw Refusal(calendars.front().url.shown() +
                      " has no calendar of their own that this login may write to. Give the login that right, or write "
                      "`deliver: mail`.",
                  true);
  if (calendars.size() == 1) return {address, calendars.front()};
  CaldavTarget target{address};
  std::vector<CaldavTarget::Stray> eligible;
  for (const DavCalendar& calendar : calendars) {
    target.strays.push_back({calendar, held_in(client, cache, calendar, ledger, uids)});
    if (is_eligible(calendar)) eligible.push_back(target.strays.back());
  }
  target.calendar = choose(client, eligible, ledger);
  std::erase_if(target.strays, [&](const CaldavTarget::Stray& stray) {
    return stray.uids.empty() || stray.calendar.url.text == target.calendar.url.text;
  });
  return target;
}

}  // namespace almanac
