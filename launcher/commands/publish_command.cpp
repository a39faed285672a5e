#include <fmt/core.h>
#include <ctime>

#include "common/formats/plans/plan.hpp"
#include "common/support/addresses.hpp"
#include "common/support/result_files.hpp"
#include "common/support/stopwatch.hpp"
#include "common/support/table.hpp"
#include "common/support/text.hpp"
#include "common/terminal/standard_error.hpp"
#include "launcher/commands/commands.hpp"
#include "launcher/commands/interruption.hpp"
#include "launcher/commands/job_flags.hpp"
#include "launcher/commands/run_summary.hpp"
#include "launcher/commands/terminal_session.hpp"
#include "launcher/connectors/bulletins/bulletins.hpp"
#include "launcher/connectors/delivery/letter.hpp"
#include "launcher/connectors/publish.hpp"
#include "launcher/store/folder_store.hpp"

namespace almanac {
namespace {

std::string way_text(const Recipient& recipient) {
  return recipient.way == Delivery::mail ? "mail to " + recipient.contact.email : "CalDAV";
}

// Says who got what, and returns the exit status.
int publish_and_tell(const PublishJob& job) {
  const std::vector<Receipt> receipts = publish(job, TerminalSession().for_one_run().status);
  std::vector<TableRow> rows;
  std::vector<std::string> failures;
  for (const Receipt& receipt : receipts) {
    const Recipient& recipient = receipt.recipient;
    for (const Receipt::Item& item : receipt.items)
      rows.push_back({"", recipient.contact.name, way_text(recipient), item.kind, item.start, item.title});
    if (receipt.is_given_up)
      print_notice(
          fmt::format("{} has left the plan, and cannot be reached, so {} not delivered and not tried again: {}",
                      printable(recipient.contact.name), counted(receipt.undelivered, "change is", "changes are"),
                      receipt.failure));
    if (!receipt.failure.empty() && !receipt.is_given_up)
      failures.push_back(fmt::format("  {}, {} left: {}", printable(recipient.contact.name),
                                     counted(receipt.undelivered, "change"), receipt.failure));
  }
  if (const std::string count = counted(rows.size(), "change"); !rows.empty()) {
    fmt::print("{} {}, with each reader's own times:\n{}", job.is_dry_run ? "Would deliver" : "Delivered", count,
               aligned_table(std::move(rows)));
  } else if (failures.empty()) {
    fmt::print("{}\n", receipts.empty()
                           ? "Nothing is delivered, since nobody in the plan has `deliver: caldav` or `deliver: mail`."
                           : "Everyone is up to date; nothing to deliver.");
  }
  if (failures.empty()) return kExitDone;
  print_notice(fmt::format("Not delivered, and tried again by the next publish or sync:\n{}", joined(failures, "\n")));
  return kExitFailed;
}

// What stops a whole sync is thrown on. A timer has nobody to read that, so the organizer is told too.
void tell_the_organizer(const Job& job, const std::runtime_error& error) {
  try {
    if (!exists(job.out / Deliveries::kFile)) return;
    FolderStore store(job.out);
    const auto* typed = std::get_if<std::string>(&job.input.now);
    tell_of_a_failure(store, mistake_in_a_file(error.what()),
                      typed != nullptr ? parse_now(*typed, Zone()) : std::time(nullptr), job.input.network);
  } catch (const std::runtime_error&) {  // The failure itself is what there is to report.
  }
}

JobResult run_for_sync(const Job& job) try {
  return run_job(job, TerminalSession().for_one_run());
} catch (const InputError& error) {
  tell_the_organizer(job, error);
  throw;
} catch (const RunError& error) {
  tell_the_organizer(job, error);
  throw;
}

// Returns the exit status that the troubles call for.
int tell_of_troubles(const Instance& instance) {
  const bool wants_mail = instance.tells_of_problems || std::ranges::any_of(instance.people, [](const Person& one) {
                            return one.notify != Notify::never;
                          });
  if (const std::string lack = lack_for_mail(instance.mail_server, instance.plan.organizer);
      wants_mail && !lack.empty())
    print_notice("`notify` sends nothing, since " + lack);
  if (instance.troubles.empty()) return kExitDone;
  constexpr std::size_t kMostShown = 10;  // One server that is down fails all calendars.
  std::string list = as_list(mapped(instance.troubles, &Trouble::text), kMostShown);
  list.pop_back();
  print_notice(fmt::format("The sync has held back only the meetings that {}:\n{}",
                           instance.troubles.size() == 1 ? "this touches" : "these problems touch", list));
  return std::ranges::max(instance.troubles, {}, &Trouble::status).status;
}

}  // namespace

int publish_command(Arguments arguments) {
  PublishJob job;
  CommandLine line("launcher publish",
                   "Delivers what a schedule has added, moved or cancelled. Exits with 1 if any of it fails.",
                   "launcher publish results --dry-run");
  line.path({"DIR", "", "A folder of results", true}, job.results);
  line.flag("--dry-run", "Only show who would get what", job.is_dry_run);
  line.option({.name = "--to",
               .placeholder = "NAME=ADDRESS",
               .help = "Deliver that person's meetings into this CalDAV calendar from now on; NAME= ends that",
               .repeatable = true},
              [&](const std::string& setting) {
                const std::size_t equals = setting.rfind('=', setting.find("://"));
                if (equals == std::string::npos) throw InputError("--to: write NAME=ADDRESS.");
                const std::string& address = job.calendars[setting.substr(0, equals)] = setting.substr(equals + 1);
                if (const auto fault = address.empty() ? std::nullopt : fault_in_web_address(address))
                  throw InputError("--to: {}", *fault);
              });
  add_network_flags(line, job.network);
  return line.parse(arguments) ? publish_and_tell(job) : kExitDone;
}

int sync_command(Arguments arguments) {
  const Stopwatch stopwatch;
  Job job;
  CommandLine line(
      "launcher sync",
      "Reads the calendars, re-plans from the folder's schedule if it has one, and delivers what has changed.",
      "launcher sync --instance plan.yaml --out results");
  add_instance_flag(line, job.input);
  line.path({"--out", "DIR", "The plan's folder of results", true}, job.out);
  add_tidy_flag(line, job.input);
  add_now_flag(line, job.input);
  add_strategy_choice(line, job.strategy);
  add_hosting_flags(line, job.hosting);
  add_strategy_flags(line, job);
  if (!line.parse(arguments)) return kExitDone;

  if (exists(job.out / result_files::kSchedule)) job.input.previous = job.out;
  if (job.input.previous.empty()) job.input.tidy = false;  // A timer may be given the flag from its first run on.
  job.input.holds_back = true;
  const JobResult result = run_for_sync(job);
  fmt::print("{}\n", run_summary(result, stopwatch.seconds()));
  if (first_interruption().stop_requested())
    throw Interrupted("interrupted; the schedule so far is kept, and nothing was delivered");
  const int status = publish_and_tell({job.out, job.input.network});
  std::fflush(stdout);
  return std::max(status, tell_of_troubles(result.instance));
}

}  // namespace almanac
