#include "agents/host/process/process_output.hpp"

#include <climits>

#include <google/protobuf/util/delimited_message_util.h>
#include <unistd.h>

#include <cstdio>

#include "agents/host/agendas/agenda_files.hpp"
#include "agents/host/agendas/host_knowledge.hpp"
#include "agents/host/agendas/host_revision.hpp"
#include "agents/host/agendas/host_timetable.hpp"
#include "agents/host/agendas/latest_places.hpp"
#include "agents/host/process/lost_places.hpp"
#include "agents/synchronizer/result.hpp"
#include "common/compile/apply.hpp"
#include "common/explain/phrases.hpp"
#include "common/explain/why.hpp"
#include "common/formats/invitations/invitation_files.hpp"
#include "common/formats/schedules/schedule_csv.hpp"
#include "common/formats/schedules/schedule_json.hpp"
#include "common/formats/schedules/schedule_text.hpp"
#include "common/record/invites.hpp"
#include "common/runtime/conversions.hpp"
#include "common/runtime/sealing.hpp"
#include "common/support/lists.hpp"
#include "common/support/result_files.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

// If the launcher is gone, a signal is on its way.
void tell_launcher(const proto::Report& report) {
  google::protobuf::util::SerializeDelimitedToFileDescriptor(report, STDOUT_FILENO);
}

// Of the guests who come, the hub knows only those who were absent before.
void add_guests_who_joined(Timetable& timetable, const Previous& previous) {
  std::map<std::string_view, PersonId> people;
  for (const PersonId person : timetable.people.ids()) people[timetable.people[person].name] = person;
  const auto places = previous.by_id();
  for (Timetable::Entry& entry : timetable.entries) {
    if (!entry.start || !places.contains(entry.meeting.id)) continue;
    for (const std::string& name : places.at(entry.meeting.id)->absent) {
      if (people.contains(name) && !is_in(people[name], entry.absent)) entry.optional.push_back(people[name]);
    }
  }
}

Revision apply_at_the_hub(Timetable timetable, const std::optional<Previous>& previous, const Solution& solution,
                          const HostAgents& agents) {
  // A bundle without a roster is of an earlier release, and also lists as absent those who are no longer asked.
  if (previous && previous->keeps_places && !timetable.roster.empty()) add_guests_who_joined(timetable, *previous);
  Explanations explanations;
  const std::vector<std::string> ids =
      mapped(timetable.entries, [](const Timetable::Entry& entry) { return entry.meeting.id; });
  explanations.of_move = [&](MeetingId id, const Previous::Entry& /*old*/) {
    const std::optional<MeetingId> cause = agents.cause_of_move(id);
    return cause ? because(Why::makes_way, std::vector{ids[cause->value]}) : Reason{Why::only_hosts_know};
  };
  for (const MeetingId id : timetable.entries.ids()) {
    Timetable::Entry& entry = timetable.entries[id];
    if (agents.is_held_back(id)) entry.meeting.held_back = "a host could not read a calendar that it needs";
    // It may have begun since the bundle was written.
    if (entry.start && timetable.calendar.dates &&
        timetable.plan.is_past(timetable.calendar.utc(*entry.start), timetable.calendar))
      entry.begun = true;
    Reason& reason = explanations.reasons.emplace_back();
    if (entry.start) continue;
    reason = entry.is_due ? reason_for(solution.dropouts[id]) : Reason{Why::not_due};
    if (entry.is_due && !entry.meeting.held_back.empty()) reason = because(Why::held_back, entry.meeting.held_back);
    if (entry.meeting.held) reason = held_on(timetable.calendar, *entry.meeting.held);
    if (entry.meeting.waits_for) reason = waiting_for(timetable.calendar, *entry.meeting.waits_for);
  }
  return apply(std::move(timetable), previous, reported_schedule(solution), std::move(explanations));
}

}  // namespace

ProcessOutput::ProcessOutput(const proto::NodeConfig& config, const HostAgents& agents, OwnRecord record)
    : config_(config), agents_(agents), record_(std::move(record)) {
  start_log(config.name(), config.output().log_level());
  if (!config.output().directory().empty()) prepare_directory(config.output().directory());
  if (!supervised() && !config.output().directory().empty()) results_.emplace(config);
  if (config.output().trace()) trace_.emplace(config);
  log(LogLevel::debug, fmt::format("started with {} and {}", counted(config.events_size(), "meeting"),
                                   counted(config.owners_size(), "calendar")));
  if (has_masks(config)) log(LogLevel::info, "the run is sealed, and its fingerprint is " + fingerprint_of(config));
}

void ProcessOutput::complaint(const std::string& text) {
  constexpr std::size_t kMostLogged = 50;  // A peer must not be able to fill the disk.
  if (complaints_.size() == kMostLogged || !complaints_.insert(text).second) return;
  log(LogLevel::warning, text);
  if (complaints_.size() == kMostLogged) log(LogLevel::warning, "further refusals are not logged");
}

