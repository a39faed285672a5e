#include "common/formats/instances/pools_json.hpp"

#include "common/problem/rules/pools.hpp"
#include "common/support/limits.hpp"
#include "common/support/text.hpp"

namespace almanac {

void read_pools(const JsonField& list, const JsonField& attendees, Meeting& meeting) {
  if (list.size() > limits::kPools)
    list.fail(fmt::format("a meeting may choose from up to {} lists. Join some.", limits::kPools));
  std::map<std::string, Attendee*> by_name;
  for (std::size_t position = 0; position < attendees.size(); ++position)
    by_name[attendees.at(position).get("person").name()] = &meeting.attendees[position];
  list.for_each([&](const JsonField& pool) {
    pool.allow_keys({"count", "of"});
    pool.get("of").for_each([&](const JsonField& name) {
      Attendee* member = by_name[name.name()];
      if (member == nullptr)
        name.fail(in_quotes(name.name()) +
                  R"( is not among this meeting's "attendees". Add them there, with their starts.)");
      member->optional = true;
      member->pools |= 1U << meeting.seats.size();
    });
    meeting.seats.push_back(pool.get("count").integer(0, limits::kListItems));
  });
  if (!can_fill_pools(meeting, [](const Attendee&) { return true; }))
    list.fail("these people cannot fill all the seats, since nobody fills two. Add people, or choose fewer.");
}

void write_pools(JsonWriter& json, const Instance& instance, const Meeting& meeting) {
  json.begin_list();
  for (std::size_t pool = 0; pool < meeting.seats.size(); ++pool) {
    json.begin_object().field("count", meeting.seats[pool]).key("of").begin_list();
    for (const Attendee& attendee : meeting.attendees) {
      if ((attendee.pools >> pool & 1U) != 0) json.value(instance.people[attendee.person].id);
    }
    json.end_list().end_object();
  }
  json.end_list();
}

}  // namespace almanac
