#include "agents/host/process/process_output.hpp"

#include <google/protobuf/util/delimited_message_util.h>
#include <unistd.h>

#include <cstdio>

#include "agents/host/agendas/agenda_files.hpp"
#include "agents/host/agendas/host_knowledge.hpp"
#include "agents/synchronizer/result.hpp"
#include "common/formats/invitation_files.hpp"
#include "common/formats/result_files.hpp"
#include "common/formats/schedule_csv.hpp"
#include "common/formats/schedule_json.hpp"
#include "common/formats/schedule_text.hpp"
#include "common/planning/changes.hpp"
#include "common/runtime/conversions.hpp"
#include "common/support/errors.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

// If the launcher is gone, a signal is on its way.
void tell_launcher(const proto::Report& report) {
  google::protobuf::util::SerializeDelimitedToFileDescriptor(report, STDOUT_FILENO);
}

}  // namespace

ProcessOutput::ProcessOutput(const proto::NodeConfig& config, const LocalAgents& local_agents)
    : config_(config), local_agents_(local_agents) {
  start_log(config.name(), config.output().log_level());
  if (!config.output().directory().empty()) prepare_directory(config.output().directory());
  if (config.output().trace()) trace_.emplace(config);
  log(LogLevel::debug, fmt::format("started with {} and {}", counted(config.events_size(), "meeting"),
                                   counted(config.owners_size(), "calendar")));
}

void ProcessOutput::complaint(const std::string& text) {
  constexpr std::size_t kMostLogged = 50;  // A peer must not be able to fill the disk.
  if (complaints_.size() == kMostLogged || !complaints_.insert(text).second) return;
  log(LogLevel::warning, text);
  if (complaints_.size() == kMostLogged) log(LogLevel::warning, "further refusals are not logged");
}

void ProcessOutput::agents_finished() {
  log(LogLevel::debug, "its agents have finished");
  if (trace_) trace_->close();
  if (supervised() || config_.output().directory().empty()) return;
  for (const RepresentationAgent& owner : local_agents_.owners())
    write_agenda(config_.output().directory(), calendar_of(config_), owner);
  write_host_knowledge(config_.output().directory(), config_, local_agents_);
  if (!local_agents_.owners().empty()) {
    notice(fmt::format("wrote {} in {}", counted(local_agents_.owners().size(), "agenda"),
                       shown(config_.output().directory())));
  }
}

void ProcessOutput::run_finished(std::uint64_t messages) {
  proto::Report report;
  *report.mutable_result() = local_agents_.result(messages);
  if (supervised()) return tell_launcher(report);

  Schedule schedule = reported_schedule(config_, report.result());
  const Timetable timetable = reported_timetable(config_, schedule.meetings);
  const auto explain = [](MeetingId, const Previous::Entry&) { return "only its attendees' hosts know why"; };
  add_changes_and_invites(timetable, previous_of(config_), explain, schedule);
  for (Invite& invite : schedule.invites) invite.attendees.clear();  // It would name only this host's people.
  if (const Path directory = config_.output().directory(); !directory.empty()) {
    write_file(directory / result_files::kSchedule, schedule_to_json(timetable, schedule));
    write_file(directory / result_files::kCsv, schedule_to_csv(timetable));
    if (timetable.calendar.dates)
      write_file(directory / result_files::kIcs, invites_to_ics(timetable, schedule.invites));
  }
  fmt::print("{}\n{}", timetable_text(timetable), summary_text(schedule, std::nullopt, stopwatch_.seconds()));
  std::fflush(stdout);
}

void ProcessOutput::tick() {
  if (trace_) trace_->flush();
  if (local_agents_.synchronizer() == nullptr || local_agents_.synchronizer()->standing() == reported_) return;
  reported_ = local_agents_.synchronizer()->standing();
  log(LogLevel::debug, fmt::format("round {}: {} placed", reported_.round, reported_.placed));
  proto::Report report;
  *report.mutable_standing() = to_message(reported_);
  if (supervised()) tell_launcher(report);
}

void ProcessOutput::report_failure(const std::string& what) const {
  if (!config_.has_synchronizer()) return log(LogLevel::error, what);
  proto::Report report;
  report.set_failure(what);
  tell_launcher(report);
}

}  // namespace almanac
