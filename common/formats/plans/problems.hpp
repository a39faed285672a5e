#pragma once

#include <algorithm>
#include <string>
#include <utility>
#include <vector>

#include "common/support/errors.hpp"
#include "common/support/notices.hpp"

namespace almanac {

// Ends the reading of files with more mistakes than anyone would go through.
class TooManyProblems : public InputError {
 public:
  using InputError::InputError;
};

// Collects what is wrong with files that people write by hand, so that they hear of it all at once.
class Problems {
 public:
  explicit Problems(NoticeSink notice = ignore_notice) : notice_(std::move(notice)) {}

  void add(const std::string& place, const std::string& problem);
  // Something doubtful that does not stop the reading.
  void notice(const std::string& place, const std::string& text) const { notice_(place + ": " + text); }
  std::size_t count() const { return all_.size(); }
  // Those that were added since the count was `before` are about one entry of a list, and bear on no other. Returns
  // whether there are any.
  bool confine(std::size_t before);
  std::size_t unconfined() const { return static_cast<std::size_t>(std::ranges::count(all_, false)); }
  const std::vector<std::string>& lines() const { return lines_; }

  // Throws one InputError that lists them all.
  void throw_if_any() const;

 private:
  NoticeSink notice_;
  std::vector<std::string> lines_;  // Each once.
  std::vector<bool> all_;           // For each problem that was added, whether it is confined.
};

}  // namespace almanac
