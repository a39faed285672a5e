#pragma once

#include <condition_variable>
#include <thread>

#include "launcher/service/work/reading.hpp"

namespace almanac::service {

// Reads each calendar once in each interval, at a moment of its own, and sooner when it is asked to.
//
// Invariant: one calendar is read by one thread at a time. Some threads only serve those who are waiting, so slow
// servers cannot take them all.
class CalendarReader {
 public:
  using Instant = std::chrono::steady_clock::time_point;

  // `on_news` is called with the owner's id when a reading says something new. It must not call this reader.
  CalendarReader(Keeper& keeper, NetworkOptions network, std::function<void(const std::string&)> on_news);

  void start();
  void stop();

  // Returns once each of these has a reading that was begun after `since`, or no further one has come for `patience`.
  // Ids without a calendar are passed over.
  void read(const std::set<std::string>& ids, Instant since, std::chrono::milliseconds patience,
            const std::stop_token& stop);

  Readings readings() const;

  // Null if there is none.
  std::shared_ptr<const Reading> reading_of(const std::string& id) const;

  // A run has followed the edits that these showed, or put them back.
  void mark_handled(const Readings& used);

 private:
  struct Turn {
    Instant begun;  // Of the latest reading that has ended.
    Instant wanted;
    Seconds due = 0;
    bool is_being_read = false;
  };

  std::optional<std::string> next_to_read(const Staff& staff, bool takes_the_due);
  void work(const std::stop_token& stop, bool takes_the_due);
  bool keep(const std::string& id, Reading reading, Seconds interval);

  Keeper& keeper_;
  NetworkOptions network_;
  std::function<void(const std::string&)> on_news_;
  mutable std::mutex mutex_;
  std::condition_variable_any wanted_;
  std::condition_variable_any ended_;
  std::map<std::string, Turn> turns_;
  Readings readings_;
  std::vector<std::jthread> threads_;
};

}  // namespace almanac::service
