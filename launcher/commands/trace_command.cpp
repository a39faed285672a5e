#include <algorithm>
#include <csignal>
#include <cstdio>
#include <set>

#include "common/runtime/address.hpp"
#include "common/terminal/standard_error.hpp"
#include "launcher/commands/commands.hpp"
#include "launcher/commands/job_flags.hpp"
#include "launcher/inspect/trace/payload.hpp"
#include "launcher/inspect/views/views.hpp"

namespace almanac {
namespace {

class TraceFilter {
 public:
  void add_agent(const std::string& name) { names_.insert(name); }

  void add_types(const std::string& list) {
    for (std::string name : split(list, ',')) {
      std::ranges::replace(name, '-', '_');
      types_.insert(type_names()[choose_word("--type", name, type_names())]);
    }
  }

  void add_rounds(const std::string& list) {
    for (std::string range : split(list, ',')) {
      if (const std::size_t dots = range.find(".."); dots != std::string::npos) range.replace(dots, 2, "-");
      const std::vector<std::string> ends = split(range, '-');
      const auto first = ends.front().empty() ? 0 : parse_number<std::uint32_t>(ends.front());
      const auto last = ends.back().empty() ? UINT32_MAX : parse_number<std::uint32_t>(ends.back());
      if (range.empty() || ends.size() > 2 || !first || !last || first > last) {
        throw InputError("--round: {} is not a round or a range. Write 7, 3-9 or 100-.", in_quotes(range));
      }
      rounds_.emplace_back(*first, *last);
    }
  }

  void check_names(const Trace& trace) const {
    std::vector<std::string> known{trace.name(kSynchronizer.value)};
    for (const auto& entry : trace.known()) known.push_back(entry.second.id);
    std::ranges::sort(known);
    for (const std::string& name : names_) {
      if (!std::ranges::binary_search(known, name))
        throw InputError("--agent: the trace has no {}.{}", in_quotes(name), suggestion(name, known));
    }
  }

  // The receivers whose message passes.
  std::span<const std::uint32_t> passing(const proto::TraceRecord& record, const Trace& trace) {
    const auto covers = [&](const auto& range) {
      return range.first <= record.round() && record.round() <= range.second;
    };
    if ((!rounds_.empty() && std::ranges::none_of(rounds_, covers)) ||
        (!types_.empty() && !types_.contains(type_name(record.type()))))
      return {};
    if (names_.empty() || is_named(record.from(), trace))
      return {record.to().data(), static_cast<std::size_t>(record.to_size())};
    receivers_.clear();
    std::ranges::copy_if(record.to(), std::back_inserter(receivers_),
                         [&](std::uint32_t agent) { return is_named(agent, trace); });
    return receivers_;
  }

 private:
  bool is_named(std::uint32_t agent, const Trace& trace) {
    const auto [entry, added] = named_.try_emplace(agent);
    if (added) entry->second = names_.contains(trace.name(agent));
    return entry->second;
  }

  std::set<std::string> names_;
  std::set<std::string> types_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> rounds_;
  std::unordered_map<std::uint32_t, bool> named_;
  std::vector<std::uint32_t> receivers_;
};

void check_is_there(const Trace& trace, const Path& directory) {
  if (trace.empty())
    throw InputError(
        "{}: there is no trace here. Record one with --trace --out DIR. A re-plan with no open meeting leaves none.",
        shown(directory));
}

}  // namespace

int trace_command(Arguments arguments) {
  std::string directory;
  TraceFilter filter;
  auto* make_view = &text_view;
  bool stats = false;
  bool follow = false;
  bool learned = false;
  Input input;
  std::string instance_path;
  std::optional<std::size_t> attempt;
  CommandLine line("launcher trace", "Prints the messages of a run with --trace, each after those that led to it.",
                   "launcher trace results --agent m3 --round 1-5");
  line.text({"DIR", "", "A run's output, or a directory with the outputs of several hosts", true}, directory);
  line.option(
      {"--agent", "ID", "From or to this meeting, person, room or \"synchronizer\"; may be repeated", false, true},
      [&](const std::string& id) { filter.add_agent(id); });
  line.option({"--round", "N[-M]", "In these rounds; 0 is the set-up", false, true},
              [&](const std::string& list) { filter.add_rounds(list); });
  line.option({"--type", "TYPE", "Of these types: " + joined(type_names()), false, true},
              [&](const std::string& list) { filter.add_types(list); });
  line.choice({"--format", "FORMAT", "How to print them"}, {"text", "jsonl", "mermaid", "perfetto"},
              [&](std::size_t format) {
                make_view = std::vector{&text_view, &jsonl_view, &mermaid_view, &perfetto_view}[format];
              });
  line.flag("--stats", "Sum them up by type, agent and round instead", stats);
  line.flag("--learned", "Print what that host could tell of other people's free time instead", learned);
  line.text({"--instance", "FILE", "With --learned: the instance or plan that was deployed"}, instance_path);
  add_now_flag(line, input);
  line.flag("--follow", "Wait for a live run's messages, until it ends", follow);
  line.number<std::size_t>({"--attempt", "N", "In a re-plan or after restarts: which negotiation, from 1 (the last)"},
                           1, 1'000'000, attempt);
  if (!line.parse(arguments)) return kExitDone;
  if (stats && line.given("--format")) throw InputError("--stats prints tables of its own. Leave out --format.");

  for (const char* other : {"--stats", "--format", "--follow"}) {
    if (learned && line.given(other)) throw InputError("--learned prints a report of its own. Leave out {}.", other);
  }
  if (!learned && !instance_path.empty()) throw InputError("--instance is for --learned. Add that, or leave it out.");
  std::optional<Instance> instance;
  input.source = Path(instance_path);
  if (!instance_path.empty()) instance = load(input, {}, Purpose::deployment);

  Trace trace(directory, print_notice, attempt);
  const std::vector<std::size_t> earlier_steps =
      learned && !attempt ? trace.earlier_steps() : std::vector<std::size_t>();
  if (!follow) {
    check_is_there(trace, directory);
    filter.check_names(trace);
    if (trace.attempts() > 1 + earlier_steps.size() && !attempt)
      print_notice(fmt::format("This is the last of {} negotiations; see --attempt.", trace.attempts()));
  }
  std::signal(SIGPIPE, [](int) { std::_Exit(kExitDone); });  // The reader has seen enough.
  const std::unique_ptr<TraceView> view =
      learned ? learned_view(trace, instance ? &*instance : nullptr) : (stats ? stats_view : *make_view)(trace);
  const auto show = [&](const Trace::Entry& entry) {
    if (const auto to = filter.passing(entry.record, trace); !to.empty()) view->show(entry, to);
  };
  if (follow) {
    trace.follow(show, [] { std::fflush(stdout); });
  } else {
    for (const std::size_t step : earlier_steps) Trace(directory, print_notice, step).read(show);
    trace.read(show);
  }
  view->finish();
  return kExitDone;
}

}  // namespace almanac
