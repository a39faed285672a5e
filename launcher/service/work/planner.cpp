#include "launcher/service/work/planner.hpp"

#include <malloc.h>
#include <sys/resource.h>
#include <unistd.h>

#include "common/support/lists.hpp"
#include "common/support/stopwatch.hpp"
#include "launcher/connectors/network/cache.hpp"
#include "launcher/service/organisation/patch.hpp"
#include "launcher/service/work/commit.hpp"
#include "launcher/service/work/holidays.hpp"
#include "launcher/service/work/service_log.hpp"
#include "launcher/store/sqlite/outbox.hpp"
#include "launcher/store/sqlite/shelves.hpp"

namespace almanac::service {
namespace {

using namespace std::chrono_literals;

// How long a run waits for calendars. One that is later counts as it last was, and its news brings another run.
constexpr auto kPatienceOfARequest = 3s;
constexpr auto kPatienceOfTheWhole = 10s;

constexpr std::size_t kMostRequestsInARun = 200;
constexpr int kMostTidiesBegun = 5;  // A tidy that a change has interrupted begins again.
constexpr Seconds kTidyingFrom = 2 * kHour;
constexpr Seconds kTidyingUntil = 6 * kHour;

CalendarReader::Instant instant_now() { return std::chrono::steady_clock::now(); }

// Those whose meetings the run would change, with a calendar that was not read again for it.
std::set<std::string> owners_concerned(const RunResult& result, const Snapshot& base) {
  std::set<std::string> ids;
  for (const auto& [uid, dossier] : result.record.dossiers()) {
    const std::shared_ptr<const Dossier> old = base.record.dossier(uid);
    for (const std::string& name : old && old->reads_like(*dossier) ? std::set<std::string>() : dossier->readers()) {
      if (const Entity* owner = base.staff->person_or_room(name)) ids.insert(owner->id);
    }
  }
  return ids;
}

std::set<std::string> owners_without_a_reading(const Staff& staff, const Readings& readings, Seconds now) {
  std::set<std::string> ids;
  for (const auto& [id, source] : staff.calendars) {
    if (current_reading(staff, readings, id, now) == nullptr) ids.insert(id);
  }
  return ids;
}

// Once a night. The day is stored, so that a restart does not tidy again.
bool claim_tonights_tidy(Keeper& keeper, const Staff& staff) {
  const Seconds now = keeper.now();
  const Seconds clock = now + staff.team.zone.offset_at(now) - staff.today(now) * kDay;
  if (!is_on(staff.settings().keys, "tidy") || clock < kTidyingFrom || clock >= kTidyingUntil) return false;
  if (ReadTransaction sql(keeper.database()); get_number(sql, "tidied_on") == staff.today(now)) return false;
  keeper.change([&](Amendment& change) { put_number(change.sql, "tidied_on", staff.today(now)); });
  return true;
}

void tell_of_a_standstill(Keeper& keeper) try {
  keeper.change([](Amendment& change) {
    owe_note(
        change.sql,
        {.key = random_text(8),
         .text =
             "Planning has failed, and all meetings stay as they are until that is mended. The service's log says why.",
         .readers = mapped(change.next.staff->administrators(change.now), &Entity::name),
         .is_for_the_organizer = true});
  });
} catch (const StoreFailure&) {  // That is then the failure itself, and /healthz shows it.
}

}  // namespace

Planner::Planner(Keeper& keeper, CalendarReader& calendars, RunArchive& runs, NetworkOptions network)
    : keeper_(keeper), calendars_(calendars), runs_(runs), network_(std::move(network)) {}

void Planner::start() {
  requests_thread_ = std::jthread([this](const std::stop_token& stop) { place_requests(stop); });
  whole_thread_ = std::jthread([this](const std::stop_token& stop) { plan_the_whole(stop); });
}

void Planner::stop() {
  requests_thread_.request_stop();
  whole_thread_ = std::jthread();
  requests_thread_ = std::jthread();
}

void Planner::notice_a_change() {
  const std::lock_guard lock(mutex_);
  if (tidying_.stop_possible() && !keeper_.snapshot()->is_up_to_date(keeper_.now())) tidying_.request_stop();
  changed_.notify_all();
}

void Planner::notice_a_calendar() {
  const std::lock_guard lock(mutex_);
  has_calendar_news_ = true;
}

bool Planner::plan_now(bool tidies, const std::stop_token& stop) {
  std::unique_lock lock(mutex_);
  const std::uint64_t ticket = ++tickets_given_;
  const std::uint64_t tidied_before = tidies_committed_;
  wants_a_tidy_ = wants_a_tidy_ || tidies;
  if (!failure_.empty()) rests_until_ = {};
  tidying_.request_stop();
  changed_.notify_all();
  if (!changed_.wait(lock, stop, [&] { return tickets_served_ >= ticket && !(tidies && wants_a_tidy_); }))
    throw RunError("The service is stopping.");
  if (!failure_.empty()) throw RunError("Planning has failed. The service's log says why.");
  return tidies_committed_ > tidied_before;
}

std::string Planner::failure() const {
  const std::lock_guard lock(mutex_);
  return failure_;
}

// ---- Requests

MeetingIds Planner::requests_in(const Snapshot& snapshot) const {
  MeetingIds ids;
  if (!snapshot.is_up_to_date(keeper_.now())) return ids;
  for (const auto& [id, meeting] : snapshot.meetings) {
    if (meeting.is_planned() || ids.size() == kMostRequestsInARun) continue;
    const auto left = left_to_the_whole_.find(id);
    if (left == left_to_the_whole_.end() || left->second < meeting.row->entity.version) ids.insert(id);
  }
  return ids;
}

void Planner::place_requests(const std::stop_token& stop) {
  while (!stop.stop_requested()) {
    std::shared_ptr<const Snapshot> snapshot;
    MeetingIds ids;
    if (std::unique_lock lock(mutex_);
        !changed_.wait(lock, stop, [&] { return !(ids = requests_in(*(snapshot = keeper_.snapshot()))).empty(); }))
      return;
    calendars_.read(Excerpt(*snapshot, ids).calendar_owners(), instant_now(), kPatienceOfARequest, stop);
    if (try_to_place(ids, stop)) continue;
    // One that needs others to make way is not to hold up the rest.
    for (const std::string& id : ids) {
      if (ids.size() == 1 || !try_to_place({id}, stop)) leave_to_the_whole(*snapshot, {id});
    }
  }
}

// Returns false if they need a run of the whole team. That is also where a failure is dealt with.
bool Planner::try_to_place(MeetingIds ids, const std::stop_token& stop) {
  std::unique_lock turn(committing_);
  const std::shared_ptr<const Snapshot> base = keeper_.snapshot();
  {
    const std::lock_guard lock(mutex_);
    std::erase_if(ids, [waiting = requests_in(*base)](const std::string& id) { return !waiting.contains(id); });
  }
  if (ids.empty()) return true;
  const Stopwatch stopwatch;
  RunArchive::Run run = runs_.begin("requests", keeper_.now());
  try {
    if (const std::optional<FinishedRun> finished =
            run_part(excerpt_for_requests(*base, ids), *base, calendars_.readings(), run, stop)) {
      keeper_.change([&](Amendment& change) { commit_run(change, finished->result, *base); });
      turn.unlock();
      run.seconds = stopwatch.seconds();
      runs_.keep(run, finished->revised);
      return true;
    }
  } catch (const std::exception& error) {
    if (!stop.stop_requested())
      log_warning(fmt::format("Run {} is left to a run of the whole team: {}", run.number, error.what()));
  }
  RunArchive::discard(run);
  return false;
}

void Planner::leave_to_the_whole(const Snapshot& snapshot, const MeetingIds& ids) {
  const std::lock_guard lock(mutex_);
  for (const std::string& id : ids)
    left_to_the_whole_[id] = std::max(left_to_the_whole_[id], snapshot.meeting(id)->row->entity.version);
  tidying_.request_stop();
  changed_.notify_all();
}

// ---- The whole team

bool Planner::is_pressed(const Snapshot& snapshot) const {
  return !snapshot.is_up_to_date(keeper_.now()) || tickets_served_ < tickets_given_ ||
         std::ranges::any_of(left_to_the_whole_, [&](const auto& left) {
           const MeetingCase* meeting = snapshot.meeting(left.first);
           return meeting != nullptr && meeting->outcome->version < left.second;
         });
}

Planner::Job Planner::next_job() {
  const bool is_rested = instant_now() >= rests_until_;
  if (!failure_.empty()) return is_rested ? Job::replan : Job::none;
  if (is_pressed(*keeper_.snapshot()) || (has_calendar_news_ && is_rested)) return Job::replan;
  return wants_a_tidy_ ? Job::tidy : Job::none;
}

bool Planner::has_someone_to_forget(const Snapshot& snapshot) {
  ReadTransaction sql(keeper_.database());
  return !ready_to_be_forgotten(sql, snapshot).empty();
}

void Planner::plan_the_whole(const std::stop_token& stop) {
  constexpr int kNiceness = 10;  // Requests and reading come first. Linux sets it for this thread alone.
  ::setpriority(PRIO_PROCESS, ::gettid(), kNiceness);
  while (!stop.stop_requested()) {
    std::unique_lock lock(mutex_);
    Job job = Job::none;
    changed_.wait_for(lock, stop, 500ms, [&] { return (job = next_job()) != Job::none; });
    const std::uint64_t ticket = tickets_given_;
    tidying_ = job == Job::tidy ? std::stop_source() : std::stop_source(std::nostopstate);
    std::stop_source tidying = tidying_;
    lock.unlock();
    const std::stop_callback also_ends_tidying(stop, [&] { tidying.request_stop(); });
    try {
      do_job(job, job == Job::tidy ? tidying.get_token() : stop);
      if (job != Job::none) note_end(job, ticket, "");
    } catch (const Interrupted&) {
      if (job == Job::tidy && ++tidies_begun_ == kMostTidiesBegun) note_end(job, ticket, "");
    } catch (const std::exception& error) {
      if (failure().empty()) tell_of_a_standstill(keeper_);
      if (failure() != error.what())
        log_warning(fmt::format("Planning has failed, and is tried again: {}", error.what()));
      note_end(job, ticket, error.what());
    }
    if (job != Job::none) ::malloc_trim(0);
  }
}

void Planner::do_job(Job job, const std::stop_token& stop) {
  constexpr int kMostTidies = 3;
  constexpr int kRestForARun = 10;
  const std::shared_ptr<const Snapshot> snapshot = keeper_.snapshot();
  if (job == Job::none) {
    const bool is_time_to_tidy = claim_tonights_tidy(keeper_, *snapshot->staff);
    if (has_someone_to_forget(*snapshot)) notice_a_calendar();
    const std::lock_guard lock(mutex_);
    wants_a_tidy_ = wants_a_tidy_ || is_time_to_tidy;
    return;
  }
  const Instant began = instant_now();
  // A sync has just read all calendars.
  Instant read_since = [&] {
    const std::lock_guard lock(mutex_);
    return tickets_served_ < tickets_given_ ? Instant() : began;
  }();
  if (snapshot->planned_day != snapshot->staff->today(keeper_.now())) {
    NetworkOptions network = network_;
    network.stop = stop;
    refresh_holidays(keeper_, network);
  }
  calendars_.read(owners_without_a_reading(*snapshot->staff, calendars_.readings(), keeper_.now()), began,
                  kPatienceOfTheWhole, stop);
  // A tidy never has requests wait. If they keep getting in its way, it is left for another night.
  bool is_committed = false;
  for (int attempt = 0; !is_committed && (job == Job::replan || attempt < kMostTidies); ++attempt) {
    is_committed = try_the_whole(job, job == Job::replan && attempt > 1, read_since, stop);
  }
  const std::lock_guard lock(mutex_);
  tidies_committed_ += static_cast<int>(is_committed && job == Job::tidy);
  rests_until_ = instant_now() + std::min<std::chrono::nanoseconds>(kRestForARun * (instant_now() - began), 60s);
}

// Returns false if it must run again.
bool Planner::try_the_whole(Job job, bool blocks_requests, Instant& read_since, const std::stop_token& stop) {
  std::unique_lock turn(committing_);
  const std::shared_ptr<const Snapshot> base = keeper_.snapshot();
  {
    const std::lock_guard lock(mutex_);
    // Requests that are waiting would otherwise be planned twice.
    if (job == Job::tidy && !requests_in(*base).empty()) throw Interrupted("requests come first");
    left_to_the_whole_.clear();
    for (const auto& [id, meeting] : base->meetings) {
      if (!meeting.is_planned()) left_to_the_whole_[id] = meeting.row->entity.version;
    }
    if (job == Job::replan) has_calendar_news_ = false;
  }
  if (!blocks_requests) turn.unlock();
  const Readings readings = calendars_.readings();
  WholeRunOptions options{job == Job::tidy};
  if (ReadTransaction sql(keeper_.database()); job == Job::replan)
    options.forgotten = ready_to_be_forgotten(sql, *base);
  const Stopwatch stopwatch;
  RunArchive::Run run = runs_.begin(job == Job::tidy ? "tidy" : "whole", keeper_.now());
  std::unique_ptr<RunArchive::Run, void (*)(const RunArchive::Run*)> unless_kept(
      &run, [](const RunArchive::Run* one) { RunArchive::discard(*one); });
  const FinishedRun finished = run_whole(keeper_, *base, readings, options, run, stop);

  // Only now is it known whose meetings change. Their calendars are read again, once for each job.
  if (const Instant since = std::exchange(read_since, Instant()); since != Instant()) {
    const std::set<std::string> concerned = owners_concerned(finished.result, *base);
    calendars_.read(concerned, since, kPatienceOfTheWhole, stop);
    const Readings fresh = calendars_.readings();
    const auto has_news = [&](const std::string& id) {
      return fresh.contains(id) && readings.contains(id) && !fresh.at(id)->says_the_same_as(*readings.at(id));
    };
    if (std::ranges::any_of(concerned, has_news)) return false;
  }
  if (!turn) turn.lock();
  if (stop.stop_requested()) throw Interrupted("interrupted");
  if (!can_still_be_committed(finished.result, *base, *keeper_.snapshot())) return false;
  commit_whole_run(keeper_, finished.result, *base, options, run.at);
  if (base->staff->team.follows_edits) calendars_.mark_handled(readings);
  turn.unlock();
  run.seconds = stopwatch.seconds();
  runs_.keep(*unless_kept.release(), finished.revised);
  if (options.forgotten.empty()) return true;
  runs_.clear();
  Cache(keeper_.folder().path()).clear();
  keeper_.database().checkpoint();
  return true;
}

void Planner::note_end(Job job, std::uint64_t ticket, const std::string& failure) {
  const std::lock_guard lock(mutex_);
  if (!failure.empty()) rests_until_ = instant_now() + (failure_.empty() ? 1s : 10s);
  if (job == Job::tidy || !failure.empty()) std::tie(wants_a_tidy_, tidies_begun_) = std::pair(false, 0);
  if (job != Job::tidy) tickets_served_ = ticket;
  failure_ = failure;
  changed_.notify_all();
}

}  // namespace almanac::service
