#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace almanac {

// An element's start tag. Names are without their namespace prefixes.
struct XmlTag {
  // Empty if it has none.
  std::string_view attribute(std::string_view wanted) const;

  std::string_view name;
  const char** attributes = nullptr;  // Names and values in turn, and then null.
};

struct XmlHandlers {
  std::function<void(const XmlTag&)> begin = [](const XmlTag&) {};
  std::function<void(std::string_view name)> end = [](std::string_view) {};
  std::function<void(std::string_view piece)> text = [](std::string_view) {};
};

// Streams a document through expat. One with a DOCTYPE is refused, so no entity is ever expanded or fetched. Returns
// what is wrong with it, if anything. What a handler throws is passed on.
[[nodiscard]] std::optional<std::string> read_xml(std::string_view document, const XmlHandlers& handlers);

}  // namespace almanac
