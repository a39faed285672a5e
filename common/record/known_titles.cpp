#include "common/record/known_titles.hpp"

#include <set>

#include "common/record/invites.hpp"

namespace almanac {
namespace {

using TitlesByReader = std::map<std::string, std::string>;

// By a meeting's present title: what it was called for each person who had it, and is no longer asked to it.
std::map<std::string, TitlesByReader> titles_known_to_the_dropped(const Instance& instance) {
  std::map<std::string, const Meeting*> by_uid;
  for (const Meeting& meeting : instance.meetings) by_uid[meeting.uid] = &meeting;
  std::map<std::string, TitlesByReader> known;
  for (const Invite& invite : instance.previous->invites) {
    if (!by_uid.contains(invite.uid)) continue;
    const Meeting& meeting = *by_uid[invite.uid];
    std::set<std::string> asked;
    for (const Attendee& attendee : meeting.attendees) asked.insert(instance.people[attendee.person].id);
    const auto note = [&](const std::vector<std::string>& names, const std::string& title) {
      for (const std::string& name : names) {
        if (!asked.contains(name) && title != meeting.title) known[meeting.title].try_emplace(name, title);
      }
    };
    note(invite.attendees, invite.title);
    for (const Invite& farewell : farewells_of(invite)) note(farewell.dropped, farewell.title);
  }
  return known;
}

}  // namespace

void keep_to_known_titles(Instance& instance) {
  const auto follows_another = [](const Meeting& meeting) { return !meeting.after.empty(); };
  if (!instance.previous || std::ranges::none_of(instance.meetings, follows_another)) return;
  const std::map<std::string, TitlesByReader> known = titles_known_to_the_dropped(instance);
  for (Meeting& meeting : instance.meetings) {
    for (std::string& title : meeting.after) {
      const auto readers = known.find(title);
      if (readers == known.end()) continue;
      const auto attendee = std::ranges::find_if(meeting.attendees, [&](const Attendee& one) {
        return readers->second.contains(instance.people[one.person].id);
      });
      if (attendee != meeting.attendees.end()) title = readers->second.at(instance.people[attendee->person].id);
    }
  }
}

}  // namespace almanac
