#include "common/formats/instances/panels_json.hpp"

#include <fmt/format.h>

#include <vector>

#include "common/problem/panels.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

template <class Key>
Key look_up(const JsonField& name, const NameIndex<Key>& index, const char* kind) {
  const std::optional<Key> key = index.find(name.name());
  if (!key) name.fail(fmt::format("there is no {} {}. Give the id of one.", kind, in_quotes(name.name())));
  return *key;
}

template <class Key>
std::vector<Key> look_up_all(const std::optional<JsonField>& list, const NameIndex<Key>& index, const char* kind) {
  std::vector<Key> keys;
  if (list) list->for_each([&](const JsonField& name) { keys.push_back(look_up(name, index, kind)); });
  return keys;
}

}  // namespace

void read_panels(const JsonField& list, const NameIndex<MeetingId>& meetings, const NameIndex<PersonId>& people,
                 Instance& instance) {
  list.for_each([&](const JsonField& item) {
    item.allow_keys({"meeting", "different_from", "with_chosen_of", "chosen_earlier"});
    const MeetingId id = look_up(item.get("meeting"), meetings, "meeting");
    Meeting& meeting = instance.meetings[id];
    meeting.different_from = look_up_all(item.find("different_from"), meetings, "meeting");
    meeting.with_chosen_of = {look_up_all(item.find("with_chosen_of"), meetings, "meeting"),
                              look_up_all(item.find("chosen_earlier"), people, "person")};
    if (is_in(id, meeting.different_from) || is_in(id, meeting.with_chosen_of.meetings))
      item.fail("this meeting names itself. Take that out.");
    if (meeting.with_chosen_of.empty()) return;
    const auto is_in_the_last_too = [&](const Attendee& one) { return one.pools >> pool_of_the_chosen(meeting) != 1; };
    if (meeting.seats.size() < kPoolsForTheChosen || meeting.seats.back() != 0 ||
        !std::ranges::all_of(meeting.attendees, is_in_the_last_too))
      item.fail(
          R"(its "choose" must end with two lists of all who could be chosen for those meetings, the last with a "count" of 0. Add them.)");
  });
}

void write_panels(JsonWriter& json, const Instance& instance) {
  std::vector<const Meeting*> meetings;
  for (const Meeting& meeting : instance.meetings) {
    if (!meeting.different_from.empty() || !meeting.with_chosen_of.empty()) meetings.push_back(&meeting);
  }
  const auto id_of = [&](MeetingId id) { return instance.meetings[id].id; };
  const auto write = [&](const Meeting* meeting) {
    json.begin_object()
        .field("meeting", meeting->id)
        .field_unless_empty("different_from", mapped(meeting->different_from, id_of));
    json.field_unless_empty("with_chosen_of", mapped(meeting->with_chosen_of.meetings, id_of));
    json.field_unless_empty("chosen_earlier", mapped(meeting->with_chosen_of.earlier,
                                                     [&](PersonId id) { return instance.people[id].id; }))
        .end_object();
  };
  if (!meetings.empty()) json.new_line(1).key("panels").list(meetings, write, 2);
}

}  // namespace almanac
