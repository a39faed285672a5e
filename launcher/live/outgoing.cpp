#include "launcher/live/outgoing.hpp"

#include <ctime>

#include "common/compile/clock_changes.hpp"
#include "common/formats/instances/instance_json.hpp"
#include "common/formats/schedules/record_json.hpp"
#include "common/record/volumes.hpp"
#include "common/support/errors.hpp"
#include "common/support/file_names.hpp"
#include "common/support/limits.hpp"
#include "common/support/result_files.hpp"

namespace almanac {
namespace {

Instance instance_in(const Path& results) {
  const bool is_of_a_host = exists(results / result_files::kHostInstance);
  return read_instance(results / (is_of_a_host ? result_files::kHostInstance : result_files::kInstance));
}

// A host's instance has only its own people, but its bundle names all whom they meet.
void add_contacts_of_bundle(const Path& results, std::vector<Contact>& people) {
  const Path file = canonical(results).parent_path() / "agents.json";
  if (!exists(results / result_files::kHostInstance) || !exists(file)) return;
  const SourceText source = read_source(file, limits::kFileBytes);
  const JsonNode tree = parse_json(source);
  const JsonField root(source, tree);
  if (const auto contacts = root.find("contacts")) {
    contacts->for_each([&](const JsonField& contact) {
      const auto email = contact.find("email");
      if (!contact.find("capacity")) people.push_back({contact.get("name").string(), email ? email->string() : ""});
    });
  }
}

// The first two releases recorded no letterhead, but the instance beside their schedule has the same facts.
Letterhead letterhead_beside(const Path& results, const Previous& record) {
  Instance instance = instance_in(results);
  if (!instance.calendar.dates)
    throw InputError("{}: this schedule has no dates, so there is nothing to deliver. Give the --out of a plan's run.",
                     shown(results));
  instance.previous = record;
  set_clock_changes(instance);
  std::vector<Contact> people;
  for (const Person& person : instance.people) people.push_back({person.id, person.email});
  add_contacts_of_bundle(results, people);
  return letterhead_of(instance.calendar, instance.plan, people);
}

Previous record_in(const Path& results, bool is_of_a_host) {
  const Path file = results / (is_of_a_host ? result_files::kHostSchedule : result_files::kSchedule);
  Previous record = previous_on(Calendar(), parse_record(read_source(file, limits::kFileBytes)));
  if (!record.letterhead) record.letterhead = letterhead_beside(results, record);
  return record;
}

// A plan whose dates are all past is scheduled as if they were not, and so it is delivered.
Seconds now_of(const Previous& record) {
  const Seconds begins = record.period ? record.period->begins : 0;
  return record.now && *record.now < record.letterhead->ends ? *record.now : begins;
}

}  // namespace

Outgoing::Outgoing(const Path& results)
    : results_(results),
      is_of_a_host_(exists(results / result_files::kHostInstance)),
      record_(record_in(results, is_of_a_host_)),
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

bool Outgoing::has_agenda_of(const std::string& name) const {
  return exists(results_ / result_files::kAgendas / (file_name_for(name) + ".ics"));
}

std::string Outgoing::zone_of(const std::string& name) const {
  const Instance instance = instance_in(results_);
  const auto person = std::ranges::find(instance.people, name, &Person::id);
  return person == instance.people.end() || person->zone.empty() ? writer_.letterhead().zone : person->zone;
}

}  // namespace almanac
