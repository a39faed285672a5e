#pragma once

#include "launcher/service/work/calendar_reader.hpp"
#include "launcher/service/work/run_archive.hpp"
#include "launcher/service/work/whole_run.hpp"

namespace almanac::service {

// Keeps the record in step with what people have asked for, and with their calendars. It decides when to plan what, and
// leaves all else to the engine.
//
// A request is planned in an excerpt, on one thread. Whatever needs the whole team runs on another, from a snapshot, so
// that requests go on meanwhile. If they have got in its way when it ends, it runs again, and the third time it has
// them wait.
//
// Invariant: what is still to be planned follows from the snapshot alone, so a crash forgets none of it.
class Planner {
 public:
  Planner(Keeper& keeper, CalendarReader& calendars, RunArchive& runs, NetworkOptions network);

  void start();
  void stop();

  void notice_a_change();
  void notice_a_calendar();

  // Plans the whole team, and returns once that is committed. Throws RunError if it fails. Returns whether it has
  // tidied, which it gives up if changes keep getting in its way.
  bool plan_now(bool tidies, const std::stop_token& stop);

  // Why the latest run of the whole team has failed. Empty if it has not.
  std::string failure() const;

 private:
  using Instant = CalendarReader::Instant;

  void place_requests(const std::stop_token& stop);
  MeetingIds requests_in(const Snapshot& snapshot) const;
  bool try_to_place(MeetingIds ids, const std::stop_token& stop);
  void leave_to_the_whole(const Snapshot& snapshot, const MeetingIds& ids);

  enum class Job : std::uint8_t { none, replan, tidy };
  void plan_the_whole(const std::stop_token& stop);
  Job next_job();
  bool has_someone_to_forget(const Snapshot& snapshot);
  bool is_pressed(const Snapshot& snapshot) const;
  void do_job(Job job, const std::stop_token& stop);
  bool try_the_whole(Job job, bool blocks_requests, Instant& read_since, const std::stop_token& stop);
  void note_end(Job job, std::uint64_t ticket, const std::string& failure);

  Keeper& keeper_;
  CalendarReader& calendars_;
  RunArchive& runs_;
  NetworkOptions network_;

  std::mutex committing_;  // Held from a request's snapshot to its commit, and for the commit of the whole.

  mutable std::mutex mutex_;  // Of all that follows.
  std::condition_variable_any changed_;
  std::map<std::string, std::int64_t> left_to_the_whole_;  // By id: up to which version.
  bool has_calendar_news_ = true;
  bool wants_a_tidy_ = false;
  int tidies_begun_ = 0;  // For the present wish. Only the thread of the whole uses it.
  std::uint64_t tidies_committed_ = 0;
  std::uint64_t tickets_given_ = 0;  // For `plan_now`; likewise the next.
  std::uint64_t tickets_served_ = 0;
  Instant rests_until_;  // After a run, so that calendars cannot keep it running. Also after a failure.
  std::stop_source tidying_{std::nostopstate};
  std::string failure_;

  std::jthread requests_thread_;
  std::jthread whole_thread_;
};

}  // namespace almanac::service
