
#include <fmt/format.h>

#include <set>

#include "common/runtime/address.hpp"
#include "common/support/text.hpp"
#include "common/terminal/standard_error.hpp"
#include "launcher/inspect/trace/payload.hpp"
#include "launcher/inspect/views/views.hpp"

namespace almanac {
namespace {

// Mermaid reads `#59;` as a character. A colon is safe only between digits, where it cannot end `wrap:` or a style.
std::string mermaid_text(std::string_view text) {
  std::string safe;
  for (const unsigned char c : text) {
    const bool in_time = c == ':' && !safe.empty() && std::isdigit(static_cast<unsigned char>(safe.back())) != 0;
    const bool plain = c >= 0x80 || std::isalnum(c) != 0 || in_time ||
                       std::string_view(" _.,=()[]").find(static_cast<char>(c)) != std::string_view::npos;
    safe += plain ? std::string(1, static_cast<char>(c)) : fmt::format("#{};", c);
  }
  // A line with "style" or "classDef" and a colon loses its last semicolon.
  for (const std::string_view word : {"style", "classDef"}) {
    for (std::size_t at = safe.find(word); at != std::string::npos; at = safe.find(word))
      safe.replace(at, 1, fmt::format("#{};", int{word[0]}));
  }
  return safe;
}

class MermaidView final : public TraceView {
 public:
  explicit MermaidView(const Trace& trace) : trace_(trace) {}

  void show(const Trace::Entry& entry, std::span<const std::uint32_t> to) override {
    constexpr std::size_t kMostCharacters = 45'000;  // Mermaid refuses 50,000.
    const proto::TraceRecord& record = entry.record;
    for (const std::uint32_t receiver : to) {
      if (body_.size() + participants_.size() > kMostCharacters) {
        ++left_out_;
        continue;
      }
      introduce(record.from());
      introduce(receiver);
      // Under market, a round's last messages come among the first of the next two, and get no note.
      if (const bool overlaps = record.round() < round_ && record.round() + 2 >= round_ && record.round() > 0;
          !overlaps && std::exchange(round_, record.round()) != record.round())
        body_ += fmt::format("  Note over a{}: round {}\n", first_, round_);
      body_ +=
          fmt::format("  a{}->>a{}: {}\n", record.from(), receiver,
                      mermaid_text(trimmed(type_name(record.type()) + ' ' + payload_text(entry.message(), trace_))));
    }
  }

  void finish() override {
    if (introduced_.empty()) introduce(kSynchronizer.value);
    fmt::print("sequenceDiagram\n{}{}", participants_, body_);
    if (left_out_ == 0) return;
    const std::string what = counted(left_out_, "more message") + " left out";
    fmt::print("  Note over a{}: {}\n", first_, what);
    print_notice(what + ", since Mermaid draws no more. Choose fewer with --agent or --round.");
  }

 private:
  void introduce(std::uint32_t agent) {
    constexpr std::size_t kLongestName = 120;
    if (introduced_.empty()) first_ = agent;
    if (!introduced_.insert(agent).second) return;
    const std::string name = printable(trace_.name(agent).substr(0, kLongestName));
    participants_ +=
        fmt::format("  participant a{} as {}\n", agent, trimmed(name).empty() ? "#32;" : mermaid_text(name));
  }

  const Trace& trace_;
  std::set<std::uint32_t> introduced_;
  std::uint32_t first_ = 0;
  std::uint32_t round_ = 0;
  std::string participants_;
  std::string body_;
  std::size_t left_out_ = 0;
};

}  // namespace

std::unique_ptr<TraceView> mermaid_view(const Trace& trace) { return std::make_unique<MermaidView>(trace); }

}  // namespace almanac
