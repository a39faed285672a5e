#include "launcher/service/work/lost_copies.hpp"

#include "common/record/uids.hpp"
#include "common/support/lists.hpp"
#include "launcher/store/sqlite/shelves.hpp"

namespace almanac::service {
namespace {

// 0 if there is nothing to look for.
std::int64_t first_lost_id(Keeper& keeper) {
  std::pair<std::int64_t, Seconds> known;
  {
    ReadTransaction sql(keeper.database());
    known = {get_number(sql, "first_lost_id"), get_number(sql, "seeks_lost_copies_until")};
  }
  if (known.first > 0 && known.second == 0)
    keeper.change([](Amendment& change) { put_number(change.sql, "seeks_lost_copies_until", change.now + 7 * kDay); });
  return known.second == 0 || keeper.now() < known.second ? known.first : 0;
}

// By UID: whose calendars show it although the record has sent them nothing, and until when.
using Sighted = std::map<std::string, std::pair<std::set<std::string>, Interval>>;

Sighted unaccounted_copies(const Snapshot& snapshot, const Readings& readings, Seconds now) {
  Sighted copies;
  for (const Recipient& reader : snapshot.record.deliveries->recipients) {
    const Entity* owner = snapshot.staff->person_or_room(reader.contact.name);
    if (reader.way != Delivery::caldav || owner == nullptr || !readings.contains(owner->id)) continue;
    for (const auto& [uid, time] : readings.at(owner->id)->contents.shown) {
      if (time.begins <= now || snapshot.record.uids_of(reader.contact.name).contains(uid)) continue;
      copies[uid].first.insert(reader.contact.name);
      copies[uid].second = std::max(copies[uid].second, time);
    }
  }
  return copies;
}

}  // namespace

void note_that_copies_may_be_lost(WriteTransaction& sql, std::int64_t first_id) {
  put_number(sql, "first_lost_id", first_id);
  put_number(sql, "seeks_lost_copies_until", 0);
}

void add_lost_copies(Keeper& keeper, const Snapshot& snapshot, const Readings& readings, Record& record) {
  const std::int64_t first = first_lost_id(keeper);
  const Seconds now = keeper.now();
  Sighted copies = first == 0 ? Sighted() : unaccounted_copies(snapshot, readings, now);
  for (Invite& invite : record.invites) {
    if (!copies.contains(invite.uid) || invite.time.begins <= now) continue;
    for (std::vector<std::string>* names : {&invite.attendees, &invite.named}) {
      if (!names->empty())
        names->insert(names->begin(), copies[invite.uid].first.begin(), copies[invite.uid].first.end());
    }
  }
  std::erase_if(copies, [&](const auto& copy) { return is_in(copy.first, record.invites, &Invite::uid); });
  for (std::int64_t number = first; !copies.empty() && number < first + kIdsPassedOver; ++number) {
    const auto copy = copies.extract(uid_for_row(snapshot.staff->team.id, fmt::format("m{}", number)));
    if (!copy) continue;
    const auto& [readers, time] = copy.mapped();
    record.invites.push_back({.id = copy.key(),
                              .uid = copy.key(),
                              .title = "A meeting that a restore has undone",
                              .time = time,
                              .attendees = {readers.begin(), readers.end()}});
  }
}

}  // namespace almanac::service
