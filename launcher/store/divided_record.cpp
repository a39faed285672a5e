#include "launcher/store/divided_record.hpp"

#include <fmt/format.h>

#include "common/support/lists.hpp"

namespace almanac {
namespace {

template <class Described>
void name_by_uid(Described& meeting) {
  meeting.id = id_for(invite_key(meeting));
  if (meeting.series) meeting.series->id = meeting.uid;
}

std::map<std::string, Dossier> take_dossiers(Record& record) {
  std::map<std::string, Dossier> dossiers;
  std::map<std::string, Record::Place*> places;
  for (Record::Place& place : record.places) places[place.id] = &place;
  for (Previous::Identity& identity : std::exchange(record.identities, {})) {
    if (identity.uid.empty()) continue;  // The first release recorded none for a meeting without a place.
    Dossier& dossier = dossiers[identity.uid];
    const auto place = places.extract(identity.id);
    name_by_uid(identity);
    if (place) dossier.part.places.emplace_back(std::move(*place.mapped())).id = identity.id;
    dossier.meeting = identity.marks.key;
    dossier.part.identities.push_back(std::move(identity));
  }
  record.places = std::vector<Record::Place>();
  for (Invite& invite : std::exchange(record.invites, {})) {
    name_by_uid(invite);
    std::ranges::for_each(invite.farewells, name_by_uid<Invite>);
    dossiers[invite.uid].part.invites.push_back(std::move(invite));
  }
  for (Decline& decline : std::exchange(record.declines, {}))
    dossiers[decline.uid].part.declines.push_back(std::move(decline));
  for (Note& note : std::exchange(record.notes, {}))
    (dossiers.contains(note.uid) ? dossiers[note.uid].part : record).notes.push_back(std::move(note));
  for (auto& [uid, dossier] : dossiers) std::ranges::sort(dossier.part.invites, {}, &Invite::id);
  return dossiers;
}

}  // namespace

std::string id_for(const InviteKey& key) {
  return key.second == 0 ? key.first : key.first + ' ' + date_text(key.second * kDay);
}

void append(Record& record, const Record& part) {
  const auto add = [&](auto list) {
    (record.*list).insert((record.*list).end(), (part.*list).begin(), (part.*list).end());
  };
  add(&Record::places);
  add(&Record::identities);
  add(&Record::invites);
  add(&Record::declines);
  add(&Record::notes);
}

std::set<std::string> Dossier::readers() const {
  std::set<std::string> names;
  for (const Invite& invite : part.invites) {
    names.insert(invite.all_named().begin(), invite.all_named().end());
    names.insert(invite.dropped.begin(), invite.dropped.end());
  }
  return names;
}

bool Dossier::reads_like(const Dossier& other) const {
  const auto are_alike = [](Invite one, const Invite& another) {
    std::tie(one.seen_by, one.mirrored_by) = std::tie(another.seen_by, another.mirrored_by);
    return one == another;
  };
  return std::ranges::equal(part.invites, other.part.invites, are_alike) &&
         std::tie(part.notes, is_open, open_series) == std::tie(other.part.notes, other.is_open, other.open_series);
}

// Of a series, a re-plan needs where each volume began, the occurrence before the plan's first, and whose turn it was.
void Dossier::forget_before(Seconds time) {
  const auto is_old = [&](const Invite& invite) { return invite.time.ends < time; };
  if (part.identities.empty() && std::ranges::all_of(part.invites, is_old)) return part.invites.clear();
  std::set<std::optional<Day>> volumes;
  std::set<std::string> needed;
  std::string last_held;
  for (const Invite& invite : part.invites) {
    if (volumes.insert(invite.volume).second || !invite.chosen.empty()) needed.insert(invite.id);
    if (is_old(invite) && !invite.cancelled) last_held = invite.id;
  }
  for (const Previous::Identity& identity : part.identities) needed.insert(identity.id);
  std::erase_if(part.invites,
                [&](const Invite& one) { return is_old(one) && one.id != last_held && !needed.contains(one.id); });
  part.invites.shrink_to_fit();
}

DividedRecord DividedRecord::of(Record record, Deliveries deliveries) {
  std::map<std::string, Dossier> dossiers = take_dossiers(record);
  for (const std::string& uid : std::exchange(deliveries.open_uids, {})) dossiers[uid].is_open = true;
  for (Recipient& recipient : deliveries.recipients) {
    for (auto& [uid, series] : std::exchange(recipient.open_series, {}))
      dossiers[uid].open_series[recipient.contact.name] = std::move(series);
  }
  DividedRecord divided;
  divided.revision = std::exchange(record.revision, 0);
  divided.now = std::exchange(record.now, std::nullopt);
  divided.head = std::make_shared<const Record>(std::move(record));
  divided.deliveries = std::make_shared<const Deliveries>(std::move(deliveries));
  for (auto& [uid, dossier] : dossiers) divided.set(uid, std::make_shared<const Dossier>(std::move(dossier)));
  return divided;
}

std::optional<Record> DividedRecord::whole_record() const {
  if (!head) return std::nullopt;
  Record record = *head;
  std::tie(record.revision, record.now) = std::tie(revision, now);
  for (const auto& [uid, one] : dossiers_) append(record, one->part);
  return record;
}

Deliveries DividedRecord::whole_deliveries() const {
  Deliveries all = deliveries ? *deliveries : Deliveries();
  std::map<std::string, Recipient*> by_name;
  for (Recipient& recipient : all.recipients) by_name[recipient.contact.name] = &recipient;
  for (const auto& [uid, one] : dossiers_) {
    if (one->is_open) all.open_uids.insert(uid);
    for (const auto& [name, series] : one->open_series) {
      if (by_name.contains(name)) by_name[name]->open_series[uid] = series;
    }
  }
  return all;
}

std::shared_ptr<const Dossier> DividedRecord::dossier(const std::string& uid) const {
  const auto found = dossiers_.find(uid);
  return found == dossiers_.end() ? nullptr : found->second;
}

void DividedRecord::set(const std::string& uid, std::shared_ptr<const Dossier> next) {
  const std::shared_ptr<const Dossier> old = dossier(uid);
  const std::set<std::string> were = old ? old->readers() : std::set<std::string>();
  const std::set<std::string> are = next ? next->readers() : std::set<std::string>();
  std::vector<std::string> changed;
  std::ranges::set_symmetric_difference(were, are, std::back_inserter(changed));
  for (const std::string& name : changed) {
    std::set<std::string> uids = uids_of(name);
    if (uids.erase(uid) == 0) uids.insert(uid);
    uids_by_reader_.erase(name);
    if (!uids.empty()) uids_by_reader_[name] = std::make_shared<const std::set<std::string>>(std::move(uids));
  }
  next ? void(dossiers_[uid] = std::move(next)) : void(dossiers_.erase(uid));
}

const std::set<std::string>& DividedRecord::uids_of(const std::string& reader) const {
  static const std::set<std::string> none;
  const auto found = uids_by_reader_.find(reader);
  return found == uids_by_reader_.end() ? none : *found->second;
}

}  // namespace almanac
