#include "launcher/connectors/caldav/caldav_mirror.hpp"

#include <algorithm>

#include "common/support/errors.hpp"
#include "common/support/text.hpp"
#include "launcher/connectors/caldav/webdav.hpp"

namespace almanac {
namespace {

constexpr std::size_t kEventsInOneRequest = 250;
constexpr std::size_t kLargestMirror = std::size_t{256} << 20U;

// Servers spell one href in several ways, so the mirror goes by the decoded path.
class MirrorUpdate {
 public:
  MirrorUpdate(HttpClient& client, const DavCalendar& calendar, Mirror& mirror)
      : client_(client), calendar_(calendar), mirror_(mirror) {
    for (const auto& [href, item] : mirror.items) known_[path_of(href)] = href;
  }

  // An event that is listed but not handed out may just have been deleted, which a new list then shows.
  void run() {
    mirror_.version = calendar_.version;
    if (!list_changes()) list_all();
    if (fetch_stale() == 0) return;
    list_all();
    if (const std::size_t withheld = fetch_stale(); withheld > 0)
      throw RunError("{} lists {} that it does not hand out. Check with whom it is shared, or try again later.",
                     calendar_.url.shown(), counted(withheld, "event"));
  }

 private:
  std::string path_of(const std::string& href) const {
    const Url url = calendar_.url.followed(href);
    if (!url.has_origin_of(calendar_.url))
      throw RunError("{} lists an event on another host, which is not followed.", calendar_.url.shown());
    return url.path;
  }

  bool is_event(const DavResource& resource) const {
    return !resource.href.ends_with('/') && path_of(resource.href) + '/' != calendar_.url.path &&
           !resource.has("resourcetype", "collection");
  }

  void forget(const std::string& path) {
    if (const auto known = known_.extract(path)) mirror_.items.erase(known.mapped());
  }

  void note(const DavResource& resource) {
    const std::string path = path_of(resource.href);
    const std::string etag = resource.text("getetag");
    if (!etag.empty() && known_.contains(path) && mirror_.items[known_[path]].etag == etag) return;
    forget(path);
    stale_[path] = resource.href;
  }

  // RFC 6578. Servers refuse an old token in all kinds of ways, or cut the list short; all events are then listed
  // instead. So they are if the answer would free time, or has no change although the calendar has changed.
  bool list_changes() {
    if (mirror_.sync_token.empty()) return false;
    try {
      const Multistatus changes = read_multistatus(client_.send(dav_request(
          "REPORT", calendar_.url, 0, "d:sync-collection",
          fmt::format("<d:sync-token>{}</d:sync-token><d:sync-level>1</d:sync-level><d:prop><d:getetag/></d:prop>",
                      xml_text(mirror_.sync_token)))));
      if (changes.sync_token.empty() ||
          std::ranges::any_of(changes.resources, [](const DavResource& one) { return one.status != 200; }))
        return false;
      for (const DavResource& resource : changes.resources) {
        if (is_event(resource)) note(resource);
      }
      if (stale_.empty() && mirror_.sync_token != calendar_.sync_token) return false;
      // The answer may be older than the calendar, and the next run must then go on from there.
      if (changes.sync_token != calendar_.sync_token) mirror_.version.clear();
      mirror_.sync_token = changes.sync_token;
      return true;
    } catch (const RunError&) {
      return false;
    }
  }

  void list_all() {
    const Multistatus listing = read_multistatus(client_.send(
        dav_request("PROPFIND", calendar_.url, 1, "d:propfind", "<d:prop><d:resourcetype/><d:getetag/></d:prop>")));
    if (listing.resources.empty()) HttpResponse{calendar_.url, 207}.fail();  // It must list at least itself.
    std::map<std::string, std::string> gone = known_;
    for (const DavResource& resource : listing.resources) {
      if (resource.status != 200 && (resource.status != 404 || !is_event(resource)))
        HttpResponse{calendar_.url, resource.status}.fail();
      if (!is_event(resource)) continue;
      gone.erase(path_of(resource.href));
      note(resource);
    }
    for (const auto& [path, href] : gone) forget(path);
    mirror_.sync_token = calendar_.sync_token;
  }

  // These two return how many events the server did not hand out.
  std::size_t fetch_stale() {
    std::size_t withheld = 0;
    while (!stale_.empty()) withheld += fetch_some();
    return withheld;
  }

  std::size_t fetch_some() {
    std::string content = "<d:prop><d:getetag/><c:calendar-data/></d:prop>";
    std::set<std::string> awaited;
    for (; !stale_.empty() && awaited.size() < kEventsInOneRequest; stale_.erase(stale_.begin())) {
      awaited.insert(stale_.begin()->first);
      content += fmt::format("<d:href>{}</d:href>", xml_text(stale_.begin()->second));
    }
    for (const DavResource& resource :
         read_multistatus(client_.send(dav_request("REPORT", calendar_.url, 1, "c:calendar-multiget", content)))
             .resources) {
      const std::string text = resource.text("calendar-data");
      if (text.empty() || awaited.erase(path_of(resource.href)) == 0) continue;
      known_[path_of(resource.href)] = resource.href;
      mirror_.items[resource.href] = {resource.text("getetag"), text};
      if ((bytes_ += text.size()) > kLargestMirror)
        throw RunError("{} is larger than the limit of {} MiB. Name a smaller calendar.", calendar_.url.shown(),
                       kLargestMirror >> 20U);
    }
    return awaited.size();
  }

  HttpClient& client_;
  const DavCalendar& calendar_;
  Mirror& mirror_;
  std::map<std::string, std::string> known_;  // The mirror's hrefs, by path.
  std::map<std::string, std::string> stale_;  // Likewise those to fetch.
  std::size_t bytes_ = 0;
};

}  // namespace

Mirror mirror_of(HttpClient& client, const Cache& cache, const DavCalendar& calendar) {
  Mirror mirror = cache.read(calendar.url);
  if (!calendar.version.empty() && mirror.version == calendar.version) return mirror;
  MirrorUpdate(client, calendar, mirror).run();
  cache.write(calendar.url, mirror);
  return mirror;
}

}  // namespace almanac
