#include "launcher/deployment/bundles.hpp"

#include <fmt/format.h>

#include "agents/host/calendars/own_calendar.hpp"
#include "agents/host/programs.hpp"
#include "common/formats/bundles/config_file.hpp"
#include "common/formats/bundles/key_file.hpp"
#include "common/formats/invitations/invitation_files.hpp"
#include "common/formats/results/deliveries.hpp"
#include "common/runtime/conversions.hpp"
#include "common/runtime/sealing.hpp"
#include "common/support/atomic_folder.hpp"
#include "common/support/file_names.hpp"
#include "common/support/lists.hpp"
#include "common/support/table.hpp"
#include "common/support/text.hpp"
#include "launcher/deployment/earlier_noise.hpp"
#include "launcher/deployment/engines.hpp"

namespace almanac {
namespace {

std::string run_script(const proto::NodeConfig& config, bool has_key) {
  return fmt::format(R"sh(#!/bin/sh
# Starts the agents of host {1}. Further flags are passed on: see --help.
here=$(dirname "$(readlink -f "$0")")
command -v {0} >/dev/null || {{ echo "run: {0} is not on PATH. Install almanac on this host." >&2; exit 1; }}
exec {0} --config "$here/agents.json"{2} --out "$here/out" "$@"
)sh",
                     program_for(config), config.network().host(), has_key ? R"( --key "$here/secret.key")" : "");
}

std::string shell_word(const std::string& text) {
  const std::vector<std::string> between_quotes = split(printable(text), '\'');
  return '\'' + joined(between_quotes, R"('\'')") + '\'';
}

std::string instructions(const proto::NodeConfig& config, const Host& host, const std::vector<std::string>& templates) {
  std::string command = host.public_key.empty() ? "./run" : "./run --key YOUR.key";
  for (std::size_t i = 0; i < templates.size(); ++i) command += " --calendar FILE";
  for (const proto::OwnerShare& owner : config.owners()) {
    if (owner.has_calendar_file() && owner.calendar_file().path().empty())
      command += " --calendar " + shell_word(owner.id() + "=FILE.ics");
  }
  std::string text = fmt::format("This is the bundle of host {}. Install almanac, and start it with:\n\n    {}\n\n",
                                 host.name, command);
  text += config.network().listen().empty() ? "It only makes outgoing connections.\n"
                                            : fmt::format("It listens on {}.\n", config.network().listen());
  text += "It waits for the other hosts, and writes its results into out/.\n";
  if (has_masks(config))
    text +=
        "\nThe run is sealed. First read what `./run --list` prints, and compare its fingerprint with those of the\n"
        "other hosts, not through the organiser.\n";
  if (std::ranges::any_of(config.owners(), &proto::OwnerShare::has_plan_keys))
    text +=
        "\nAnyone here can add --calendar FILE.yaml, with their `name` and the keys of a person in a plan:\n"
        "`calendar`, `hours`, `prefers`, `max_per_day` and so on. That file stays here.\n";
  if (templates.empty()) return text;
  const Calendar calendar = calendar_of(config);
  return text +
         fmt::format(
             "\nYour calendar stays here. Fill in {}: for each meeting, the slots at which\nit could start, and "
             "how much you like each, from 0 to 1. "
             "There are {} days of {} slots, counted from 0.\n"
             "{}",
             printable(listed(templates)), calendar.days, calendar.slots_per_day,
             has_masks(config)
                 ? ""
                 : "The hosts of your meetings see those starts and values, unless you add --privacy (see --help).\n");
}

// A bundle gets busy times and nothing else of a calendar. A host with its own key keeps its own calendars.
void pack_calendars(const Path& folder, proto::NodeConfig& config, const Host& host, const Instance& instance,
                    const AddressMap& address_map) {
  if (exists(folder / kConfigFile)) {  // What an earlier deployment packed may be of people who have left this host.
    const proto::NodeConfig earlier = read_config(folder / kConfigFile);
    for (const proto::OwnerShare& owner : earlier.owners()) {
      const Path file = owner.calendar_file().path();
      if (stays_inside(file) && file.parent_path() == "calendars") std::filesystem::remove(folder / file);
    }
  }
  for (proto::OwnerShare& owner : *config.mutable_owners()) {
    const auto pack = [&](const auto& known) {
      if (!known.calendar_file || !host.public_key.empty()) return;
      for (const std::string& address : known.calendar_file->addresses)
        owner.mutable_calendar_file()->add_more_paths(address);
      if (known.calendar_file->missing) return;
      const Path copy = Path("calendars") / (file_name_for(owner.id()) + ".ics");
      prepare_directory(folder / copy.parent_path());
      write_file(folder / copy, busy_time_to_ics(instance.calendar, known.busy, instance.plan.now), Access::owner_only);
      owner.mutable_calendar_file()->set_path(copy);
    };
    const Address address(owner.address());
    address_map.is_room(address) ? pack(instance.rooms[address_map.room(address)])
                                 : pack(instance.people[address_map.person(address)]);
  }
}

// Only the host's own people's. One with its own key is told of no address.
void pack_deliveries(const Path& folder, const proto::NodeConfig& config, const Host& host, const Instance& instance) {
  Deliveries deliveries = Deliveries::of(instance);
  deliveries.open_uids.clear();  // They are of other hosts' meetings too.
  std::erase_if(deliveries.recipients, [&](const Recipient& recipient) {
    return !host.public_key.empty() || !is_in(recipient.contact.name, config.owners(), &proto::OwnerShare::id);
  });
  deliveries.tells_of_problems = deliveries.tells_of_problems && !deliveries.recipients.empty();
  const auto gets_mail = [](const Recipient& one) { return one.way == Delivery::mail || one.gets_bulletins(); };
  if (!deliveries.tells_of_problems && std::ranges::none_of(deliveries.recipients, gets_mail))
    deliveries.mail_server.clear();
  if (deliveries.is_needed() || exists(folder / Deliveries::kFile))
    write_file(folder / Deliveries::kFile, deliveries.to_json(), Access::owner_only);
}

std::string whose_data(const proto::NodeConfig& config, const Host& host) {
  std::vector<std::string> with_data;
  std::vector<std::string> without;
  for (const proto::OwnerShare& owner : config.owners()) {
    const bool stays_there =
        owner.awaits_calendar() || (owner.has_calendar_file() && owner.calendar_file().path().empty());
    (stays_there ? without : with_data).push_back(printable(owner.id()));
  }
  std::string text;
  if (!with_data.empty())
    text += fmt::format("{} gets the busy times and preferences of {}, as far as you have them.\n", host.name,
                        listed(with_data, 50));
  if (!without.empty()) text += fmt::format("{} supplies the calendar of {}.\n", host.name, listed(without, 50));
  return text;
}

void write_bundle(const Path& folder, const proto::NodeConfig& config, const Host& host,
                  const std::optional<HostKey>& host_key) {
  prepare_directory(folder);
  std::vector<std::string> templates;
  for (const proto::OwnerShare& owner : config.owners()) {
    if (!owner.awaits_calendar()) continue;
    templates.push_back(file_name_for(owner.id()) + ".template.json");
    write_file(folder / templates.back(), own_calendar_template(owner), Access::owner_only);
  }
  if (host_key) write_key_file(folder / kKeyFile, *host_key);
  write_file(folder / kConfigFile, to_json(config), Access::owner_only);
  write_file(folder / "run", run_script(config, host_key.has_value()), Access::executable);
  write_file(folder / "README.txt", instructions(config, host, templates));
  write_file(folder / fmt::format("almanac-{}.service", host.name), systemd_unit(host));
}

}  // namespace