void ProcessOutput::agents_finished(std::uint64_t epoch, const proto::Attendance& attendance) {
  log(LogLevel::debug, "its agents have finished");
  if (trace_) trace_->close();
  if (has_masks(config_)) tell_of_meetings_left_out();
  if (!results_) return;
  Revision sent = host_revision(config_, agents_.places(), attendance, record_);
  const Path draft = results_->new_draft(epoch);
  write_agendas(draft, config_, agents_.places(), sent.timetable, sent.schedule);
  write_host_knowledge(draft, config_, agents_.places(), record_, std::move(sent.schedule));
  write_latest_places(draft, config_, agents_.places());
  results_->check_draft(epoch);
  if (!config_.has_synchronizer()) results_->withdraw();
}

// The hub is not told this of a sealed run.
void ProcessOutput::tell_of_meetings_left_out() {
  for (const proto::OwnerShare& owner : config_.owners()) {
    for (const proto::OwnerShare::Invitation& invitation : owner.invitations()) {
      if (invitation.role() == proto::REQUIRED && invitation.starts().empty() && !slots_in(invitation.window()).empty())
        notice(fmt::format("{} has no place: {} offers no start for it", in_quotes(invitation.id()),
                           printable(owner.id())));
    }
  }
  if (agents_.latest().delegate() == nullptr) return;
  const std::map<Address, proto::Reason> left_out = agents_.latest().delegate()->left_out();
  for (const proto::EventShare& event : config_.events()) {
    const auto found = left_out.find(Address(event.address()));
    if (found == left_out.end()) continue;
    if (found->second == proto::NO_COMMON_START)
      notice(in_quotes(event.id()) + " has no place: there is no start at which all its required attendees are free");
    if (found->second == proto::NO_FREE_START)
      notice(in_quotes(event.id()) + " has no place: other meetings have taken all starts that suit its attendees");
  }
}

void ProcessOutput::hub_closed(const proto::Close& close) {
  if (!results_ || std::exchange(heard_close_, true)) return;
  if (close.left_out()) return results_->withdraw();
  results_->settle(close.settled_epoch());
  if (close.failure().empty()) announce_agendas();
}

void ProcessOutput::announce_agendas() {
  if (config_.owners().empty() || results_->is_unsettled()) return;
  notice(
      fmt::format("wrote {} in {}", counted(config_.owners().size(), "agenda"), shown(config_.output().directory())));
}

void ProcessOutput::warn_if_unsettled() {
  if (!results_ || config_.has_synchronizer()) return;
  // The hub may have gone on without this host.
  if (!heard_close_ && config_.network().skip_missing() && results_->has_results_of_another_run()) results_->withdraw();
  if (results_->is_unsettled())
    complaint(fmt::format("it is not known here how the run ended. See {}",
                          shown(Path(config_.output().directory()) / result_files::kUnsettled)));
}

void ProcessOutput::run_finished(std::uint64_t epoch, std::uint64_t messages) {
  proto::Report report;
  *report.mutable_result() = agents_.result(messages);
  if (supervised()) return tell_launcher(report);

  const Solution solution = solution_of(config_, report.result());
  const std::optional<Previous> previous =
      previous_with_own_record(config_, results_ ? results_->earlier() / result_files::kSchedule : Path());
  if (previous) refuse_to_lose_places(config_, report.result(), agents_.absent(), *previous);
  Revision revision =
      apply_at_the_hub(hub_timetable(config_, report.result(), solution.meetings), previous, solution, agents_);
  const Timetable& timetable = revision.timetable;
  Schedule& schedule = revision.schedule;
  if (config_.synchronizer().has_default_bonus()) schedule.bonus = config_.synchronizer().default_bonus();
  for (auto* invites : {&schedule.invites, &schedule.past_invites})
    std::ranges::transform(*invites, invites->begin(), without_names);
  if (results_) {
    const Path draft = results_->draft(epoch);
    write_file(draft / result_files::kSchedule, schedule_to_json(timetable, schedule));
    write_file(draft / result_files::kCsv, schedule_to_csv(timetable));
    if (timetable.calendar.dates)
      write_file(draft / result_files::kIcs, invites_to_ics(timetable, schedule.invites, schedule.past_invites));
    results_->publish(epoch);
    announce_agendas();
  }
  fmt::print("{}\n{}", timetable_text(timetable),
             summary_text(timetable, schedule, std::nullopt, stopwatch_.seconds()));
  std::fflush(stdout);
}

void ProcessOutput::tick() {
  if (trace_) trace_->flush();
  if (agents_.latest().synchronizer() == nullptr || agents_.latest().synchronizer()->standing() == reported_) return;
  reported_ = agents_.latest().synchronizer()->standing();
  log(LogLevel::debug, fmt::format("round {}: {} placed", reported_.round, reported_.placed));
  proto::Report report;
  *report.mutable_standing() = to_message(reported_);
  if (supervised()) tell_launcher(report);
}

void ProcessOutput::report_failure(const std::string& what) {
  proto::Report report;
  report.set_failure(printable(what.substr(0, PIPE_BUF / 4)));  // Short, so that it passes a shared pipe in one piece.
  tell_launcher(report);
}

}  // namespace almanac
