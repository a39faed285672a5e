#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "common/support/source_text.hpp"

namespace almanac {

// A JSON value that remembers where it stood, which nlohmann's own tree does not.
struct JsonNode {
  enum class Kind : std::uint8_t { null, boolean, number, string, array, object };

  Kind kind = Kind::null;
  std::uint32_t offset = 0;  // Of its last character; of the opening bracket for arrays and objects.
  double number = 0;         // Also 0 or 1 for a boolean.
  std::string text;          // A string, or the digits of a whole number too large for `number`.
  std::string key;           // Its name within an object.
  std::vector<JsonNode> children;
};

// Takes the items of one top-level list as they are read, so that a large file is never a tree as a whole.
struct JsonStream {
  std::string_view key;
  std::function<void(const JsonNode& item, std::size_t position)> take;
};

// Refuses a repeated key, deep nesting and overlong lists. `on_member` sees each top-level value as it ends.
JsonNode parse_json(const SourceText& source, const JsonStream& stream = {},
                    const std::function<void(const JsonNode&)>& on_member = {});

}  // namespace almanac
