#include "launcher/connectors/feed/feed_connector.hpp"

#include "common/support/text.hpp"

namespace almanac {
namespace {

SourceText fetch_feed(HttpClient& client, const Cache& cache, const Url& url) {
  Mirror mirror = cache.read(url);
  HttpRequest request{.url = url, .headers = {"Accept: text/calendar, */*"}};
  if (!mirror.version.empty()) request.headers.push_back(mirror.version);
  const HttpResponse response = client.send(request);
  if (response.status == 304 && !mirror.version.empty()) return {url.shown(), mirror.items[""].text};
  if (response.status != 200 || response.is_web_page()) response.fail();
  SourceText source = narrowed_source(url.shown(), response.body);
  if (upper_case(source.text).find("END:VCALENDAR") == std::string::npos)
    throw RunError("the answer of {} is no whole calendar. Give the address of an .ics file or a CalDAV calendar.",
                   url.shown());
  const std::string condition =
      !response.etag.empty() ? "If-None-Match: " + response.etag : "If-Modified-Since: " + response.last_modified;
  if (!condition.ends_with(' ')) cache.write(url, {.version = condition, .items = {{"", {.text = source.text}}}});
  return source;
}

class FeedConnector final : public Connector {
  std::optional<Fetched> read(const std::string& address, HttpClient& client, const Cache& cache) const override {
    return Fetched{{fetch_feed(client, cache, Url::parse(address))}};
  }
};

}  // namespace

std::unique_ptr<Connector> feed_connector() { return std::make_unique<FeedConnector>(); }

}  // namespace almanac
