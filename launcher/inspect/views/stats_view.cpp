#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "common/support/table.hpp"
#include "common/support/text.hpp"
#include "launcher/inspect/trace/payload.hpp"
#include "launcher/inspect/views/views.hpp"

namespace almanac {
namespace {

constexpr std::size_t kMostStatsRows = 25;

class StatsView final : public TraceView {
 public:
  explicit StatsView(const Trace& trace) : trace_(trace) {}

  void show(const Trace::Entry& entry, std::span<const std::uint32_t> to) override {
    const proto::TraceRecord& record = entry.record;
    const Volume volume{to.size(), to.size() * record.message().size()};
    total_ += volume;
    by_type_[record.type()] += volume;
    by_round_[record.round()] += volume;
    by_agent_[record.from()].first += to.size();
    for (const std::uint32_t receiver : to) ++by_agent_[receiver].second;
  }

  void finish() override {
    std::vector<TableRow> types{{"type", "messages", "bytes"}};
    for (const auto& [type, volume] : by_type_) types.push_back(volume.row(type_name(type)));
    types.push_back(total_.row("all"));
    fmt::print("{}\n{}\n{}", aligned_table(types), agents_table(), rounds_table());
  }

 private:
  struct Volume {
    void operator+=(const Volume& other) {
      messages += other.messages;
      bytes += other.bytes;
    }
    TableRow row(const std::string& name) const { return {name, with_commas(messages), with_commas(bytes)}; }

    std::size_t messages = 0;
    std::size_t bytes = 0;
  };
  using SentAndReceived = std::pair<std::size_t, std::size_t>;

  std::string agents_table() const {
    std::vector<std::pair<std::uint32_t, SentAndReceived>> agents(by_agent_.begin(), by_agent_.end());
    std::ranges::sort(agents, std::greater{}, [](const auto& agent) {
      return std::pair(agent.second.first + agent.second.second, ~agent.first);
    });
    std::vector<TableRow> rows{{"agent", "sent", "received"}};
    for (const auto& [agent, counts] : std::span(agents).first(std::min(agents.size(), kMostStatsRows))) {
      rows.push_back({trace_.name(agent), with_commas(counts.first), with_commas(counts.second)});
    }
    return aligned_table(rows) +
           (agents.size() > kMostStatsRows
                ? fmt::format("and {} quieter ones; --agent shows any\n", agents.size() - kMostStatsRows)
                : "");
  }

  std::string rounds_table() const {
    std::vector<TableRow> rows{{"rounds", "messages", "bytes"}};
    const std::size_t together = (by_round_.size() + kMostStatsRows - 1) / kMostStatsRows;
    for (auto round = by_round_.begin(); round != by_round_.end();) {
      const std::uint32_t first = round->first;
      std::uint32_t last = first;
      Volume volume;
      for (std::size_t i = 0; i < together && round != by_round_.end(); ++i, ++round) {
        volume += round->second;
        last = round->first;
      }
      rows.push_back(volume.row(first == last ? std::to_string(first) : fmt::format("{}-{}", first, last)));
    }
    return aligned_table(rows);
  }

  const Trace& trace_;
  Volume total_;
  std::map<std::uint32_t, Volume> by_type_;
  std::map<std::uint32_t, Volume> by_round_;
  std::unordered_map<std::uint32_t, SentAndReceived> by_agent_;
};

}  // namespace

std::unique_ptr<TraceView> stats_view(const Trace& trace) { return std::make_unique<StatsView>(trace); }

}  // namespace almanac
