#include "launcher/live/caldav_discovery.hpp"

#include <algorithm>

#include "common/support/errors.hpp"
#include "common/support/text.hpp"
#include "launcher/live/webdav.hpp"

namespace almanac {
namespace {

constexpr std::size_t kMostCalendars = 200;

HttpRequest describe(const Url& url, int depth) {
  return dav_request("PROPFIND", url, depth, "d:propfind",
                     "<d:prop><d:resourcetype/><d:sync-token/><s:getctag/><c:supported-calendar-component-set/>"
                     "<d:current-user-principal/><c:calendar-home-set/></d:prop>");
}

bool holds_events(const DavResource& resource) {
  const auto takes = [&](const char* component) { return resource.has("supported-calendar-component-set", component); };
  return resource.has("resourcetype", "calendar") && (takes("VEVENT") || (!takes("VTODO") && !takes("VJOURNAL")));
}

std::vector<DavCalendar> calendars_in(const Multistatus& listing) {
  std::vector<DavCalendar> found;
  for (const DavResource& resource : listing.resources) {
    // One that fails may be a calendar, which would then count as free.
    if (resource.status >= 500) HttpResponse{listing.url, resource.status}.fail();
    if (!holds_events(resource)) continue;
    found.push_back({listing.url.followed(resource.href + (resource.href.ends_with('/') ? "" : "/")),
                     resource.text("sync-token") + resource.text("getctag"), resource.text("sync-token")});
  }
  if (found.size() > kMostCalendars)
    throw RunError("{} has more than the limit of {} calendars. Name those that count.", listing.url.shown(),
                   kMostCalendars);
  std::ranges::sort(found, {}, [](const DavCalendar& calendar) { return calendar.url.path; });
  return found;
}

// The address's own calendars come before those of whoever logs in: a planner's login may be used for everyone's.
std::vector<DavCalendar> calendars_from(HttpClient& client, const Multistatus& described, bool may_ask_for_account) {
  std::vector<DavCalendar> found = calendars_in(described);
  if (!found.empty() || described.resources.empty()) return found;
  const DavResource& self = described.resources.front();
  const auto ask = [&](const std::string& href, int depth) {
    return read_multistatus(client.send(describe(described.url.followed(href), depth)));
  };
  if (self.has("resourcetype", "collection")) found = calendars_in(ask(described.url.text, 1));
  if (!found.empty() || self.has("resourcetype", "calendar")) return found;
  const std::string home = self.text("calendar-home-set");
  const std::string account = self.text("current-user-principal");
  if (!home.empty() && (self.has("resourcetype", "principal") || !may_ask_for_account))
    return calendars_in(ask(home, 1));
  return may_ask_for_account && !account.empty() ? calendars_from(client, ask(account, 0), false) : found;
}

}  // namespace

std::optional<std::vector<DavCalendar>> calendars_behind(HttpClient& client, const std::string& typed) {
  const Url address = Url::parse(typed);
  if (lower_case(typed).starts_with("webcal") || lower_case(address.path).ends_with(".ics") ||
      typed.find('?') != std::string::npos)
    return std::nullopt;
  std::vector<DavCalendar> found;
  const HttpResponse answer = client.send(describe(address, 0));
  if (answer.status == 207) {
    const Multistatus described = read_multistatus(answer);
    const DavResource self = described.resources.empty() ? DavResource() : described.resources.front();
    if (self.status == 404) HttpResponse{address, self.status}.fail();
    if (!self.has("resourcetype", "collection") && !self.has("resourcetype", "principal") && address.path != "/")
      return std::nullopt;
    found = calendars_from(client, described, true);
  }
  if (found.empty() && address.path == "/") {
    const HttpResponse pointed = client.send(describe(address.followed("/.well-known/caldav"), 0));
    if (pointed.status == 207) found = calendars_from(client, read_multistatus(pointed), true);
  }
  if (!found.empty()) return found;
  if (answer.status != 207) return std::nullopt;
  throw RunError("{} has no calendar of events at this address. Make one, or give its own address.", address.shown());
}

}  // namespace almanac
