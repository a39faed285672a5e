#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "launcher/connectors/network/http_client.hpp"

namespace almanac {

// One resource of a multistatus answer (RFC 4918), with the properties that were found.
struct DavResource {
  std::string text(const std::string& property) const { return texts.contains(property) ? texts.at(property) : ""; }
  bool has(const std::string& property, const std::string& part) const { return parts.contains(property + '/' + part); }

  std::string href;
  long status = 200;  // Of the resource itself; or, if no property was found, of those that failed.
  std::map<std::string, std::string> texts;  // By property: its text, or that of its first href.
  std::set<std::string>
      parts;  // "resourcetype/calendar"; and, of a component, "supported-calendar-component-set/VEVENT".
};

struct Multistatus {
  Url url;  // That gave it.
  std::vector<DavResource> resources;
  std::string sync_token;  // In the answer to a sync-collection.
};

// Throws RunError if the answer is no sound multistatus.
Multistatus read_multistatus(const HttpResponse& response);

// `content` is the inside of the root element, in which the prefixes are d for WebDAV, c for CalDAV and s for
// CalendarServer.
HttpRequest dav_request(const std::string& method, const Url& url, int depth, const std::string& root,
                        const std::string& content);

std::string xml_text(std::string_view text);

}  // namespace almanac
