#include "launcher/research/experiments/journal.hpp"

#include <fcntl.h>
#include <fmt/format.h>

#include <array>

#include "common/support/errors.hpp"
#include "common/support/limits.hpp"
#include "common/support/text.hpp"

namespace almanac {
namespace {

constexpr std::string_view kJournalHeader = "almanac experiment journal, version 2\n";
constexpr std::string_view kFirstJournalHeader = "almanac experiment journal, version 1\n";
constexpr std::array kJournalColumns{&Measurement::welfare, &Measurement::bound,       &Measurement::placed,
                                     &Measurement::gini,    &Measurement::rounds,      &Measurement::messages,
                                     &Measurement::seconds, &Measurement::cpu_seconds, &Measurement::liars_welfare};

std::optional<Measurement> parse_run(std::span<const std::string> words) {
  Measurement run;
  for (std::size_t column = 0; column < words.size(); ++column) {
    const std::optional<double> value = parse_number<double>(words[column]);
    if (!value) return std::nullopt;
    (column < kJournalColumns.size() ? run.*kJournalColumns.at(column) : run.learning_curve.emplace_back()) = *value;
  }
  return words.size() < kJournalColumns.size() ? std::nullopt : std::optional(run);
}

}  // namespace

Journal::Journal(Path path, const NoticeSink& notice) : path_(std::move(path)) {
  std::string text =
      std::filesystem::exists(path_) ? read_file(path_, limits::kFileBytes) : std::string(kJournalHeader);
  if (text.starts_with(kFirstJournalHeader)) {
    // Strategies have changed since, and one plot must not mix the runs of two versions.
    const Path kept = Path(path_).replace_extension("1.txt");
    write_file(kept, std::exchange(text, kJournalHeader));
    notice(fmt::format("{}: an earlier almanac made these runs, so they are done again. The old journal is now {}.",
                       shown(path_), shown(kept)));
  }
  if (!text.starts_with(kJournalHeader)) {
    throw InputError("{}:1: this is not a journal that this almanac can resume. Move it away, or give another --out.",
                     shown(path_));
  }
  text.erase(text.rfind('\n') + 1);  // A line that a crash cut short.
  const std::vector<std::string> lines = split(text, '\n');
  for (std::size_t line = 1; line + 1 < lines.size(); ++line) {
    const std::vector<std::string> words = split(lines[line], ' ');
    const std::optional<Measurement> run = parse_run(std::span(words).subspan(1));
    if (!run)
      throw InputError("{}:{}: this line is damaged. Delete it, and its run is done again.", shown(path_), line + 1);
    runs_[words.front()] = *run;
  }
  write_file(path_, text);
  file_ = Descriptor(::open(path_.c_str(), O_WRONLY | O_APPEND | O_CLOEXEC));
}

void Journal::add(const std::string& key, const Measurement& run) {
  std::string line = key;
  for (const auto column : kJournalColumns) line += fmt::format(" {}", run.*column);
  for (const double welfare : run.learning_curve) line += fmt::format(" {}", welfare);
  const std::lock_guard lock(mutex_);
  if (!write_all(file_.get(), line + '\n'))
    throw RunError("{}: cannot write to it: {}", shown(path_), last_system_error());
  runs_[key] = run;
}

}  // namespace almanac
