#include <gmock/gmock.h>

#include "common/formats/instances/instance_json.hpp"
#include "common/formats/schedules/schedule_json.hpp"
#include "common/formats/schedules/schedule_text.hpp"
#include "common/support/errors.hpp"
#include "common/support/file_names.hpp"
#include "launcher/engine/solve.hpp"
#include "tests/support/instances.hpp"

namespace almanac::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

constexpr std::string_view kSmallInstance = R"({"version": 1, "days": 1, "slots_per_day": 4,
"people": [{"id": "ana"}, {"id": "raj"}],
"meetings": [{"id": "sync", "length": 1, "attendees": [
{"person": "ana", "starts": [0, 1], "preferences": [0.5, 1]}]}]})";

std::string edited(std::string_view from, std::string_view to) {
  std::string text(kSmallInstance);
  return text.replace(text.find(from), from.size(), to);
}

std::string error_for(const std::string& text) {
  try {
    instance_from(text);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(InstanceErrors, NameThePlaceAndTheCure) {
  struct Mistake {
    std::string from, to, place, cure;
  };
  for (const Mistake& mistake : std::vector<Mistake>{
           {R"("person": "ana")", R"("person": "anna")", "test.json:4:17: meetings[0]", R"(Did you mean "ana"?)"},
           {"length", "lenght", ":3:39: meetings[0].lenght", R"(Did you mean "length"?)"},
           {"raj", "ana", ":2:38: people[1].id", "used twice"},
           {"0.5", "1.5", ":4:55: meetings[0].attendees[0].preferences[0]", "outside [0, 1]"},
           {"0.5", "\"0.5\"", "preferences[0]", "without quotes"},
           {"0.5, 1", "0.5", "preferences", "one preference for each start"},
           {"[0, 1]", "[1, 1]", "starts", "listed twice"},
           {"[0, 1]", "[0, 4]", ":4:29", "past the last slot, 3"},
           {"\"length\": 1", "\"length\": 0", "length", "from 1 to"},
           {"\"length\": 1,", "", "meetings[0]", "\"length\" is missing"},
           {"\"version\": 1", R"("version": 2, "novelty": 1)", ":1:13: version", "Upgrade"},
           {"\"days\": 1", R"("days": 1, "days": 2)", ":1:", "given twice"},
           {"\"days\": 1", "\"days\": 900000", "days", "limit of 1,000,000 slots"},
           {"}],\n", "}]\n", ":3:", "not valid JSON"},
           {"raj", "r\xE9j", ":2:36", "Save it as UTF-8"},
           {"[0, 1]", std::string(100'000, '['), ":4:", "nested deeper than the limit"},
       }) {
    EXPECT_THAT(error_for(edited(mistake.from, mistake.to)), AllOf(HasSubstr(mistake.place), HasSubstr(mistake.cure)));
  }
  EXPECT_THAT(error_for(" \n"), HasSubstr("empty"));
  EXPECT_THAT(error_for("[]"), HasSubstr("an object"));
}

TEST(InstanceFile, OtherEncodingsAndSpellingsReadAlike) {
  const Instance clean = instance_from(std::string(kSmallInstance));
  std::string little;
  std::string big;
  for (const char c : kSmallInstance) {
    little += {c, 0};
    big += {0, c};
  }
  for (const std::string& variant :
       {"\xEF\xBB\xBF" + std::string(kSmallInstance), "\xFF\xFE" + little, "\xFE\xFF" + big, little, big,
        edited("meetings", "Meetings"), edited("\"length\": 1", R"("length": 1.0, "location": null)"),
        edited(R"([0, 1], "preferences": [0.5, 1])", R"([1, 0], "preferences": [1, 5e-1])")}) {
    EXPECT_EQ(instance_from(variant), clean);
  }
}

TEST(InstanceFile, ATinyPreferenceKeepsItsStartOpen) {
  EXPECT_GT(instance_from(edited("0.5", "1e-300")).meetings.front().attendees[0].offers[0].value, 0U);
}

TEST(Files, ReadBackWhatWasWritten) {
  for (const std::uint64_t seed : seeds(100)) {
    SCOPED_TRACE(replay(seed));
    const Instance instance = instance_from(instance_to_json(random_instance(seed)));
    const Schedule schedule = solve(instance, request_for("alma", UINT64_MAX - seed));
    EXPECT_EQ(schedule, solve(random_instance(seed), request_for("alma", UINT64_MAX - seed)));
    const ScheduleFile file = parse_schedule(
        {"schedule.json", schedule_to_json(timetable_of(instance, schedule.meetings), schedule)}, instance);
    EXPECT_EQ(file.schedule, schedule);
    EXPECT_TRUE(file.mismatches.empty());
  }
}

TEST(ScheduleFile, ListsWhatDoesNotMatchTheInstance) {
  const SourceText source{"s.json", R"({"version": 1, "welfare": 0, "meetings": [{"id": "other", "start": null}]})"};
  EXPECT_THAT(parse_schedule(source, instance_from(std::string(kSmallInstance))).mismatches,
              testing::ElementsAre(HasSubstr("no meeting \"other\""), HasSubstr("\"sync\" is listed 0 times")));
}

TEST(Timetable, EscapesControlCharacters) {
  const Instance instance = instance_from(edited("sync", R"(\u001b[2J\u202eé)"));
  EXPECT_EQ(timetable_text(timetable_of(instance, {{.start = 1}})), "Mon  06:00-12:00  \\u001b[2J\\u202eé  ana\n");
}

TEST(FileNames, StayInsideTheirDirectory) {
  EXPECT_EQ(file_name_for("../Zoë B"), "%2E.%2FZoë B");
  EXPECT_EQ(first_file_name_for("../Zoë B"), "%2E.%2FZoë%20B");
  EXPECT_EQ(file_name_for("con"), "con~");
  EXPECT_EQ(file_name_for("LPT1.x"), "LPT1~.x");
  EXPECT_EQ(file_name_for("con~"), "con%7E");
  EXPECT_EQ(file_name_for("O'Neil: <a>?"), "O'Neil%3A %3Ca%3E%3F");
  EXPECT_NE(file_name_for(std::string(999, 'a') + 'b'), file_name_for(std::string(999, 'a') + 'c'));
  EXPECT_LT(file_name_for(std::string(1000, '/')).size(), 240U);
}

}  // namespace
}  // namespace almanac::test
