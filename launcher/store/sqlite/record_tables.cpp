#include "launcher/store/sqlite/record_tables.hpp"

#include "common/formats/schedules/record_json.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "launcher/store/sqlite/outbox.hpp"
#include "launcher/store/sqlite/shelves.hpp"

namespace almanac {
namespace {

constexpr int kDossierVersion = 1;

// A dossier's two halves are stored in the formats of a schedule and of deliveries.
std::string dossier_to_json(const std::string& uid, const Dossier& dossier) {
  Deliveries open;
  if (dossier.is_open) open.open_uids = {uid};
  for (const auto& [name, series] : dossier.open_series)
    open.recipients.push_back({.contact = {name}, .open_series = {{uid, series}}});
  JsonWriter json;
  json.begin_object()
      .field("version", kDossierVersion)
      .field("meeting", dossier.meeting)
      .key("record")
      .verbatim(record_to_json(dossier.part));
  return json.key("deliveries").verbatim(open.to_json()).end_object().take();
}

std::shared_ptr<const Dossier> parse_dossier(const std::string& uid, std::string text) {
  const JsonFile json(SourceText{"the dossier " + uid, std::move(text)}, kDossierVersion);
  const Deliveries open = Deliveries::read(json.root.get("deliveries"));
  Dossier dossier{json.root.get("meeting").string(), read_record_from(json.root.get("record")),
                  !open.open_uids.empty()};
  for (const Recipient& reader : open.recipients) dossier.open_series[reader.contact.name] = reader.open_series.at(uid);
  return std::make_shared<const Dossier>(std::move(dossier));
}

template <class Value>
std::string json_by(void (*write)(JsonWriter&, const Value&), const Value& value) {
  JsonWriter json(JsonWriter::Spacing::compact);
  write(json, value);
  return json.take();
}

template <class Value>
Value parsed_by(Value (*read)(const JsonField&), std::string text) {
  const SourceText source{"the database", std::move(text)};
  return read({source, parse_json(source)});
}

// `recipients` are rows whose first column is one.
DividedRecord load_head(ReadTransaction& sql, const std::vector<SqlRow>& recipients) {
  DividedRecord record;
  std::optional<std::string> head = get(sql, Shelf::facts, "record");
  if (!head) return record;
  record.head = std::make_shared<const Record>(parse_record({"the record", std::move(*head)}));
  Deliveries deliveries = Deliveries::parse({"the deliveries", get(sql, Shelf::facts, "deliveries").value_or("")});
  for (const SqlRow& row : recipients) deliveries.recipients.push_back(parsed_by(read_recipient, row[0]));
  record.deliveries = std::make_shared<const Deliveries>(std::move(deliveries));
  record.revision = static_cast<int>(get_number(sql, "revision"));
  record.now = parse_utc(get(sql, Shelf::facts, "planned_at").value_or(""));
  return record;
}

void save_deliveries(WriteTransaction& sql, Deliveries deliveries) {
  sql.run("DELETE FROM recipients");
  std::int64_t position = 0;
  for (const Recipient& one : std::exchange(deliveries.recipients, {})) {
    const bool is_reached = one.way != Delivery::file || (!deliveries.mail_server.empty() && one.gets_bulletins());
    sql.run("INSERT INTO recipients VALUES(?, ?, ?, ?, ?)",
            {one.contact.name, ++position, lower_case(one.contact.email), std::int64_t{is_reached},
             json_by(write_recipient, one)});
  }
  put(sql, Shelf::facts, "deliveries", deliveries.to_json());
  put(sql, Shelf::facts, "organizer", lower_case(deliveries.organizer.email));
}

void save_past(WriteTransaction& sql, const std::string& meeting, const Invite& invite) {
  sql.run("INSERT OR REPLACE INTO past VALUES(?, ?, ?, ?, ?)",
          {invite.uid, std::int64_t{invite_key(invite).second}, meeting, invite.time.begins,
           json_by(write_invite, invite)});
}

// A dossier that is not there is passed as an empty one.
void save_dossier(WriteTransaction& sql, const std::string& uid, const Dossier& before, const Dossier& after,
                  std::set<std::string>& owed) {
  if (after == Dossier()) {
    sql.run("DELETE FROM dossiers WHERE uid = ?", {uid});
  } else {
    sql.run("INSERT OR REPLACE INTO dossiers VALUES(?, ?, ?)",
            {uid, std::int64_t{!after.part.notes.empty()}, dossier_to_json(uid, after)});
  }
  for (const Invite& invite : before.part.invites) {
    if (!is_in(invite.id, after.part.invites, &Invite::id)) save_past(sql, before.meeting, invite);
  }
  if (before.reads_like(after)) return;
  std::set<std::string> readers = before.readers();
  for (const std::string& name : after.readers()) {
    if (readers.insert(name).second) sql.run("INSERT OR IGNORE INTO invited VALUES(?, ?)", {name, uid});
  }
  owed.merge(readers);
  for (const Dossier* dossier : {&before, &after}) {
    for (const Note& note : dossier->part.notes) {
      owed.insert(note.readers.begin(), note.readers.end());
      owed.insert(note.asked.begin(), note.asked.end());
      if (note.is_for_the_organizer) owed.emplace(kOrganizerInOutbox);
    }
  }
}

std::vector<PastInvite> past_where(ReadTransaction& sql, const std::string& condition, SqlValues values) {
  return mapped(sql.rows("SELECT meeting, json FROM past WHERE " + condition, values), [](const SqlRow& row) {
    return PastInvite{row[0], parsed_by(read_invite, row[1])};
  });
}

constexpr const char* kOfReader = "uid IN (SELECT uid FROM invited WHERE name = ?)";

}  // namespace

DividedRecord load_record(ReadTransaction& sql) {
  DividedRecord record = load_head(sql, sql.rows("SELECT json FROM recipients ORDER BY position"));
  sql.for_each("SELECT uid, json FROM dossiers", {},
               [&](SqlRow& row) { record.set(row[0], parse_dossier(row[0], std::move(row[1]))); });
  return record;
}

DividedRecord load_record_for(ReadTransaction& sql, const std::set<std::string>& names) {
  std::vector<SqlRow> recipients;
  std::set<std::string> uids;
  for (const std::string& name : names) {
    std::ranges::move(sql.rows("SELECT json FROM recipients WHERE name = ?", {name}), std::back_inserter(recipients));
    for (const SqlRow& row : sql.rows(std::string("SELECT uid FROM dossiers WHERE ") + kOfReader, {name}))
      uids.insert(row[0]);
  }
  DividedRecord record = load_head(sql, recipients);
  const auto load = [&](const std::string& uid) {
    return parse_dossier(uid, sql.text("SELECT json FROM dossiers WHERE uid = ?", {uid}).value());
  };
  for (const std::string& uid : uids) record.set(uid, load(uid));
  add_the_past(sql, record);
  for (const SqlRow& row : sql.rows("SELECT uid FROM dossiers WHERE has_notes")) {
    if (!uids.contains(row[0])) record.set(row[0], load(row[0]));
  }
  return record;
}

void add_the_past(ReadTransaction& sql, DividedRecord& record) {
  for (const auto& [uid, present] : DividedRecord::Dossiers(record.dossiers())) {
    Dossier whole = *present;
    const std::vector<Invite>& kept = present->part.invites;
    for (PastInvite& past : past_where(sql, "uid = ?", {uid})) {
      if (is_in(past.invite.volume, kept, &Invite::volume) && !is_in(past.invite.id, kept, &Invite::id))
        whole.part.invites.push_back(std::move(past.invite));
    }
    std::ranges::sort(whole.part.invites, {}, &Invite::id);
    record.set(uid, std::make_shared<const Dossier>(std::move(whole)));
  }
}

void save_record(WriteTransaction& sql, const DividedRecord& before, const DividedRecord& after) {
  if (after.head != before.head)
    after.head ? put(sql, Shelf::facts, "record", record_to_json(*after.head)) : erase(sql, Shelf::facts, "record");
  if (after.deliveries != before.deliveries) save_deliveries(sql, after.deliveries ? *after.deliveries : Deliveries());
  if (after.revision != before.revision) put_number(sql, "revision", after.revision);
  if (after.now != before.now) put(sql, Shelf::facts, "planned_at", after.now ? utc_text(*after.now) : "");
  std::set<std::string> owed;
  const Dossier none;
  for_each_difference(before.dossiers(), after.dossiers(),
                      [&](const std::string& uid, const auto* old, const auto* next) {
                        save_dossier(sql, uid, old != nullptr ? **old : none, next != nullptr ? **next : none, owed);
                      });
  if (after.head != before.head || after.deliveries != before.deliveries) return owe_everyone(sql);
  for (const std::string& name : owed) owe(sql, name);
}

void add_sharers_of_a_mailbox(ReadTransaction& sql, std::set<std::string>& names) {
  const std::string address = get(sql, Shelf::facts, "organizer").value_or("");
  const std::optional<std::string> person =
      address.empty() ? std::nullopt : sql.text("SELECT name FROM recipients WHERE email = ?", {address});
  if (person && (names.contains(*person) || names.contains(kOrganizerInOutbox)))
    names.insert({*person, kOrganizerInOutbox});
}

std::vector<PastInvite> past_of_reader(ReadTransaction& sql, const std::string& name, const Interval& time) {
  std::vector<PastInvite> all =
      past_where(sql, std::string(kOfReader) + " AND +begins >= ? AND +begins < ?", {name, time.begins, time.ends});
  std::erase_if(all, [&](const PastInvite& one) { return one.invite.cancelled || !is_in(name, one.invite.attendees); });
  return all;
}

std::vector<PastInvite> past_of_meeting(ReadTransaction& sql, const std::string& meeting) {
  return past_where(sql, "meeting = ? ORDER BY begins", {meeting});
}

void rename_in_the_past(WriteTransaction& sql, const NewNames& names) {
  std::set<std::string> uids;
  for (const auto& [old, present] : names) {
    for (const SqlRow& row : sql.rows("SELECT DISTINCT uid FROM past WHERE " + std::string(kOfReader), {old}))
      uids.insert(row[0]);
  }
  for (const std::string& uid : uids) {
    for (const auto& [meeting, old] : past_where(sql, "uid = ?", {uid})) {
      const Invite invite = with_present_names({.invites = {old}}, names).invites.front();
      save_past(sql, meeting, invite);
      for (const auto& [was, is] : names) {
        if (is_in(is, invite.all_named()) || is_in(is, invite.dropped))
          sql.run("INSERT OR IGNORE INTO invited VALUES(?, ?)", {is, uid});
      }
    }
  }
  for (const auto& [old, present] : names) {
    if (!is_in(old, names, &NewNames::value_type::second))
      sql.run("DELETE FROM invited WHERE name = ?1 AND ?1 NOT IN (SELECT name FROM recipients)", {old});
  }
}

// A series of long periods may still be in its first volume.
void delete_past_before(WriteTransaction& sql, Seconds time) {
  sql.run(
      "DELETE FROM past WHERE begins < ?1 AND uid NOT IN (SELECT uid FROM dossiers WHERE json_extract(json, "
      "'$.record.invitations[0].begins') < ?2)",
      {time, utc_text(time)});
  sql.run("DELETE FROM invited WHERE uid NOT IN (SELECT uid FROM dossiers) AND uid NOT IN (SELECT uid FROM past)");
}

}  // namespace almanac
