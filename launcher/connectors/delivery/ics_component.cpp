#include "launcher/connectors/delivery/ics_component.hpp"

#include <algorithm>

#include "common/formats/invitations/ics_lines.hpp"
#include "common/support/limits.hpp"
#include "common/support/text.hpp"

namespace almanac {
IcsComponent IcsComponent::parse(std::string_view text) {
  std::vector<IcsComponent> open;
  ContentLines lines(text);
  while (const ContentLine* line = lines.next()) {
    const std::string value(line->value.value_or(""));
    if (line->name == "begin" && open.size() < limits::kNesting) {
      open.push_back({upper_case(value)});
    } else if (line->name == "begin" || open.empty() || (line->name == "end" && open.size() == 1)) {
      break;
    } else if (line->name == "end") {
      open[open.size() - 2].children.push_back(std::move(open.back()));
      open.pop_back();
    } else {
      open.back().lines.push_back({upper_case(line->name), std::string(line->parameters), value});
    }
  }
  return open.empty() ? IcsComponent() : open.front();
}

const IcsComponent::Line* IcsComponent::find(std::string_view wanted) const {
  const auto found = std::ranges::find(lines, wanted, &Line::name);
  return found == lines.end() ? nullptr : &*found;
}

std::string IcsComponent::plain(std::string_view wanted) const { return ics_unescaped(value(wanted)); }

std::string IcsComponent::text() const {
  std::string ics;
  append_line(ics, "BEGIN:" + name);
  for (const Line& line : lines) append_line(ics, line.name + line.parameters + ':' + line.value);
  for (const IcsComponent& child : children) ics += child.text();
  append_line(ics, "END:" + name);
  return ics;
}

}  // namespace almanac
