#include "common/formats/json/json_writer.hpp"

#include <fmt/compile.h>

#include <nlohmann/json.hpp>

#include <algorithm>
#include <cmath>

namespace almanac {

JsonWriter& JsonWriter::key(std::string_view name) {
  const bool readable = spacing_ == Spacing::readable;
  if (readable && needs_comma_ && !indent_) {
    text_ += ", ";
    needs_comma_ = false;
  }
  value(name);
  text_ += readable ? ": " : ":";
  needs_comma_ = false;
  return *this;
}

JsonWriter& JsonWriter::new_line(std::size_t indent) {
  indent_ = indent;
  return *this;
}

JsonWriter& JsonWriter::value(std::string_view text) {
  const auto is_plain = [](unsigned char c) { return c >= 0x20 && c < 0x80 && c != '"' && c != '\\'; };
  if (!std::ranges::all_of(text, is_plain))
    return verbatim(nlohmann::json(text).dump(-1, ' ', false, nlohmann::json::error_handler_t::replace));
  verbatim("\"");
  text_.append(text).push_back('"');
  return *this;
}

JsonWriter& JsonWriter::value(double number) {
  return std::isfinite(number) ? verbatim(fmt::format(FMT_COMPILE("{}"), number)) : value(std::nullopt);
}

JsonWriter& JsonWriter::verbatim(std::string_view json) {
  separate();
  text_ += json;
  needs_comma_ = true;
  return *this;
}

JsonWriter& JsonWriter::open(char bracket) {
  separate();
  text_ += bracket;
  needs_comma_ = false;
  return *this;
}

JsonWriter& JsonWriter::close(char bracket) {
  text_ += bracket;
  needs_comma_ = true;
  return *this;
}

void JsonWriter::separate() {
  if (needs_comma_) text_ += ',';
  if (const auto indent = std::exchange(indent_, std::nullopt)) text_.append("\n").append(*indent, ' ');
}

}  // namespace almanac
