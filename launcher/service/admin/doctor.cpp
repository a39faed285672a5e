#include "launcher/service/admin/doctor.hpp"

#include "common/explain/mistake_text.hpp"
#include "common/formats/ledgers/ledger_json.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "launcher/connectors/mail/mailer.hpp"
#include "launcher/service/admin/takeover.hpp"
#include "launcher/service/organisation/teams.hpp"
#include "launcher/store/sqlite/outbox.hpp"
#include "launcher/store/sqlite/record_tables.hpp"
#include "launcher/store/sqlite/schema.hpp"
#include "launcher/store/sqlite/shelves.hpp"
#include "launcher/store/told.hpp"

namespace almanac::service {
namespace {

constexpr const char* kRestoreABackup = " Restore a backup.";

void check_files(const Path& data, Diagnosis& found) {
  using std::filesystem::perms;
  constexpr std::uintmax_t kLittleSpace = std::uintmax_t{200} << 20U;
  for (const char* file : {DataFolder::kKey, DataFolder::kDatabase}) {
    if ((status(data / file).permissions() & (perms::group_all | perms::others_all)) != perms::none)
      found.faults.push_back(fmt::format("Other users may read {0}. Run: chmod 600 {0}", shown(data / file)));
  }
  if (const std::uintmax_t left = space(data).available; left < kLittleSpace)
    found.advice.push_back(fmt::format("The disk has only {} MiB free.", left >> 20U));
}

void check_bookings(const Snapshot& snapshot, Diagnosis& found) {
  std::map<std::string, std::multimap<Interval, std::string>> agendas;
  for (const auto& [uid, dossier] : snapshot.record.dossiers()) {
    for (const Invite* invite : standing_invites(dossier->part.invites)) {
      for (const std::string& name :
           invite->time.begins >= snapshot.record.now ? invite->attendees : std::span<const std::string>())
        agendas[name].emplace(invite->time, dossier->meeting);
    }
  }
  for (const auto& [name, agenda] : agendas) {
    const auto clash = std::ranges::adjacent_find(
        agenda, [](const auto& one, const auto& next) { return next.first.begins < one.first.ends; });
    if (clash != agenda.end())
      found.faults.push_back(fmt::format("{} has the meetings {} and {} at once, at {}. Move one.", printable(name),
                                         clash->second, std::next(clash)->second,
                                         utc_text(std::next(clash)->first.begins)));
  }
  for (const auto& [id, meeting] : snapshot.meetings) {
    if (meeting.state() == Outcome::State::placed && !snapshot.record.dossier(meeting.outcome->uid))
      found.faults.push_back(fmt::format("The record lacks the meeting {}.{}", id, kRestoreABackup));
  }
}

void check_staff(const Snapshot& snapshot, const Vault& vault, Seconds now, Diagnosis& found) {
  const Staff& staff = *snapshot.staff;
  for (const FieldError& error : staff.complaints) found.faults.push_back(error.field + ": " + error.message);
  const Team team = whole_team(snapshot);
  for (const Mistake& mistake : validate(team, occasion_for(snapshot, now))) {
    const std::string place =
        mistake.path.list == "meetings" ? "The meeting " + team.meetings[mistake.path.index].id : mistake.path.text();
    found.advice.push_back(place + ": " + text_of(mistake));
  }
  for (const std::vector<EntityPointer>& list : staff.entities.lists) {
    for (const EntityPointer& entity : list) {
      if (!std::ranges::all_of(texts_at(entity->internal, "passwords"),
                               [&](const std::string& sealed) { return vault.open(sealed).has_value(); }))
        found.faults.push_back(fmt::format("A password of {} cannot be decrypted. Have it entered again.", entity->id));
    }
  }
  if (staff.administrators(now).empty())
    found.advice.emplace_back("There is no administrator. The service prints a link for one when it starts.");
  if (!lack_for_mail(team.mail_server, team.organizer).empty())
    found.advice.emplace_back(
        "No mail is sent, so nobody can ask for a link to sign in. Set `mail` and `organizer` in the settings.");
}

void check_deliveries(ReadTransaction& sql, Diagnosis& found) {
  for (auto& [name, text] : all_on(sql, Shelf::ledgers)) parse_ledger({"the ledger of " + name, std::move(text)});
  for (auto& [address, text] : all_on(sql, Shelf::told)) parse_told({"what " + address + " was told", std::move(text)});
  for (const OutboxEntry& entry : whole_outbox(sql)) {
    if (entry.attempts > 0)
      found.advice.push_back(fmt::format("The delivery to {} fails: {}",
                                         entry.name.empty() ? "the organizer" : printable(entry.name),
                                         printable(entry.failure)));
  }
}

}  // namespace

Diagnosis diagnose(const Path& data) {
  if (!exists(data / DataFolder::kDatabase))
    throw InputError("{}: there is no {} in it. Give the --data of a service.", shown(data), DataFolder::kDatabase);
  Diagnosis found;
  try {
    const std::optional<Clock> clock = clock_of_service(data);
    DataFolder folder(data, DataFolder::Use::beside);
    check_files(data, found);
    ReadTransaction sql(folder.database());
    for (const std::string& damage : damage_in(sql))
      found.faults.push_back("The database is damaged: " + printable(damage) + '.' + kRestoreABackup);
    const Seconds now = clock
                            ? clock->now()
                            : parse_utc(get(sql, Shelf::facts, "planned_at").value_or("")).value_or(std::time(nullptr));
    Snapshot snapshot = load_snapshot(sql, now);
    if (!snapshot.staff) throw InputError("There is no organisation yet. Start the service, or import a plan.");
    add_the_past(sql, snapshot.record);
    check_staff(snapshot, folder.vault(), now, found);
    check_bookings(snapshot, found);
    check_deliveries(sql, found);
    found.summary = fmt::format("{} and {}; the service is {}running.",
                                counted(snapshot.staff->team.people.size(), "person", "people"),
                                counted(snapshot.meetings.size(), "meeting"), clock ? "" : "not ");
  } catch (const Json::exception& error) {
    found.faults.push_back(
        fmt::format("The database holds something that cannot be read: {}.{}", error.what(), kRestoreABackup));
  } catch (const std::runtime_error& error) {
    found.faults.emplace_back(error.what());
  }
  return found;
}

}  // namespace almanac::service
