#pragma once

#include <fmt/format.h>

#include <concepts>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace almanac {

// Writes JSON text from left to right, with no tree, so that an instance of any size costs only its text. It supplies
// the commas and the escapes; the caller balances the brackets, and gives each key one value.
class JsonWriter {
 public:
  enum class Spacing { readable, compact };  // `{"a": 1, "b": [2,3]}` or `{"a":1,"b":[2,3]}`

  explicit JsonWriter(Spacing spacing = Spacing::readable) : spacing_(spacing) {}

  JsonWriter& begin_object() { return open('{'); }
  JsonWriter& end_object() { return close('}'); }
  JsonWriter& begin_list() { return open('['); }
  JsonWriter& end_list() { return close(']'); }
  JsonWriter& key(std::string_view name);
  // Puts the next key or item on a line of its own.
  JsonWriter& new_line(std::size_t indent);

  // Bytes that are not UTF-8 become U+FFFD.
  JsonWriter& value(std::string_view text);
  JsonWriter& value(const char* text) { return value(std::string_view(text)); }
  JsonWriter& value(bool truth) { return verbatim(truth ? "true" : "false"); }
  JsonWriter& value(std::nullopt_t /*none*/) { return verbatim("null"); }
  JsonWriter& value(double number);
  JsonWriter& value(std::integral auto number) { return verbatim(fmt::format_int(number).c_str()); }
  template <class Value>
  JsonWriter& value(const std::optional<Value>& optional) {
    return optional ? value(*optional) : value(std::nullopt);
  }
  template <class Value>
  JsonWriter& value(const std::vector<Value>& values) {
    return list(values, [this](const Value& item) { value(item); });
  }
  // A value that is JSON already, such as a number with a chosen precision.
  JsonWriter& verbatim(std::string_view json);

  template <class Value>
  JsonWriter& field(std::string_view name, const Value& content) {
    return key(name).value(content);
  }
  template <class Sequence>
  JsonWriter& field_unless_empty(std::string_view name, const Sequence& content) {
    return content.empty() ? *this : field(name, content);
  }

  template <class... Values>
  JsonWriter& tuple(const Values&... values) {
    begin_list();
    (value(values), ...);
    return end_list();
  }

  // `write` writes one item. With an `indent`, each item has a line of its own.
  template <class Items, class Writer>
  JsonWriter& list(const Items& items, Writer&& write, std::optional<std::size_t> indent = std::nullopt) {
    begin_list();
    for (const auto& item : items) {
      indent_ = indent;
      write(item);
    }
    return end_list();
  }

  // The text since the last call. Writing may go on.
  std::string take() { return std::exchange(text_, {}); }
  std::string take_line() { return std::move(take().append("\n")); }

 private:
  JsonWriter& open(char bracket);
  JsonWriter& close(char bracket);
  void separate();

  Spacing spacing_;
  std::string text_;
  bool needs_comma_ = false;
  std::optional<std::size_t> indent_;  // Of the line break that is due.
};

}  // namespace almanac
