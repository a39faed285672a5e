#include "launcher/connectors/delivery/event_digest.hpp"

#include "common/support/random.hpp"

namespace almanac {

std::string digest_of_events(const IcsComponent& calendar, bool with_people) {
  std::string text;
  for (IcsComponent event : calendar.children) {
    std::erase_if(event.lines, [&](const IcsComponent::Line& line) {
      return line.name == "DTSTAMP" || (!with_people && (line.name == "ATTENDEE" || line.name == "SEQUENCE"));
    });
    for (IcsComponent::Line& line : event.lines) {
      // Its first paragraph names the people.
      if (!with_people && line.name == "DESCRIPTION" && line.value.starts_with("With "))
        line.value.erase(0, line.value.find(R"(\n\n)"));
    }
    std::erase_if(event.lines, [](const IcsComponent::Line& line) { return line.value.empty(); });
    if (event.name == "VEVENT") text += event.text();
  }
  return digest_of(text);
}

}  // namespace almanac
