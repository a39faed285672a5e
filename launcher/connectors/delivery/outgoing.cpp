#include "launcher/connectors/delivery/outgoing.hpp"

#include <ctime>

#include "common/record/volumes.hpp"

namespace almanac {
namespace {

// A plan whose dates are all past is scheduled as if they were not, and so it is delivered.
Seconds now_of(const Record& record) {
  const Seconds begins = record.period ? record.period->begins : 0;
  return record.now && *record.now < record.letterhead->ends ? *record.now : begins;
}

}  // namespace

Outgoing::Outgoing(Store& store, Record record)
    : store_(store),
      is_of_a_host_(store.is_of_a_host()),
      record_(std::move(record)),
      now_(now_of(record_)),
      writer_(*record_.letterhead, record_.now.value_or(std::time(nullptr))),
      by_reader_(record_.invites) {
  std::map<std::string, std::map<std::optional<Day>, std::string>> uids_by_series;
  for (const Invite& invite : record_.invites) {
    if (!invite.series) continue;
    const Day period = invite_key(invite).second;
    Parcel::Volume& volume = volumes_.try_emplace(event_uid(invite), Parcel::Volume{period}).first->second;
    volume.first = std::min(volume.first, period);
    if (!invite.cancelled) volume.last_held = std::max(volume.last_held, period);
    uids_by_series[invite.uid][invite.volume] = event_uid(invite);
  }
  for (const auto& [series, uids] : uids_by_series) {
    std::string earlier;
    for (const auto& [first, uid] : uids) volumes_[uid].earlier_uid = std::exchange(earlier, uid);
    volumes_[earlier].is_newest = true;
  }
}

std::vector<Parcel> Outgoing::parcels_for(const std::string& name) const {
  std::map<std::string, std::vector<Invite>> events;
  for (Invite& invite : by_reader_.of(name)) events[event_uid(invite)].push_back(std::move(invite));
  std::vector<Parcel> parcels;
  for (auto& [uid, invites] : events) {
    std::ranges::sort(invites, {}, [](const Invite& invite) { return invite_key(invite).second; });
    parcels.push_back({uid, std::move(invites), volumes_.contains(uid) ? volumes_.at(uid) : Parcel::Volume()});
  }
  std::ranges::stable_sort(parcels, {}, [](const Parcel& parcel) { return parcel.invites.front().time; });
  return parcels;
}

}  // namespace almanac