std::string write_bundles(const Deployment& deployment, const Path& directory) {
  const Hosts& hosts = deployment.hosts;
  const HostConfigs configs(deployment);
  const EarlierNoise noise(directory);
  std::string private_data;
  std::string fingerprint;
  std::vector<TableRow> table{{"bundle", "listens on", "meetings", "people and rooms"}};
  for (const NodeId node : hosts.ids()) {
    const Host& host = hosts[node];
    proto::NodeConfig config = configs.config_for(node);
    std::optional<HostKey> host_key = configs.key_for(node);
    if (host_key) noise.keep_in(*host_key, config);
    if (node == kHub && has_masks(config))
      fingerprint = fmt::format("Every host must show the fingerprint {}.\n", fingerprint_of(config));
    pack_calendars(directory / host.name, config, host, deployment.instance, configs.address_map());
    private_data += whose_data(config, host);
    write_bundle(directory / host.name, config, host, host_key);
    pack_deliveries(directory / host.name, config, host, deployment.instance);
    table.push_back({(directory / host.name).string(),
                     config.network().listen().empty() ? "nothing" : config.network().listen(),
                     with_commas(config.events_size()), with_commas(config.owners_size())});
  }
  write_file(directory / kSlurmScript, slurm_script(hosts), Access::executable);
  write_file(directory / kComposeFile, compose_file(hosts));
  return aligned_table(std::move(table)) + '\n' + private_data + fingerprint;
}

}  // namespace almanac
