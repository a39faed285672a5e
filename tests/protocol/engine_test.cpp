#include <gmock/gmock.h>

#include <future>

#include "launcher/engine/engine.hpp"
#include "launcher/research/generator/generator.hpp"

namespace almanac::test {
namespace {

using testing::Contains;
using testing::HasSubstr;

Job office_job(const std::string& strategy, const Hosting& hosting, int meetings) {
  return {.input = {generate_instance({.people = 20, .meetings = meetings})}, .strategy = strategy, .hosting = hosting};
}

class TwoThreads : public testing::TestWithParam<bool> {
 protected:
  static Hosting hosting() {
    return GetParam() ? Hosting{.in_process = true} : Hosting{.processes = 2, .programs = ALMANAC_PROGRAMS};
  }
};

// The second run asks the first to stop from inside its own negotiation, and waits there until the first has ended.
TEST_P(TwoThreads, CancellingOneRunLeavesTheOtherAlone) {
  const Job other = office_job("market", {.in_process = true}, 30);
  const Schedule expected = run_job(other).schedule;
  Job endless = office_job("market", hosting(), 60);
  endless.options = {{"--effort", "100000"}};

  std::stop_source stop;
  std::promise<void> under_way;
  bool told = false;
  Environment cancellable{.stop = stop.get_token()};
  cancellable.progress = [&](const Standing& standing, std::size_t /*meetings*/) {
    if (standing.placed > 0 && !std::exchange(told, true)) under_way.set_value();
  };
  auto first = std::async(std::launch::async, [&] { return run_job(endless, cancellable).schedule; });
  Environment cancelling;
  cancelling.progress = [&](const Standing& standing, std::size_t /*meetings*/) {
    if (standing.round < 100 || stop.stop_requested()) return;
    under_way.get_future().wait();
    stop.request_stop();
    first.wait();
  };
  auto second = std::async(std::launch::async, [&] { return run_job(other, cancelling).schedule; });

  EXPECT_EQ(second.get(), expected);
  ASSERT_TRUE(stop.stop_requested());
  const Schedule cancelled = first.get();
  EXPECT_TRUE(cancelled.cut_short);
  EXPECT_GT(cancelled.welfare, 0);
}

INSTANTIATE_TEST_SUITE_P(Engine, TwoThreads, testing::Bool(),
                         [](const auto& tested) { return tested.param ? "InProcess" : "InACluster"; });

TEST(Engine, ThrowsWhenStoppedWithNoScheduleToShow) {
  for (const auto& [strategy, token] :
       {std::pair("alma", &Environment::stop), std::pair("market", &Environment::abandon)}) {
    std::stop_source stop;
    Environment environment;
    environment.*token = stop.get_token();
    environment.progress = [&](const Standing& /*standing*/, std::size_t /*meetings*/) { stop.request_stop(); };
    EXPECT_THROW(run_job(office_job(strategy, {.in_process = true}, 60), environment), Interrupted) << strategy;
  }
}

TEST(Engine, TakesCalendarsFromItsSourceAndPrintsNothing) {
  const ScratchDirectory folder;
  write_file(folder.path() / "plan.yaml", R"(
{from: 2027-03-22, to: 2027-03-22, zone: UTC, hours: 9-11, people: [{name: Ana, calendar: in-memory}],
 travel: [{from: Here, to: There, time: 1h}], meetings: [{title: Talk, length: 1h, attendees: Ana}]})");
  std::vector<std::string> notices;
  Environment environment{.notice = [&](const std::string& text) { notices.push_back(text); }};
  environment.calendars = [](const CalendarFile& file) {
    return SourceText{
        file.paths.front(),
        "BEGIN:VCALENDAR\nBEGIN:VEVENT\nDTSTART:20270322T090000Z\nDURATION:PT1H\nEND:VEVENT\nEND:VCALENDAR\n"};
  };
  const Job job{.input = {.source = folder.path() / "plan.yaml", .now = "2027-03-01"},
                .hosting = {.programs = ALMANAC_PROGRAMS, .log_level = "debug"},
                .out = folder.path() / "out"};

  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  const JobResult result = run_job(job, environment);
  EXPECT_EQ(testing::internal::GetCapturedStderr() + testing::internal::GetCapturedStdout(), "");

  EXPECT_EQ(utc_text(result.schedule.invites.at(0).time.begins), "2027-03-22T10:00:00Z");
  EXPECT_THAT(notices, Contains(HasSubstr("no meeting is in \"Here\"")));
  EXPECT_THAT(notices, Contains(HasSubstr("started with 1 meeting")));
  EXPECT_TRUE(exists(job.out / "agendas/Ana.ics"));
}

TEST(Engine, RefusesAnOptionThatTheStrategyWouldNotHeed) {
  Job job = office_job("alma", {.in_process = true}, 3);
  for (const char* name : {"--effort", "--no-such-option"}) {
    job.options = {{name, "2"}};
    EXPECT_THROW(run_job(job), InputError) << name;
  }
}

}  // namespace
}  // namespace almanac::test
