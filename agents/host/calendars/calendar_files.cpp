#include "agents/host/calendars/calendar_files.hpp"

#include <algorithm>

#include <unistd.h>
#include "agents/host/calendars/own_calendar.hpp"
#include "agents/host/calendars/own_compilation.hpp"
#include "agents/host/calendars/own_files_record.hpp"
#include "agents/host/calendars/own_keys.hpp"
#include "common/formats/bundles/bundle_values.hpp"
#include "common/formats/calendars/busy_time.hpp"
#include "common/formats/calendars/calendar_sources.hpp"
#include "common/formats/ledgers/written_times.hpp"
#include "common/support/addresses.hpp"
#include "common/support/child_process.hpp"
#include "common/support/errors.hpp"
#include "common/support/lists.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

void give_path(proto::OwnerShare& owner, const proto::NodeConfig& config, const std::string& path,
               std::set<std::string>& given) {
  proto::CalendarFile& file = calendar_file_of(owner, config);
  const std::string whole = is_address(path) ? path : std::filesystem::absolute(path).string();
  given.insert(owner.id()).second ? file.set_path(whole) : file.add_more_paths(whole);
}

// `setting` is for nobody here by name. If it reads as NAME=FILE, that is a mistake in the name and no missing file.
void refuse_unknown_name(const proto::NodeConfig& config, const std::string& setting) {
  const std::string name = setting.substr(0, setting.find('='));
  std::error_code ignored;
  if (name == setting || name.find('/') != std::string::npos || std::filesystem::exists(setting, ignored)) return;
  std::vector<std::string> names;
  for (const proto::OwnerShare& owner : config.owners()) names.push_back(owner.id());
  throw InputError("--calendar: {} is not on this host, which has {}.{}", in_quotes(name), printable(listed(names)),
                   suggestion(name, names));
}

// "NAME=FILE", or just "FILE" where only one can be meant. `given` are those who have had one: a further one is added.
void assign_file(proto::NodeConfig& config, const std::string& setting, std::set<std::string>& given) {
  std::vector<proto::OwnerShare*> owners;
  for (proto::OwnerShare& owner : *config.mutable_owners()) {
    if (!owner.has_calendar_file() && !owner.has_plan_keys()) continue;
    if (setting.starts_with(owner.id() + '='))
      return give_path(owner, config, setting.substr(owner.id().size() + 1), given);
    owners.push_back(&owner);
  }
  refuse_unknown_name(config, setting);
  if (owners.size() > 1)
    std::erase_if(owners, [](const proto::OwnerShare* owner) { return !owner->has_calendar_file(); });
  if (owners.size() > 1)
    std::erase_if(owners, [](const proto::OwnerShare* owner) { return !owner->calendar_file().path().empty(); });
  if (owners.size() != 1)
    throw InputError("--calendar: whose is {}? Write NAME=FILE, with the name of someone on this host.",
                     in_quotes(setting.find("://") == std::string::npos ? setting : shown_address(setting)));
  give_path(*owners.front(), config, setting, given);
}

// "NAME=FILE.yaml" or "FILE.yaml".
void assign_keys(proto::NodeConfig& config, const std::string& setting, std::set<std::string>& given,
                 OwnDeliveries& deliveries, const NoticeSink& notice) {
  const auto owner = std::ranges::find_if(
      config.owners(), [&](const proto::OwnerShare& share) { return setting.starts_with(share.id() + '='); });
  const std::string name = owner == config.owners().end() ? "" : owner->id();
  if (name.empty()) refuse_unknown_name(config, setting);
  const Path path = setting.substr(name.empty() ? 0 : name.size() + 1);
  if (const std::string id = read_own_keys(path, name, config, deliveries, notice).id(); !given.insert(id).second)
    throw InputError("{}: {} has another such file. Put all their keys into one.", shown(path), in_quotes(id));
}

