#include "launcher/inspect/trace/trace.hpp"

#include <algorithm>
#include <map>
#include <queue>
#include <thread>

#include "common/runtime/conversions.hpp"
#include "common/runtime/descriptors.hpp"
#include "common/runtime/trace_writer.hpp"
#include "common/support/atomic_folder.hpp"
#include "common/support/errors.hpp"
#include "common/support/lists.hpp"
#include "common/support/result_files.hpp"
#include "common/support/text.hpp"

namespace almanac {

// Looks up to three levels deep. A live run writes into its draft, which is no part of the results yet.
std::vector<Path> Trace::find_files() const {
  namespace fs = std::filesystem;
  std::vector<Path> paths;
  std::error_code ignored;
  if (fs::is_regular_file(directory_, ignored)) return {directory_};
  for (fs::recursive_directory_iterator entry(directory_, fs::directory_options::skip_permission_denied, ignored), end;
       entry != end; entry.increment(ignored)) {
    const std::string name = entry->path().filename();
    const bool live = following_ && name == kOwnPrefix + std::string(result_files::kRunDraft);
    if (entry.depth() >= 3 || (name.starts_with(kOwnPrefix) && !live)) entry.disable_recursion_pending();
    if (entry->path().extension() == kTraceExtension && entry->is_regular_file(ignored)) paths.push_back(entry->path());
  }
  std::ranges::sort(paths);
  return paths;
}

proto::Message Trace::Entry::message() const {
  proto::Message parsed;
  parsed.ParseFromString(record.message());
  return parsed;
}

Trace::Trace(Path directory, NoticeSink notice, std::optional<std::size_t> attempt)
    : directory_(std::move(directory)), notice_(std::move(notice)), attempt_(attempt) {
  discover();
}

void Trace::discover() {
  const std::vector<Path> paths = find_files();
  secure_descriptors(paths.size() / 2);
  for (const Path& path : paths) {
    if (opened_.contains(path)) continue;
    try {
      all_.emplace_back(path);
      opened_.insert(path);
    } catch (const InputError&) {
      if (exists(path)) throw;  // Otherwise the run has just moved it from its draft into place.
    }
  }
  // Attempts are put in order by one machine's clock: that of the first process that has files here.
  std::map<std::pair<std::uint32_t, std::int64_t>, std::uint64_t> by_node_and_time;
  for (Source& source : all_) {
    if (const proto::TraceHeader* header = source.file.header())
      by_node_and_time[{header->node(), header->began()}] = header->epoch();
  }
  epochs_.clear();
  for (const auto& [when, epoch] : by_node_and_time) {
    if (when.first == by_node_and_time.begin()->first.first) epochs_.push_back(epoch);
  }

  files_.clear();
  writer_.clear();
  if (epochs_.empty()) return;
  if (attempt_ > attempts())
    throw InputError("{}: the trace holds only {}.", shown(directory_), counted(attempts(), "attempt"));
  std::unordered_set<std::uint32_t> nodes;
  for (Source& source : all_) {
    const proto::TraceHeader* header = source.file.header();
    if (header == nullptr || header->epoch() != epochs_[attempt_.value_or(attempts()) - 1]) continue;
    if (nodes.insert(header->node()).second) adopt(source);  // A copy of a file counts once.
  }
}

// The low half of an epoch is of the hub's incarnation.
std::vector<std::size_t> Trace::earlier_steps() const {
  std::vector<std::size_t> steps;
  for (std::size_t attempt = 1; attempt < attempts(); ++attempt) {
    if (static_cast<std::uint32_t>(epochs_[attempt - 1]) == static_cast<std::uint32_t>(epochs_.back()))
      steps.push_back(attempt);
  }
  return steps;
}

void Trace::adopt(Source& source) {
  const proto::TraceHeader& header = *source.file.header();
  files_.push_back(&source);
  calendar_ = calendar_of(header.calendar());
  for (const std::uint32_t agent : header.agents()) writer_[agent] = &source;
  for (const auto& name : header.names())
    known_.try_emplace(name.address(), Known{name.id(), name.kind() == proto::TraceHeader::Name::MEETING});
  if (header.first_delegate() == 0) return;
  if (header.hosts().empty())
    known_.try_emplace(header.first_delegate() + header.node(), Known{fmt::format("delegate {}", header.node())});
  for (int node = 1; node < header.hosts_size(); ++node)
    known_.try_emplace(header.first_delegate() + node, Known{"delegate of " + header.hosts(node)});
}

std::vector<const proto::TraceHeader*> Trace::headers() const {
  return mapped(files_, [](Source* source) -> const proto::TraceHeader* { return source->file.header(); });
}

std::string Trace::name(std::uint32_t address) const {
  if (Address(address) == kSynchronizer) return "synchronizer";
  const auto found = known_.find(address);
  return found == known_.end() ? fmt::format("agent {}", address) : found->second.id;
}

void Trace::merge(const Visitor& visit) {
  using Head = std::pair<std::uint64_t, std::size_t>;
  std::priority_queue<Head, std::vector<Head>, std::greater<>> heads;
  const auto advance = [&](std::size_t file) {
    if (const proto::TraceRecord* record = files_[file]->file.peek()) heads.emplace(record->clock(), file);
  };
  for (std::size_t file = 0; file < files_.size(); ++file) advance(file);
  while (!heads.empty()) {
    const std::size_t file = heads.top().second;
    heads.pop();
    Source& source = *files_[file];
    if (source.file.bytes_read() > source.showable_bytes) return;
    const proto::TraceRecord& record = *source.file.peek();
    // The record of an arrival stands in only for a sender whose own file is not here.
    const auto writer = writer_.find(record.from());
    if (writer == writer_.end() || writer->second == &source) visit({record, source.file.header()->began()});
    source.file.pop();
    advance(file);
  }
}

void Trace::read(const Visitor& visit) {
  merge(visit);
  std::vector<std::string> cut;
  for (Source& source : all_) {
    const bool of_this_attempt = source.file.header() == nullptr || is_in(&source, files_);
    if (of_this_attempt && !source.file.is_whole()) cut.push_back(shown(source.file.path()));
  }
  if (!cut.empty()) notice_(fmt::format("{}: cut short or damaged; read up to the last whole record.", listed(cut, 3)));
}

// A record is shown one pause after it was seen. Writers flush sooner than that, so its causes are there by then.
void Trace::follow(const Visitor& visit, const std::function<void()>& on_pause) {
  following_ = true;
  for (;;) {
    discover();
    for (Source& source : all_) {
      source.showable_bytes = std::exchange(source.seen_bytes, source.file.size());
    }
    merge(visit);
    const auto is_read = [](Source* source) { return source->file.peek() == nullptr && source->file.is_whole(); };
    const bool over = !files_.empty() && std::ranges::all_of(files_, is_read);
    const std::size_t files = files_.size();
    on_pause();
    std::this_thread::sleep_for(std::chrono::milliseconds(500));
    const Source* first = over ? files_.front() : nullptr;
    if (over) discover();
    if (over && files_.size() == files && files_.front() == first) return;
  }
}

}  // namespace almanac
