#include "launcher/service/organisation/meeting_row.hpp"

#include "common/formats/plans/plan_parts.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/time/series_text.hpp"
#include "launcher/service/organisation/patch.hpp"
#include "launcher/service/organisation/plan_fields.hpp"

namespace almanac::service {
namespace {

// The reader splits at the strongest separator first, so that must be one which no name holds.
std::string pool_text(const Team::Pool& pool) {
  const std::string all = joined(pool.members, "");
  const char* separator = all.find_first_of(";|") != std::string::npos ? "\n"
                          : all.find(',') != std::string::npos         ? "; "
                                                                       : ", ";
  return fmt::format("{} of {}", pool.seats, joined(pool.members, separator));
}

}  // namespace

MeetingRow::MeetingRow(Entity stated, const Staff& staff, Problems& problems) : entity(std::move(stated)) {
  NameSplitter linked;
  for (const char* key : kLinkKeys)
    std::ranges::for_each(texts_at(entity.keys, key), [&](const std::string& id) { linked.add(id); });
  request = read_meeting(field_of(EntityKind::meeting, entity, "", problems), staff.context, linked);
  request.source = "the meeting " + entity.id;
  rename_people(request, [&](const std::string& name) { return staff.exact_name(name); });
  const auto people_in = [&](const std::vector<std::string>& names) {
    std::set<std::string> found;
    std::set<std::string> groups;
    staff.resolve(names, found, groups);
    return found;
  };
  std::set<std::string> all = people_in(request.attendees);
  all.merge(people_in(request.optional));
  people.assign(all.begin(), all.end());
  std::set<std::string> members;
  for (const Team::Pool& pool : request.pools) members.merge(people_in(pool.members));
  choosable.assign(members.begin(), members.end());
  all.merge(members);
  for (std::string& name : request.takes_any_room ? std::span<std::string>() : request.rooms) {
    if (const Entity* room = staff.named(EntityKind::room, name)) all.insert(name = room->name());
  }
  if (request.takes_any_room || request.takes_a_room_in_each_office) {
    for (const Team::Room& room : staff.team.rooms) all.insert(room.name);
  }
  parties.assign(all.begin(), all.end());
}

RowPointer MeetingRow::of(Entity stated, const Staff& staff) {
  Problems problems;
  MeetingRow row(std::move(stated), staff, problems);
  if (problems.count() > 0) row.request.held_back = "it has a mistake in " + problems.lines().front();
  return std::make_shared<const MeetingRow>(std::move(row));
}

bool MeetingRow::is_private() const { return is_on(entity.keys, "private"); }

std::vector<std::string> MeetingRow::links() const {
  std::vector<std::string> ids = request.after;
  for (const auto* more : {&request.different_from, &request.with_chosen_of})
    ids.insert(ids.end(), more->begin(), more->end());
  return ids;
}

void rename_people(Team::Request& request, const std::function<std::string(const std::string&)>& new_name) {
  const auto rename = [&](std::vector<std::string>& names) {
    std::set<std::string> seen{""};
    names = mapped(names, new_name);
    std::erase_if(names, [&](const std::string& name) { return !seen.insert(name).second; });
  };
  for (std::vector<std::string>* names : {&request.attendees, &request.optional, &request.essential}) rename(*names);
  for (Team::Pool& pool : request.pools) rename(pool.members);
  if (!request.owner.empty()) request.owner = new_name(request.owner);
}

void write_names(const Team::Request& request, Json& keys) {
  set_texts(keys, "attendees", request.attendees);
  set_texts(keys, "optional", request.optional);
  set_texts(keys, "essential", request.essential);
  set_texts(keys, "choose", mapped(request.pools, pool_text));
  set_texts(keys, "needs", request.needs);
  set_texts(keys, "after", request.after);
  set_texts(keys, "different_from", request.different_from);
  set_texts(keys, "with_chosen_of", request.with_chosen_of);
  if (!request.takes_any_room && !request.takes_a_room_in_each_office) set_texts(keys, "rooms", request.rooms);
  request.owner.empty() ? void(keys.erase("owner")) : void(keys["owner"] = request.owner);
}

std::string moment_text(const Moment& moment) {
  if (moment.offset) return utc_text(moment.utc(Zone()));
  return date_text(moment.wall_clock) + (moment.has_time ? ' ' + time_of_day_text(moment.wall_clock) : "");
}

}  // namespace almanac::service
