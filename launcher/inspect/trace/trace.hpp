#pragma once

#include <functional>
#include <list>
#include <unordered_map>
#include <unordered_set>
#include <vector>

#include "common/support/notices.hpp"
#include "common/time/calendar.hpp"
#include "launcher/inspect/trace/trace_file.hpp"
#include "proto/negotiation.pb.h"

namespace almanac {

// The messages of one attempt at a negotiation, from all of its files, in causal order. Wall clocks play no part.
class Trace {
 public:
  // A message to one or more agents.
  struct Entry {
    const proto::TraceRecord& record;
    std::int64_t began;

    proto::Message message() const;
  };
  using Visitor = std::function<void(const Entry&)>;

  struct Known {
    std::string id;
    bool is_meeting = false;
  };

  // The last attempt, unless another is named, counting from 1. There may be no files yet.
  explicit Trace(Path directory, NoticeSink notice = ignore_notice, std::optional<std::size_t> attempt = std::nullopt);

  bool empty() const { return files_.empty(); }
  std::size_t attempts() const { return epochs_.size(); }
  // The attempts before the last that the same start of a deployment's hub issued: the earlier steps of a re-plan.
  std::vector<std::size_t> earlier_steps() const;
  const Calendar& calendar() const { return calendar_; }
  const std::unordered_map<std::uint32_t, Known>& known() const { return known_; }

  // Of this attempt's files.
  std::vector<const proto::TraceHeader*> headers() const;

  // Its id; "synchronizer"; or "agent 17" where no file knows it.
  std::string name(std::uint32_t address) const;

  // Reads to the end, with a notice for each file that was cut short.
  void read(const Visitor& visit);

  // Reads a live run until its files are whole. `on_pause` is called before each wait.
  void follow(const Visitor& visit, const std::function<void()>& on_pause);

 private:
  struct Source {
    explicit Source(const Path& path) : file(path) {}
    TraceFile file;
    std::uint64_t showable_bytes = UINT64_MAX;  // When following: how much of the file was there a pause ago.
    std::uint64_t seen_bytes = 0;
  };

  std::vector<Path> find_files() const;
  void discover();
  void adopt(Source& source);
  void merge(const Visitor& visit);

  Path directory_;
  NoticeSink notice_;
  std::optional<std::size_t> attempt_;
  std::list<Source> all_;
  std::unordered_set<std::string> opened_;
  std::vector<std::uint64_t> epochs_;                  // Of each attempt.
  std::vector<Source*> files_;                         // Of this attempt.
  std::unordered_map<std::uint32_t, Source*> writer_;  // The file that holds what an agent sent.
  std::unordered_map<std::uint32_t, Known> known_;
  Calendar calendar_;
  bool following_ = false;
};

}  // namespace almanac
