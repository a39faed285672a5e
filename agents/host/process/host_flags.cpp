#include "agents/host/process/host_flags.hpp"

#include "agents/host/agendas/host_results.hpp"
#include "agents/host/process/log.hpp"
#include "agents/strategies/privacy.hpp"
#include "common/formats/bundles/bundle_values.hpp"
#include "common/formats/bundles/key_file.hpp"
#include "common/runtime/endpoint.hpp"
#include "common/support/result_files.hpp"
#include "common/terminal/standard_error.hpp"

namespace almanac {
namespace {

// Hosts that this one does not talk to are passed over, so that all can be given the same flags.
void move_host(proto::Network& network, const std::string& setting) {
  const std::size_t equals = setting.find('=');
  const auto moved = [&](const std::string& before) {
    const auto endpoint =
        equals == std::string::npos ? std::nullopt : moved_endpoint(before, setting.substr(equals + 1));
    if (!endpoint) throw InputError("--address: {} is not HOST=ADDRESS or HOST=ADDRESS:PORT.", in_quotes(setting));
    return *endpoint;
  };
  moved(":1");
  const std::string host = setting.substr(0, equals);
  if (network.host() == host && !network.listen().empty()) network.set_listen(moved(network.listen()));
  for (proto::Network::Peer& peer : *network.mutable_peers()) {
    if (peer.host() == host && !peer.endpoint().empty()) peer.set_endpoint(moved(peer.endpoint()));
  }
}

// A hub has no library of time zones, so it goes by the offsets in its calendar.
Seconds time_typed(const std::string& typed, const Calendar& calendar) {
  constexpr std::string_view kMidnight = "0000-00-00T00:00:00";
  std::string text = replaced(upper_case(trimmed(typed)), " ", "T");
  const bool is_utc = text.ends_with('Z');
  if (is_utc) text.pop_back();
  const std::optional<Seconds> time = text.size() < kMidnight.find('T') || text.size() > kMidnight.size()
                                          ? std::nullopt
                                          : parse_utc(text.append(kMidnight.substr(text.size())) + 'Z');
  if (!time)
    throw InputError("--now: {} is no time. Write it as 2027-03-23 14:00, or as 2027-03-23T13:00Z.", in_quotes(typed));
  return is_utc ? *time : *time - (calendar.wall_clock_at(*time) - *time);
}

// A bundle may be run long after it was written. As in a local run, the clock counts only while the plan is running.
// But what has been sent stays as it was once the plan is over, since a timer may go on running the bundle.
void catch_up_with_the_clock(proto::NodeConfig& config, const std::string& typed) {
  const Calendar calendar = calendar_of(config);
  PlanFacts plan = plan_of(config);
  plan.now = typed.empty() ? std::time(nullptr) : time_typed(typed, calendar);
  const Path results = config.output().directory();
  const bool has_been_sent = config.has_previous_schedule() ||
                             (!results.empty() && exists(HostResults::earlier_in(results) / result_files::kHostPlaces));
  if (has_been_sent) plan.now = std::min(plan.now, plan.period(calendar).ends - 1);
  if (plan.now <= config.plan().now() || !plan.is_running(calendar)) return;
  config.mutable_plan()->set_now(plan.now);
  config.mutable_plan()->set_records_now(true);
}

}  // namespace

HostFlags::HostFlags(CommandLine& line) {
  line.text({"--key", "FILE", "This host's secret key"}, key_file_);
  line.text({"--out", "DIR", "Where to write its results"}, directory_);
  line.flag("--trace", "Record this host's messages there", trace_);
  line.option({.name = "--calendar",
               .placeholder = "[NAME=]FILE",
               .help = "A person's calendar (file or address), or their own YAML or JSON file; may be repeated",
               .repeatable = true},
              [this](const std::string& path) { calendars_.given.push_back(path); });
  for (const Option& option : {Option{"--netrc", "FILE", "The passwords of this host's calendars (~/.netrc)"},
                               Option{"--ca-file", "FILE", "The certificates to trust for them"},
                               Option{"--network-timeout", "SECONDS", "How long one request for them may take (60)"}})
    line.option(option, [this, name = option.name](const std::string& value) {
      calendars_.network.push_back(fmt::format("{}={}", name, value));
    });
  line.option({.name = "--privacy",
               .placeholder = "MODE",
               .help = "For this host's people, on top of the run's modes; may be repeated",
               .repeatable = true},
              [this](const std::string& mode) { privacy_.MergeFrom(parse_privacy_mode(mode)); });
  line.option({.name = "--address",
               .placeholder = "HOST=ADDRESS[:PORT]",
               .help = "Where a host is now; may be repeated",
               .repeatable = true},
              [this](const std::string& setting) { addresses_.push_back(setting); });
  if (const char* fixed = std::getenv("ALMANAC_NOW")) now_ = fixed;
  line.text({"--now", "TIME", "In place of the clock: 2027-03-23 14:00 in the plan's zone, or 2027-03-23T13:00Z"},
            now_);
  line.number({"--timeout", "SECONDS", "How long another host may stay silent"}, 0.5, 1e7, timeout_);
  line.flag("--skip-missing", "At the synchronizer: go on without a host that stays away", skip_missing_);
  line.choice({"--log-level", "LEVEL", "How much to log"}, log_levels(),
              [this](std::size_t level) { log_level_ = log_levels()[level]; });
}

std::optional<HostKey> HostFlags::apply(proto::NodeConfig& config) const {
  if (!directory_.empty()) config.mutable_output()->set_directory(directory_);
  if (!log_level_.empty()) config.mutable_output()->set_log_level(log_level_);
  if (trace_) config.mutable_output()->set_trace(true);
  if (config.output().trace() && config.output().directory().empty())
    throw InputError("a trace needs a directory. Add --out DIR.");
  if (timeout_) config.mutable_network()->set_timeout_seconds(*timeout_);
  if (skip_missing_) config.mutable_network()->set_skip_missing(true);
  config.mutable_settings()->mutable_privacy()->MergeFrom(privacy_);
  for (const std::string& setting : addresses_) move_host(*config.mutable_network(), setting);
  if (config.has_plan()) catch_up_with_the_clock(config, now_);
  return load_key(config);
}

void HostFlags::check_key_if_given(proto::NodeConfig& config) const {
  if (!key_file_.empty()) load_key(config);
}

std::optional<HostKey> HostFlags::load_key(proto::NodeConfig& config) const {
  const std::string& expected = config.network().public_key();
  if (expected.empty()) return std::nullopt;
  if (key_file_.empty()) throw InputError("{} needs its secret key. Add --key FILE.", printable(config.name()));
  HostKey host_key = read_key_file(key_file_, print_notice);
  if (host_key.public_key() != expected) {
    throw InputError(
        "{}: this run knows {} by another key, whose public half is {}. Give that key, or send the organiser this "
        "one's: {}.",
        shown(key_file_), printable(config.name()), printable(expected), host_key.public_key());
  }
  for (proto::OwnerShare& owner : *config.mutable_owners()) owner.set_seed(host_key.noise_seed(owner.id()));
  return host_key;
}

}  // namespace almanac
