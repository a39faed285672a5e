#include "launcher/commands/commands.hpp"

#include "common/support/lists.hpp"
#include "common/support/text.hpp"
#include "common/terminal/standard_error.hpp"
#include "launcher/commands/job_flags.hpp"
#include "launcher/service/admin/doctor.hpp"
#include "launcher/service/admin/export.hpp"
#include "launcher/service/admin/grants.hpp"
#include "launcher/service/admin/import.hpp"
#include "launcher/service/admin/restore.hpp"
#include "launcher/service/admin/takeover.hpp"
#include "launcher/store/sqlite/backup.hpp"

namespace almanac {
namespace {

int print_diagnosis(const service::Diagnosis& found) {
  for (const std::string& fault : found.faults) fmt::print("Fault: {}\n", fault);
  for (const std::string& advice : found.advice) fmt::print("Note: {}\n", advice);
  fmt::print("{}{}\n",
             found.faults.empty() ? "The data folder is sound: " : counted(found.faults.size(), "fault") + ". ",
             found.summary);
  return found.faults.empty() ? kExitDone : kExitFailed;
}

std::string take_backup(const Path& data, const Path& file) {
  DataFolder folder(data, DataFolder::Use::beside);
  write_backup(folder.database(), folder.vault(), file);
  return fmt::format("Wrote {}. It holds the key too, so keep it as safe as the data folder.", shown(file));
}

}  // namespace

int admin_command(Arguments arguments) {
  // Each with what it takes.
  const std::vector<std::pair<std::string, std::string>> tasks{
      {"import", "PLAN"}, {"export", "FOLDER"}, {"token", "EMAIL"}, {"sign-in", "EMAIL"},
      {"backup", "FILE"}, {"restore", "FILE"},  {"doctor", ""}};
  service::ImportJob job;
  Input input;
  std::size_t chosen = 0;
  std::string what;
  CommandLine line("launcher admin", "Looks after a service's data folder, whether or not the service is running.",
                   "launcher admin --data service import plan.yaml --admin ana@example.org");
  line.path({"--data", "DIR", "The service's folder", true}, job.data);
  line.choice({"TASK", "", "What to do", true}, mapped(tasks, [](const auto& task) { return task.first; }),
              [&](std::size_t task) { chosen = task; });
  line.text({"WHAT", "", "The plan to import, the folder to export to, a person's address, or a backup's file"}, what);
  line.section("For import");
  line.path({"--results", "DIR", "The plan's folder of results, so that nothing is delivered again"}, job.results);
  line.text({"--admin", "EMAIL", "Who becomes an administrator"}, job.administrator);
  add_network_flags(line, job.network);
  add_now_flag(line, input);
  if (!line.parse(arguments)) return kExitDone;
  const auto& [task, takes] = tasks[chosen];
  if (what.empty() != takes.empty()) throw InputError("write it as: launcher admin --data DIR {} {}", task, takes);
  if (task != "import" && (line.given("--results") || line.given("--admin")))
    throw InputError("--results and --admin are for import. Leave them out.");
  if (const auto* typed = std::get_if<std::string>(&input.now))
    job.clock = {parse_now(*typed, Zone()) - std::time(nullptr)};

  const std::unique_ptr<const Path, void (*)(const Path*)> at_the_end(
      &job.data, [](const Path* data) { service::hand_files_to_owner(*data); });
  if (task == "doctor") return print_diagnosis(service::diagnose(job.data));
  if (task == "import") job.plan = what;
  const std::map<std::string, std::function<std::string()>> work{
      {"import", [&] { return service::import_plan(job, print_notice); }},
      {"export", [&] { return service::export_plan(job.data, what); }},
      {"token", [&] { return service::grant_token(job.data, what); }},
      {"sign-in", [&] { return service::grant_sign_in_link(job.data, what); }},
      {"backup", [&] { return take_backup(job.data, what); }},
      {"restore", [&] { return service::restore_backup(job.data, what); }}};
  fmt::print("{}\n", work.at(task)());
  return kExitDone;
}

}  // namespace almanac
