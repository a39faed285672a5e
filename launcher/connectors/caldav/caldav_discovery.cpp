#include "launcher/connectors/caldav/caldav_discovery.hpp"

#include <algorithm>

#include "common/support/errors.hpp"
#include "common/support/text.hpp"
#include "launcher/connectors/caldav/webdav.hpp"

namespace almanac {
namespace {

constexpr std::size_t kMostCalendars = 200;

HttpRequest describe(const Url& url, int depth) {
  return dav_request("PROPFIND", url, depth, "d:propfind",
                     "<d:prop><d:resourcetype/><d:sync-token/><s:getctag/><c:supported-calendar-component-set/>"
                     "<d:current-user-principal/><c:calendar-home-set/><d:displayname/><d:owner/>"
                     "<d:current-user-privilege-set/><c:schedule-calendar-transp/></d:prop>");
}

bool holds_events(const DavResource& resource) {
  const auto takes = [&](const char* component) { return resource.has("supported-calendar-component-set", component); };
  return resource.has("resourcetype", "calendar") && (takes("VEVENT") || (!takes("VTODO") && !takes("VJOURNAL")));
}

Url folder_at(const Url& base, const std::string& href) {
  return base.followed(href + (href.ends_with('/') ? "" : "/"));
}

// An owner is only compared, so one that could not be followed is as good as none.
std::optional<Url> owner_of(const DavResource& resource, const Url& base) try {
  return resource.text("owner").empty() ? std::nullopt : std::optional(folder_at(base, resource.text("owner")));
} catch (const RunError&) {
  return std::nullopt;
}

std::string last_segment(const Url& folder) { return Path(folder.path).parent_path().filename(); }

DavCalendar calendar_of(const DavResource& resource, const Url& base) {
  DavCalendar calendar{folder_at(base, resource.href), resource.text("sync-token") + resource.text("getctag"),
                       resource.text("sync-token"), resource.text("displayname"), owner_of(resource, base)};
  if (calendar.name.empty()) calendar.name = last_segment(calendar.url);
  return calendar;
}

// A server that states no privileges is taken to allow writing.
bool is_read_only(const DavResource& resource) {
  const auto may = [&](const char* privilege) { return resource.has("current-user-privilege-set", privilege); };
  return may("read") && !may("all") && !may("write") && !may("bind");
}

// Whose calendars a listing holds. The login says nothing about that, since it may be a planner's.
std::optional<Url> account_of(const Multistatus& listing, const std::optional<Url>& principal) {
  const Url home = folder_at(listing.url, listing.url.text);
  std::optional<Url> namesake;  // A home's path usually holds the name of its account.
  for (const DavResource& resource : listing.resources) {
    std::optional<Url> owner = owner_of(resource, listing.url);
    if (owner && folder_at(listing.url, resource.href).path == home.path) return owner;
    if (owner && home.path.find('/' + last_segment(*owner) + '/') != std::string::npos) namesake = owner;
  }
  return namesake ? namesake : principal;
}

// A folder that fails in the list may be a calendar, which would then count as free. So it is asked itself.
DavResource confirmed(HttpClient& client, const DavResource& listed, const Url& base) {
  if (listed.status >= 500) HttpResponse{base, listed.status}.fail();
  if (listed.status == 200 || !listed.parts.empty()) return listed;
  const HttpResponse answer = client.send(describe(base.followed(listed.href), 0));
  if (answer.status == 403 || answer.status == 404) return listed;
  const Multistatus described = read_multistatus(answer);
  return described.resources.empty() ? listed : described.resources.front();
}

std::vector<DavCalendar> calendars_within(HttpClient& client, const Url& folder, const std::optional<Url>& principal) {
  const Multistatus listing = read_multistatus(client.send(describe(folder, 1)));
  const std::optional<Url> account = account_of(listing, principal);
  std::vector<DavCalendar> found;
  for (const DavResource& listed : listing.resources) {
    const DavResource resource = confirmed(client, listed, listing.url);
    if (!holds_events(resource)) continue;
    DavCalendar& calendar = found.emplace_back(calendar_of(resource, listing.url));
    calendar.account = account;
    calendar.is_foreign =
        resource.has("resourcetype", "shared") || (account && calendar.owner && calendar.owner->path != account->path);
    calendar.is_transparent = resource.has("schedule-calendar-transp", "transparent");
    calendar.is_read_only = is_read_only(resource);
    if (found.size() > kMostCalendars)
      throw RunError("{} has more than the limit of {} calendars. Name those that count.", listing.url.shown(),
                     kMostCalendars);
  }
  std::ranges::sort(found, {}, [](const DavCalendar& calendar) { return calendar.url.path; });
  return found;
}

// The address's own calendars come before those of whoever logs in: a planner's login may be used for everyone's.
std::vector<DavCalendar> calendars_from(HttpClient& client, const Multistatus& described, bool may_ask_for_account) {
  if (described.resources.empty()) return {};
  const DavResource& self = described.resources.front();
  if (self.status >= 500) HttpResponse{described.url, self.status}.fail();
  if (holds_events(self)) return {calendar_of(self, described.url)};
  const bool is_account = self.has("resourcetype", "principal") || !may_ask_for_account;
  const auto principal = is_account ? std::optional(folder_at(described.url, described.url.text)) : std::nullopt;
  std::vector<DavCalendar> found;
  if (self.has("resourcetype", "collection")) found = calendars_within(client, described.url, principal);
  if (!found.empty() || self.has("resourcetype", "calendar")) return found;
  if (const std::string home = self.text("calendar-home-set"); !home.empty() && is_account)
    return calendars_within(client, described.url.followed(home), principal);
  const std::string login = self.text("current-user-principal");
  if (!may_ask_for_account || login.empty()) return {};
  return calendars_from(client, read_multistatus(client.send(describe(described.url.followed(login), 0))), false);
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
  if (std::ranges::any_of(found, &DavCalendar::counts)) return found;
  if (!found.empty())
    throw Refusal(
        address.shown() +
            " has only calendars of other people, or that are marked as free. Give the address of one that counts.",
        true);
  if (answer.status != 207) return std::nullopt;
  throw Refusal(address.shown() + " has no calendar of events at this address. Make one, or give its own address.",
                true);
}

// Nextcloud tells it on the principal, and Cyrus on the inbox.
std::optional<Url> default_calendar_of(HttpClient& client, const Url& account) {
  Url asked = account;
  for (int step = 0; step < 2; ++step) {
    const HttpResponse answer =
        client.send(dav_request("PROPFIND", asked, 0, "d:propfind",
                                "<d:prop><c:schedule-default-calendar-URL/><c:schedule-inbox-URL/></d:prop>"));
    const Multistatus described = answer.status == 207 ? read_multistatus(answer) : Multistatus();
    if (described.resources.empty()) break;
    const DavResource& self = described.resources.front();
    if (const std::string href = self.text("schedule-default-calendar-URL"); !href.empty())
      return folder_at(asked, href);
    if (self.text("schedule-inbox-URL").empty()) break;
    asked = asked.followed(self.text("schedule-inbox-URL"));
  }
  return std::nullopt;
}

}  // namespace almanac
