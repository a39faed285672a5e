#include <gmock/gmock.h>

#include "common/record/uids.hpp"
#include "launcher/store/folder_store.hpp"
#include "launcher/store/sqlite/sqlite_store.hpp"
#include "tests/support/teams.hpp"

namespace almanac::test {
namespace {

// One implementation. `open` gives the store that lives in that scratch folder, and `obstruct` makes its next commit
// fail. `kept_form` is a record with the ids and the order that the store gives it.
struct StoreKind {
  std::string name;
  std::function<std::unique_ptr<Store>(const Path&)> open;
  std::function<void(const Path&)> obstruct;
  std::function<std::optional<Record>(const Record&)> kept_form = [](const Record& record) { return record; };
};

class AnyStore : public testing::TestWithParam<StoreKind>, protected LivingTeam {
 protected:
  AnyStore() {
    team.mail_server = "smtp://127.0.0.1";
    team.people[0].delivery = Delivery::mail;
    team.people[1].zone = Zone::named("Europe/Lisbon");
    team.rooms = {{"Attic", 3}};
    ask("Talk", {"Ann"}).optional = {"Bo"};
    ask("Leads", {"Bo"}).repeat = Repeat();
    Team::Request& panel = ask("Panel", {"Cy"});
    panel.pools = {{1, {"Ann", "Bo"}}};
    panel.takes_any_room = true;
    ask("Too long", {"Cy"}).minutes = 600;
  }

  // Each call opens it anew, as a later run would.
  std::unique_ptr<Store> store() const { return GetParam().open(scratch_.path()); }
  void commit(const std::string& now) {
    plan(now);
    store()->commit(instance, revision);
  }

  ScratchDirectory scratch_;
};

TEST_P(AnyStore, BeginsEmpty) {
  EXPECT_EQ(store()->record(), std::nullopt);
  EXPECT_TRUE(store()->deliveries().recipients.empty());
  EXPECT_TRUE(store()->ledgers().empty());
}

TEST_P(AnyStore, GivesBackEachRecordWhole) {
  commit("2027-01-25 09:00");
  EXPECT_EQ(store()->record(), GetParam().kept_form(*record));
  calendars["Bo"].declined = {{invite("Leads").uid, "", invite("Leads").time}};
  team.meetings[0].optional.clear();
  commit("2027-01-26 09:00");
  EXPECT_EQ(store()->record(), GetParam().kept_form(*record));
  team.from->value += kDay;
  commit("2027-02-02 12:00");
  EXPECT_EQ(store()->record(), GetParam().kept_form(*record));
}

TEST_P(AnyStore, KnowsWhoIsOwedTheRecord) {
  commit("2027-01-25 09:00");
  EXPECT_EQ(store()->deliveries().to_json(), Deliveries::of(instance).to_json());
  EXPECT_TRUE(store()->has_reader("Bo"));
  EXPECT_FALSE(store()->has_reader("Dee"));
  EXPECT_EQ(store()->zone_of("Bo"), "Europe/Lisbon");
}

TEST_P(AnyStore, ACommitThatFailsLeavesRecordAndDeliveriesAsTheyWere) {
  commit("2027-01-25 09:00");
  const std::pair before(GetParam().kept_form(*record), store()->deliveries().to_json());
  team.people.push_back({.name = "Dee", .email = "dee@example.test", .delivery = Delivery::mail});
  ask("Welcome", {"Dee"});
  GetParam().obstruct(scratch_.path());
  EXPECT_ANY_THROW(commit("2027-01-26 09:00"));
  EXPECT_EQ(store()->record(), before.first);
  EXPECT_EQ(store()->deliveries().to_json(), before.second);
}

TEST_P(AnyStore, LedgersOutlastACommit) {
  Ledger ledger{.recipient = {{"Zoë / Ann", "zoe@example.test"}, "UTC", Delivery::mail},
                .entries = {{"uid", {"first"}}}};
  store()->save(ledger);
  ledger.entries["uid"].digest = "second";
  store()->save(ledger);
  commit("2027-01-25 09:00");
  const std::vector<Ledger> found = store()->ledgers();
  ASSERT_EQ(found.size(), 1);
  EXPECT_EQ(found[0].recipient.contact, ledger.recipient.contact);
  EXPECT_EQ(found[0].entries, ledger.entries);
  store()->remove_ledger("Zoë / Ann");
  EXPECT_TRUE(store()->ledgers().empty());
}

TEST_P(AnyStore, WhatWasToldOutlastsACommit) {
  Told told = store()->told("ann@example.test");
  EXPECT_EQ(told, Told{"ann@example.test"});
  const Invite talk{.uid = "uid", .title = "Talk", .time = {utc("2027-02-01 09:00"), utc("2027-02-01 10:00")}};
  told.meetings = {{{invite_key(talk), talk}}, {{"series", 20850}}};
  told.notes = {"key"};
  told.owed = {{.kind = Note::Kind::reply, .key = "other", .text = "it is put back", .readers = {"Ann"}}};
  store()->save(told);
  commit("2027-01-25 09:00");
  EXPECT_EQ(store()->told("ann@example.test"), told);
}

TEST_P(AnyStore, HasOneWriterAtATime) {
  const std::unique_ptr<Store> held = store();
  EXPECT_THROW(store(), InputError);
}

void refuse_further_recipients(const Path& path) {
  Database database(path / DataFolder::kDatabase);
  WriteTransaction sql(database);
  sql.run_script("CREATE TRIGGER refuse BEFORE INSERT ON recipients BEGIN SELECT raise(ABORT, 'refused'); END");
  sql.commit();
}

INSTANTIATE_TEST_SUITE_P(
    Store, AnyStore,
    testing::Values(StoreKind{"Folder", [](const Path& path) { return std::make_unique<FolderStore>(path); },
                              [](const Path& path) { write_file(path / "agendas/Dee.ics", "someone's own"); }},
                    StoreKind{"Sqlite", [](const Path& path) { return std::make_unique<SqliteStore>(path); },
                              refuse_further_recipients,
                              [](const Record& record) { return DividedRecord::of(record, {}).whole_record(); }}),
    [](const auto& tested) { return tested.param.name; });

class Dividing : public testing::Test, protected LivingTeam {};

TEST_F(Dividing, ARecordLosesNothingThatARunNeeds) {
  ask("Talk", {"Ann"}).optional = {"Bo"};
  ask("Talk", {"Cy"});
  ask("Leads", {"Bo", "Cy"}).repeat = Repeat();
  plan("2027-01-25 09:00");
  const Record whole = *record;
  record = DividedRecord::of(whole, Deliveries::of(instance)).whole_record();
  plan("2027-01-25 09:00");
  EXPECT_THAT(record->invites, testing::UnorderedElementsAreArray(whole.invites));
}

}  // namespace
}  // namespace almanac::test
