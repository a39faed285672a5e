#include "launcher/service/http/messages.hpp"

#include <fmt/format.h>

#include <boost/beast/http/status.hpp>

#include "common/formats/json/json_writer.hpp"
#include "common/support/text.hpp"

namespace almanac::service {

const std::string& HttpCall::header(const std::string& name) const {
  static const std::string none;
  const auto found = headers.find(name);
  return found == headers.end() ? none : found->second;
}

Reply Reply::problem(int status, const std::string& detail, const std::string& errors) {
  JsonWriter json(JsonWriter::Spacing::compact);
  json.begin_object()
      .field("type", "about:blank")
      .field("title", phrase_of_status(status))
      .field("status", status)
      .field("detail", detail);
  if (!errors.empty()) json.key("errors").verbatim(errors);
  Reply reply{status, "application/problem+json", json.end_object().take_line()};
  if (status == 401) reply.headers = {{"WWW-Authenticate", "Bearer"}};
  if (status == 429 || status == 503) reply.headers = {{"Retry-After", "5"}};
  return reply;
}

std::string_view phrase_of_status(int status) {
  const auto phrase = boost::beast::http::obsolete_reason(boost::beast::http::int_to_status(status));
  return {phrase.data(), phrase.size()};
}

std::string percent_decoded(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    unsigned byte = 0;
    const char* digits = text.data() + at + 1;
    const bool is_escaped =
        text[at] == '%' && at + 2 < text.size() && std::from_chars(digits, digits + 2, byte, 16).ptr == digits + 2;
    plain += is_escaped ? static_cast<char>(byte) : text[at];
    if (is_escaped) at += 2;
  }
  return plain;
}

std::string percent_encoded(std::string_view text) {
  std::string encoded;
  for (const unsigned char c : text)
    encoded += std::isalnum(c) != 0 || c == '-' || c == '_' || c == '.' ? std::string(1, static_cast<char>(c))
                                                                        : fmt::format("%{:02X}", c);
  return encoded;
}

std::map<std::string, std::string> parse_form(std::string_view text) {
  std::map<std::string, std::string> fields;
  for (const std::string& field : split(replaced(text, "+", " "), '&')) {
    const std::size_t equals = std::min(field.find('='), field.size());
    if (equals > 0)
      fields[percent_decoded(field.substr(0, equals))] =
          percent_decoded(field.substr(std::min(equals + 1, field.size())));
  }
  return fields;
}

}  // namespace almanac::service
