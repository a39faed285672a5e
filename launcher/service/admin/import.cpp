#include "launcher/service/admin/import.hpp"

#include "common/compile/compile.hpp"
#include "common/formats/ledgers/ledger_json.hpp"
#include "common/support/addresses.hpp"
#include "common/support/lists.hpp"
#include "common/support/result_files.hpp"
#include "common/support/text.hpp"
#include "common/team/unicode.hpp"
#include "launcher/connectors/network/url.hpp"
#include "launcher/service/admin/plan_entities.hpp"
#include "launcher/service/admin/service_keys.hpp"
#include "launcher/service/admin/takeover.hpp"
#include "launcher/service/organisation/secrets.hpp"
#include "launcher/service/organisation/teams.hpp"
#include "launcher/store/folder_store.hpp"
#include "launcher/store/sqlite/credentials.hpp"
#include "launcher/store/sqlite/shelves.hpp"

namespace almanac::service {
namespace {

// What a folder of results says was sent.
struct SentBefore {
  std::optional<Record> record;
  Deliveries deliveries;
  std::vector<Ledger> ledgers;
  std::map<std::string, Told> told;
};

SentBefore read_results(const Path& folder) {
  if (folder.empty()) return {};
  if (!exists(folder / result_files::kSchedule))
    throw InputError("--results: {} has no {}. Give the --out of the plan's sync.", shown(folder),
                     result_files::kSchedule);
  const FolderStore store(folder);
  SentBefore sent{store.record(), store.deliveries(), store.ledgers()};
  if (!sent.record->letterhead)
    throw InputError("--results: the schedule in {} has no dates. Give the --out of the plan's sync.", shown(folder));
  std::vector<Contact> readers = mapped(sent.deliveries.recipients, &Recipient::contact);
  readers.push_back(sent.deliveries.organizer = sent.record->letterhead->organizer);
  for (const Contact& reader : readers) {
    if (!reader.email.empty()) sent.told[lower_case(reader.email)] = store.told(lower_case(reader.email));
  }
  count_problems_as_told(*sent.record, sent.deliveries, sent.told);
  return sent;
}

void give_ids(Snapshot& snapshot, PlanEntities& plan) {
  std::set<std::string> taken;
  for (const auto& [kind, entities] : plan.lists) {
    for (const Entity& entity : entities) taken.insert({folded(entity.id), folded(entity.name())});
  }
  taken.insert("");
  for (auto& [kind, entities] : plan.lists) {
    for (Entity& entity : entities) {
      const bool has_its_own = !entity.id.empty();
      while (!has_its_own && taken.contains(folded(entity.id))) entity.id = snapshot.new_id(kind);
      entity.made = entity.version = has_its_own ? ++snapshot.changes : snapshot.changes;
    }
  }
}

// One who has set the service up before the import keeps their id, and with it their sessions.
void appoint_administrators(const Staff& before, const std::string& email, std::vector<Entity>& people,
                            Amendment& change) {
  const auto with_address = [&](const std::string& address) {
    return std::ranges::find(people, folded(address),
                             [](const Entity& person) { return folded(text_at(person.keys, "email")); });
  };
  for (const EntityPointer& founder : before.entities[EntityKind::person]) {
    auto same = with_address(text_at(founder->keys, "email"));
    if (same == people.end() &&
        is_in(folded(founder->name()), people, [](const Entity& person) { return folded(person.name()); }))
      throw InputError("the plan has another {} than the administrator of that name. Give both the same address.",
                       in_quotes(founder->name()));
    if (same == people.end()) same = people.insert(same, Entity{.keys = founder->keys, .internal = founder->internal});
    if (same->id.empty() && !is_in(founder->id, people, &Entity::id)) same->id = founder->id;
    if (same->id != founder->id) end_all_credentials(change.sql, founder->id);
    same->keys["role"] = "administrator";
  }
  if (email.empty()) return;
  if (!is_email(email))
    throw InputError("--admin: {} is not an address. Write it as ana@example.org.", in_quotes(email));
  auto chosen = with_address(email);
  if (chosen == people.end()) chosen = people.insert(chosen, Entity{.keys = {{"name", email}, {"email", email}}});
  chosen->keys["role"] = "administrator";
}

void allow_the_plans_hosts(PlanEntities& plan) {
  const std::vector<std::string> stated = texts_at(plan.settings.keys, "allowed_hosts");
  std::set<std::string> hosts(stated.begin(), stated.end());
  for (const auto& [kind, entities] : plan.lists) {
    for (const Entity& entity : entities) {
      for (const std::string& address : texts_at(entity.internal, "trusted")) {
        if (is_address(address)) hosts.insert(Url::parse(address).host + ':' + Url::parse(address).port);
      }
    }
  }
  set_texts(plan.settings.keys, "allowed_hosts", {hosts.begin(), hosts.end()});
}

StaffEntities staff_of(const PlanEntities& plan) {
  StaffEntities entities{.holidays = plan.holidays};
  entities.set(EntityKind::settings, plan.settings);
  for (const auto& [kind, list] : plan.lists) {
    if (kind != EntityKind::meeting)
      entities[kind] = mapped(list, [](const Entity& entity) { return std::make_shared<const Entity>(entity); });
  }
  return entities;
}

void write_exact_names(const Staff& staff, PlanEntities& plan) {
  for (auto& [kind, entities] : plan.lists) {
    for (Entity& entity : entities) {
      if (const Entity* office = staff.named(EntityKind::office, text_at(entity.keys, "office")))
        entity.keys["office"] = office->name();
      set_texts(entity.keys, "members", mapped(texts_at(entity.keys, "members"), [&](const std::string& name) {
                  return staff.exact_name(name);
                }));
    }
  }
}

// As the plan's reader does it: an id counts before a title, and a meeting does not name itself.
void link_by_ids(std::vector<Entity>& meetings) {
  std::multimap<std::string, std::string> ids;
  for (const Entity& meeting : meetings) ids.emplace(folded(meeting.id), meeting.id);
  for (const Entity& meeting : meetings) ids.emplace(folded(text_at(meeting.keys, "title")), meeting.id);
  for (Entity& meeting : meetings) {
    const auto id_of = [&](const std::string& name) {
      const auto [first, end] = ids.equal_range(folded(name));
      return std::find_if(first, std::prev(end), [&](const auto& one) { return one.second != meeting.id; })->second;
    };
    for (const char* key : kLinkKeys) set_texts(meeting.keys, key, mapped(texts_at(meeting.keys, key), id_of));
  }
}

// The engine says which meeting of the record each row is. From here on, that goes by the row's id.
void take_record_over(Amendment& change, SentBefore& sent) {
  Snapshot& snapshot = change.next;
  const auto no_busy_time = [](const CalendarQuery& query) {
    return std::vector<std::optional<CalendarContents>>(query.owners.size(), CalendarContents());
  };
  const Instance instance =
      compile(whole_team(snapshot), sent.record, no_busy_time, change.now, {.takes_lapsed_rows = true}).instance;
  std::map<std::string, std::string> ids;  // By UID.
  for (const Meeting& meeting : instance.meetings) ids[meeting.uid] = meeting.marks.key;
  for (Previous::Identity& identity : sent.record->identities) {
    if (ids.contains(identity.uid)) identity.marks.key = ids[identity.uid];
  }
  sent.record->fixed_dates.clear();
  snapshot.record = DividedRecord::of(std::move(*sent.record), std::move(sent.deliveries));
  for (const auto& [uid, id] : ids) {
    const std::shared_ptr<const Dossier> dossier = snapshot.record.dossier(uid);
    if (!dossier || standing_invites(dossier->part.invites).empty()) continue;
    MeetingCase& meeting = snapshot.meetings.at(id);
    meeting.outcome =
        std::make_shared<const Outcome>(Outcome{meeting.row->entity.version, uid, Outcome::State::placed});
  }
  for (const Ledger& ledger : sent.ledgers)
    put(change.sql, Shelf::ledgers, ledger.recipient.contact.name, ledger_to_json(ledger));
  for (const auto& [address, told] : sent.told) put(change.sql, Shelf::told, address, told_to_json(told));
}

void take_plan_over(Amendment& change, PlanEntities& plan, const ImportJob& job) {
  const std::shared_ptr<const Staff> before = change.next.staff;
  if (!change.next.meetings.empty() || before->team.people.size() > 1 || !before->team.rooms.empty())
    throw InputError("{} has an organisation already. Import into a new folder, or add to this one through the API.",
                     shown(job.data));
  if (plan.settings.id.empty()) plan.settings.id = before->settings().id;
  const Json service_keys = read_service_keys(absolute(job.plan).parent_path());
  add_service_keys(service_keys, EntityKind::settings, plan.settings);
  for (auto& [kind, entities] : plan.lists) {
    for (Entity& entity : entities) add_service_keys(service_keys, kind, entity);
  }
  appoint_administrators(*before, job.administrator, plan.lists[EntityKind::person], change);
  give_ids(change.next, plan);
  allow_the_plans_hosts(plan);
  write_exact_names(Staff(staff_of(plan), 0, change.now), plan);
  change.set_staff(staff_of(plan));
  link_by_ids(plan.lists[EntityKind::meeting]);
  for (Entity& meeting : plan.lists[EntityKind::meeting]) {
    write_names(MeetingRow::of(meeting, *change.next.staff)->request, meeting.keys);
    change.set_meeting(std::move(meeting));
  }
  change.next.record = {};
  change.log("imported", EntityKind::settings, plan.settings.id);
}

void tell_of_lacking_passwords(const Staff& staff, const NoticeSink& notice) {
  std::vector<std::string> names;
  for (const EntityPointer& person : staff.entities[EntityKind::person]) {
    if (std::ranges::any_of(texts_at(person->keys, "calendar"), [&](const std::string& address) {
          return !is_trusted(*person, address) && is_address(address) && !Url::parse(address).login.empty();
        }))
      names.push_back(person->name());
  }
  if (!names.empty())
    notice(
        fmt::format("An export holds no password, and --netrc does not serve the addresses that people have entered "
                    "themselves. These must set `calendar_password` again: {}.",
                    joined(names)));
}

}  // namespace

std::string import_plan(const ImportJob& job, const NoticeSink& notice) {
  SentBefore sent = read_results(job.results);
  Clock clock = job.clock.value_or(clock_of_service(job.data).value_or(Clock()));
  // Results of a trial with --now may lie ahead of the clock.
  if (sent.record && sent.record->now > clock.now()) clock.ahead += *sent.record->now - clock.now();
  PlanEntities plan = PlanEntities::read(job.plan, Occasion::of(clock.now(), sent.record), job.network, notice);
  if (sent.record && is_of_another_plan(*sent.record, {plan.team.id, plan.team.name}))
    throw InputError("--results: {} holds the schedule of another plan. Give this plan's, or leave --results out.",
                     shown(job.results));
  const Takeover takeover(job.data);
  Keeper keeper(job.data, clock);
  const bool has_results = sent.record.has_value();
  const std::shared_ptr<const Snapshot> snapshot = keeper.change([&](Amendment& change) {
    take_plan_over(change, plan, job);
    if (has_results) take_record_over(change, sent);
  });
  tell_of_lacking_passwords(*snapshot->staff, notice);
  const Team& team = snapshot->staff->team;
  return fmt::format(
      "Imported {}, {} and {}{}.", counted(team.people.size(), "person", "people"), counted(team.rooms.size(), "room"),
      counted(snapshot->meetings.size(), "meeting"),
      has_results ? ", with what was sent. Stop the plan's `launcher sync`, since the service takes its place" : "");
}

}  // namespace almanac::service
