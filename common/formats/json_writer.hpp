#pragma once

#include <string>
#include <string_view>

namespace almanac {

// Appends a JSON list. `write` appends one item, and `lead` goes before each: a line break and indent, say.
template <class Items, class Writer>
void append_list(std::string& json, const Items& items, std::string_view lead, Writer&& write) {
  json += '[';
  bool first = true;
  for (const auto& item : items) {
    if (!first) json += ',';
    first = false;
    json += lead;
    write(item);
  }
  json += ']';
}

}  // namespace almanac
