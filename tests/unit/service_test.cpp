#include <gmock/gmock.h>

#include "common/formats/calendars/busy_time.hpp"
#include "common/formats/calendars/redaction.hpp"
#include "launcher/connectors/network/public_addresses.hpp"
#include "launcher/service/api/rate_limit.hpp"
#include "launcher/service/work/commit.hpp"
#include "launcher/store/sqlite/schema.hpp"
#include "tests/support/teams.hpp"

namespace almanac::test {
namespace {

TEST(PublicAddresses, AreNoneOfThisMachineOrItsNetworks) {
  for (const char* ip : {"127.0.0.1",     "127.9.9.9",       "0.0.0.0",
                         "10.1.2.3",      "172.16.0.1",      "172.31.255.255",
                         "192.168.0.1",   "169.254.1.1",     "100.64.0.1",
                         "224.0.0.1",     "255.255.255.255", "::",
                         "::1",           "fe80::1",         "fd00::1",
                         "ff02::1",       "::ffff:10.0.0.1", "64:ff9b::a00:1",
                         "2002:7f00:1::", "localhost",       ""})
    EXPECT_FALSE(is_public_ip(ip)) << ip;
  for (const char* ip : {"9.255.255.255", "11.0.0.0", "172.32.0.0", "100.128.0.0", "2a00::1", "::ffff:11.0.0.1"})
    EXPECT_TRUE(is_public_ip(ip)) << ip;
}

TEST(Redaction, KeepsTheTimesAndNothingThatWasWritten) {
  const std::string calendar =
      "BEGIN:VCALENDAR\nBEGIN:VEVENT\nUID:a\nSUMMARY:Secret\n  title\nDTSTART;TZID=Europe/Vienna:20270201T090000\n"
      "DURATION:PT1H\nRRULE:FREQ=DAILY;COUNT=3\nEXDATE:20270202T080000Z\nLOCATION:Secret\nX-NOTE:Secret\n"
      "ATTENDEE;CN=Secret:mailto:secret@b.test\nBEGIN:VALARM\nDESCRIPTION:Secret\nEND:VALARM\nEND:VEVENT\n"
      "BEGIN:VEVENT\nUID:b\nDTSTART:20270204T090000Z\nDURATION:PT1H\nATTENDEE;PARTSTAT=DECLINED:mailto:ana@b.test\n"
      "END:VEVENT\nBEGIN:VEVENT\nUID:c\nDTSTART;VALUE=DATE:20270205\nTRANSP:TRANSPARENT\nEND:VEVENT\nEND:VCALENDAR\n";
  const std::string left = redacted(calendar, [](const std::string&) { return false; });
  EXPECT_THAT(left, testing::Not(testing::ContainsRegex("[Ss]ecret|ana@")));
  for (const auto& [email, times] : {std::pair("ana@b.test", 2), std::pair("raj@b.test", 3)}) {
    const auto busy_in = [&, email = email](const std::string& text) {
      return busy_time({"own.ics", text}, {Zone(), email}, {utc("2027-02-01 00:00"), utc("2027-02-08 00:00")});
    };
    EXPECT_EQ(busy_in(left), busy_in(calendar));
    EXPECT_EQ(busy_in(left).size(), times);
  }
}

TEST(RateLimit, AllowsABurstAndThenOneForEachPause) {
  using namespace std::chrono_literals;
  service::RateLimit limit(3, 100ms);
  const auto count_allowed = [&](const std::string& key, std::chrono::milliseconds after) {
    int allowed = 0;
    while (limit.allows(key, std::chrono::steady_clock::time_point(1h + after))) ++allowed;
    return allowed;
  };
  EXPECT_EQ(count_allowed("ana", 0ms), 3);
  EXPECT_EQ(count_allowed("raj", 0ms), 3);
  EXPECT_EQ(count_allowed("ana", 250ms), 2);
  EXPECT_EQ(count_allowed("ana", 1h), 3);
}

class Migrating : public testing::Test {
 protected:
  void take_steps(const std::vector<const char*>& steps) {
    migrate(
        database_, [&](int version) { backed_up_.push_back(version); }, steps);
  }
  std::int64_t number(const std::string& sql) { return ReadTransaction(database_).number(sql); }

  static constexpr const char* kFirst = "CREATE TABLE t(a); INSERT INTO t VALUES(1)";
  static constexpr const char* kSecond = "UPDATE t SET a = a + 1";
  ScratchDirectory scratch_;
  Database database_{scratch_.path() / "test.db"};
  std::vector<int> backed_up_;
};

TEST_F(Migrating, TakesEachStepOnceAndAfterABackup) {
  take_steps({kFirst});
  take_steps({kFirst, kSecond});
  take_steps({kFirst, kSecond});
  EXPECT_EQ(number("SELECT a FROM t"), 2);
  EXPECT_THAT(backed_up_, testing::ElementsAre(1));
}

TEST_F(Migrating, AStepThatFailsUndoesThemAll) {
  take_steps({kFirst});
  EXPECT_THROW(take_steps({kFirst, kSecond, "UPDATE missing SET a = 0"}), StoreFailure);
  EXPECT_EQ(number("SELECT a FROM t"), 1);
  EXPECT_EQ(number("PRAGMA user_version"), 1);
}

TEST_F(Migrating, RefusesALaterSchema) {
  take_steps({kFirst, kSecond});
  EXPECT_THROW(take_steps({kFirst}), InputError);
}

std::shared_ptr<const Dossier> booking(const std::string& name, const std::string& begins) {
  Dossier dossier;
  dossier.part.invites = {{.time = {utc(begins), utc(begins) + kHour}, .attendees = {name}}};
  return std::make_shared<const Dossier>(std::move(dossier));
}

TEST(ALongRun, IsCommittedUnlessARequestHasMeanwhileComeNearWhatItBooks) {
  const ScratchDirectory folder;
  service::Snapshot base = *service::Keeper(folder.path(), {}).snapshot();
  base.record.set("tidied", booking("Ann", "2027-02-01 09:00"));
  service::RunResult tidy;
  tidy.record.set("tidied", booking("Ann", "2027-02-03 09:00"));
  const auto survives = [&](const std::string& uid, const std::string& name, const std::string& begins) {
    service::Snapshot present = base;
    present.record.set(uid, booking(name, begins));
    return can_still_be_committed(tidy, base, present);
  };
  EXPECT_TRUE(survives("new", "Bo", "2027-02-03 09:00"));
  EXPECT_TRUE(survives("new", "Ann", "2027-02-05 09:00"));
  EXPECT_FALSE(survives("new", "Ann", "2027-02-03 09:00"));
  EXPECT_FALSE(survives("new", "Ann", "2027-02-03 15:00"));  // A day's limit may now be broken.
  EXPECT_FALSE(survives("tidied", "Ann", "2027-02-10 09:00"));
}

}  // namespace
}  // namespace almanac::test
