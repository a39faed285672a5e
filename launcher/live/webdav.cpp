#include "launcher/live/webdav.hpp"

#include "common/formats/xml/xml_reader.hpp"
#include "common/model/limits.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

class MultistatusReader {
 public:
  explicit MultistatusReader(Multistatus& found) : found_(found) {}

  void begin(const XmlTag& tag) {
    open_.emplace_back(tag.name);
    text_.clear();
    is_multistatus = open_.front() == "multistatus";
    if (open_.size() == kResponse && tag.name == "response") resource_ = {};
    if (open_.size() == kProperty + 1)
      properties_.parts.insert(open_[kProperty - 1] + '/' +
                               (tag.name == "comp" ? upper_case(tag.attribute("name")) : open_.back()));
  }

  void text(std::string_view piece) { text_ += piece; }

  void end(std::string_view name) {
    const std::string text(trimmed(std::exchange(text_, {})));
    if (open_.size() >= kProperty && !text.empty()) properties_.texts.try_emplace(open_[kProperty - 1], text);
    if (open_.size() == kResponse + 2 && name == "status") properties_.status = status_in(text);
    if (open_.size() == kResponse + 1) end_part_of_response(name, text);
    if (open_.size() == kResponse && name == "response") found_.resources.push_back(std::move(resource_));
    if (found_.resources.size() > limits::kListItems)
      throw RunError("{} lists over a million events. Name a smaller calendar.", found_.url.shown());
    open_.pop_back();
  }

  bool is_multistatus = false;

 private:
  // Depths: multistatus, response, propstat, prop, and then a property.
  static constexpr std::size_t kResponse = 2;
  static constexpr std::size_t kProperty = 5;

  // "HTTP/1.1 404 Not Found"
  static long status_in(const std::string& line) {
    return parse_number<long>(line.substr(line.find(' ') + 1, 3)).value_or(0);
  }

  void end_part_of_response(std::string_view name, const std::string& text) {
    if (name == "href") resource_.href = text;
    if (name == "status") resource_.status = status_in(text);
    DavResource properties = std::exchange(properties_, {});
    if (properties.status / 100 == 2) {
      resource_.texts.merge(properties.texts);
      resource_.parts.merge(properties.parts);
    } else if (properties.status != 404) {  // That only says that it has no such property.
      resource_.status = properties.status;
    }
  }

  Multistatus& found_;
  std::vector<std::string> open_;
  std::string text_;
  DavResource resource_;
  DavResource properties_;  // Of the propstat in hand.
};

}  // namespace

Multistatus read_multistatus(const HttpResponse& response) {
  if (response.status != 207) response.fail();
  Multistatus found{response.url};
  MultistatusReader reader(found);
  const std::optional<std::string> fault =
      read_xml(response.body, {.begin = [&](const XmlTag& tag) { reader.begin(tag); },
                               .end = [&](std::string_view name) { reader.end(name); },
                               .text = [&](std::string_view piece) { reader.text(piece); }});
  if (fault || !reader.is_multistatus)
    throw RunError("the answer of {} is damaged or cut off: {}. Try again later.", response.url.shown(),
                   fault.value_or("it is no multistatus"));
  return found;
}

HttpRequest dav_request(const std::string& method, const Url& url, int depth, const std::string& root,
                        const std::string& content) {
  return {method,
          url,
          {"Content-Type: application/xml; charset=utf-8", fmt::format("Depth: {}", depth)},
          fmt::format(
              R"(<?xml version="1.0" encoding="utf-8"?><{0} xmlns:d="DAV:" xmlns:c="urn:ietf:params:xml:ns:caldav" )"
              R"(xmlns:s="http://calendarserver.org/ns/">{1}</{0}>)",
              root, content)};
}

std::string xml_text(std::string_view text) {
  return replaced(replaced(replaced(text, "&", "&amp;"), "<", "&lt;"), ">", "&gt;");
}

}  // namespace almanac
