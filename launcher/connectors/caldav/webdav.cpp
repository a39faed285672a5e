#include "launcher/connectors/caldav/webdav.hpp"

#include "common/formats/xml/xml_reader.hpp"
#include "common/support/errors.hpp"
#include "common/support/limits.hpp"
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
    // A privilege is wrapped in an element of its own.
    if (open_.size() == kProperty + (open_.size() > kProperty && open_[kProperty] == "privilege" ? 2 : 1))
      properties_.parts.insert(open_[kProperty - 1] + '/' +
                               (tag.name == "comp" ? upper_case(tag.attribute("name")) : open_.back()));
  }

  void text(std::string_view piece) { text_ += piece; }

  void end(std::string_view name) {
    const std::string text(trimmed(std::exchange(text_, {})));
    if (open_.size() >= kProperty && !text.empty()) properties_.texts.try_emplace(open_[kProperty - 1], text);
    if (open_.size() == kResponse + 2 && name == "status") properties_.status = status_in(text);
    if (open_.size() == kResponse && name == "sync-token") found_.sync_token = text;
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
    } else if (properties.status != 404 && properties.status != 501) {  // Those only say that it has no such property.
      resource_.status = properties.status;
    }
  }

  Multistatus& found_;
  std::vector<std::string> open_;
  std::string text_;
  DavResource resource_;
  DavResource properties_;  // Of the propstat in hand.
};

// The length of a reference such as &#11; to a character that XML forbids, if the text begins with one; else 0.
std::size_t forbidden_reference_at(std::string_view text) {
  const std::size_t end = text.substr(0, 12).find(';');
  if (!text.starts_with("&#") || end == std::string_view::npos || end < 3) return 0;
  const bool is_hexadecimal = text[2] == 'x';
  unsigned code = ' ';
  std::from_chars(&text[is_hexadecimal ? 3 : 2], &text[end], code, is_hexadecimal ? 16 : 10);
  const bool is_forbidden = (code < ' ' && code != '\t' && code != '\n' && code != '\r') ||
                            (code >= 0xD800 && code <= 0xDFFF) || code == 0xFFFE || code == 0xFFFF;
  return is_forbidden ? end + 1 : 0;
}

// Servers pass on whatever bytes an event's text has. Those that XML cannot hold become spaces.
std::string without_forbidden_characters(std::string xml) {
  for (std::size_t at = 0; const auto bad = find_invalid_utf8(std::string_view(xml).substr(at));) xml[at += *bad] = ' ';
  for (std::size_t at = 0; at < xml.size(); ++at) {
    const std::string_view rest = std::string_view(xml).substr(at);
    std::size_t length = forbidden_reference_at(rest);
    if (static_cast<unsigned char>(xml[at]) < ' ' && !trimmed(rest.substr(0, 1)).empty()) length = 1;
    if (rest.starts_with("\xEF\xBF\xBE") || rest.starts_with("\xEF\xBF\xBF")) length = 3;
    std::fill_n(&xml[at], length, ' ');
  }
  return xml;
}

// Returns what is wrong with it, if anything.
std::optional<std::string> read_into(Multistatus& found, std::string_view xml) {
  found = {found.url};
  MultistatusReader reader(found);
  const std::optional<std::string> fault = read_xml(xml, {.begin = [&](const XmlTag& tag) { reader.begin(tag); },
                                                          .end = [&](std::string_view name) { reader.end(name); },
                                                          .text = [&](std::string_view piece) { reader.text(piece); }});
  return fault || reader.is_multistatus ? fault : "it is no multistatus";
}

}  // namespace

Multistatus read_multistatus(const HttpResponse& response) {
  if (response.status != 207) response.fail();
  Multistatus found{response.url};
  std::optional<std::string> fault = read_into(found, response.body);
  if (fault) fault = read_into(found, without_forbidden_characters(response.body));
  if (fault)
    throw RunError("the answer of {} is damaged or cut off: {}. Try again later.", response.url.shown(), *fault);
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