// The launcher fetches them, so that no agent's program has to load a library for the network. They are not on its
// command line, which other users can see.
void fetch_into(const Path& folder, const std::vector<std::string>& addresses, const proto::OwnerShare& owner,
                const proto::NodeConfig& config, const CalendarFlags& flags) {
  std::vector<std::string> command{std::filesystem::read_symlink("/proc/self/exe").parent_path() / "launcher", "fetch",
                                   "--out=" + folder.string()};
  if (!config.output().directory().empty()) command.push_back("--cache=" + config.output().directory());
  command.insert(command.end(), flags.network.begin(), flags.network.end());
  if (ChildProcess(command, {joined(addresses, "\n"), STDERR_FILENO, STDERR_FILENO}).wait() != 0)
    throw RunError("the calendar of {} could not be read, for the reason above.", printable(owner.id()));
}

CalendarContents contents_of(const CalendarQuery& query, const CalendarQuery::Owner& whose,
                             const proto::NodeConfig& config, const Path& folder, const CalendarFlags& flags,
                             const WrittenTimes& written, const NoticeSink& notice) {
  const proto::OwnerShare& owner = *std::ranges::find(config.owners(), whose.name, &proto::OwnerShare::id);
  const proto::CalendarFile& file = owner.calendar_file();
  if (file.path().empty())
    throw InputError("the calendar of {} is not in this bundle. Add --calendar FILE.ics.", in_quotes(owner.id()));
  const std::optional<Zone> zone = Zone::named(file.zone());
  if (!zone)
    throw InputError("this machine does not know the time zone {}. Install or upgrade tzdata.", in_quotes(file.zone()));
  std::vector<std::string> sources{file.path()};
  sources.insert(sources.end(), file.more_paths().begin(), file.more_paths().end());
  std::vector<Path> paths;
  std::vector<std::string> addresses;
  for (const std::string& source : sources) {
    if (is_address(source)) {
      addresses.push_back(source);
    } else {
      paths.push_back(folder / source);
    }
  }
  // Only a re-plan has meetings that can stay as they are meanwhile.
  const auto held_back = [&](const std::runtime_error& error, ExitStatus status) {
    return CalendarContents{.trouble = Trouble{"calendar of " + owner.id(), error.what(), status}};
  };
  try {
    std::optional<ScratchDirectory> fetched;
    if (!addresses.empty()) fetch_into(paths.emplace_back(fetched.emplace().path()), addresses, owner, config, flags);
    CalendarContents contents = read_calendars(
        paths, {*zone, file.address(), query.own_uids, whose.sent_times, query.now}, query.window, notice);
    contents.written = written.in_calendars_of(owner.id(), addresses);
    return contents;
  } catch (const InputError& error) {
    if (!config.has_places()) throw;
    return held_back(error, kExitBadInput);
  } catch (const RunError& error) {
    if (!config.has_places()) throw RunError("{} Nothing was changed.", error.what());
    return held_back(error, kExitFailed);
  }
}

}  // namespace

void read_calendar_files(proto::NodeConfig& config, OwnRecord& record, const CalendarFlags& flags, const Path& folder,
                         const NoticeSink& notice) {
  std::vector<std::string> own_files;
  std::set<std::string> had_calendar;
  for (const proto::OwnerShare& owner : config.owners()) {
    if (owner.has_calendar_file()) had_calendar.insert(owner.id());
  }
  OwnFiles given;
  OwnDeliveries deliveries;
  for (const std::string& setting : flags.given) {
    if (is_own_keys_name(setting)) assign_keys(config, setting, given.with_keys, deliveries, notice);
  }
  std::set<std::string> served;
  for (const std::string& setting : flags.given) {
    if (is_own_keys_name(setting)) continue;
    if (config.calendar().has_dates() && !lower_case(setting).ends_with(".json")) {
      assign_file(config, setting, served);
    } else {
      own_files.push_back(setting);
    }
  }
  read_own_calendars(own_files, config);
  const BusyTime busy_time = [&](const CalendarQuery& query) {
    const WrittenTimes written(config.output().directory(), query.window);
    return mapped(query.owners, [&](const auto& owner) {
      return std::optional(contents_of(query, owner, config, folder, flags, written, notice));
    });
  };
  if (config.has_plan() && config.output().supervisor() == 0) compile_own_part(config, record, busy_time, notice);
  std::ranges::set_difference(served, had_calendar, std::inserter(given.with_calendar, given.with_calendar.end()));
  expect_same_own_files(config, given);
  deliveries.save(config);
}

}  // namespace almanac
