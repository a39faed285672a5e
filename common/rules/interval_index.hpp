#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include "common/model/travel.hpp"
#include "common/support/search.hpp"

namespace almanac {

// Spans in order of start, each with its owner's number, searched for clashes.
class Diary {
 public:
  struct Entry {
    Span span;
    std::uint32_t owner;
  };

  explicit Diary(const Travel& travel) : travel_(&travel) {}

  void add(const Span& span, std::uint32_t owner) {
    entries_.insert(first_after(span.start), {span, owner});
    longest_ = std::max(longest_, span.end - span.start);
  }

  // For filling in bulk: append in any order, then sort once.
  void append(const Span& span, std::uint32_t owner) {
    entries_.push_back({span, owner});
    longest_ = std::max(longest_, span.end - span.start);
  }
  void sort() {
    std::ranges::sort(entries_, {}, [](const Entry& entry) { return std::pair(entry.span.start, entry.owner); });
  }

  void remove(Slot start, std::uint32_t owner) {
    for (auto at = first_after(start - 1); at != entries_.end() && at->span.start == start; ++at) {
      if (at->owner != owner) continue;
      entries_.erase(at);
      return;
    }
  }

  void clear() {
    entries_.clear();
    longest_ = 0;
  }

  // Whether `accept` is true of an entry that clashes with `span`. Travel can put any entry within reach in the
  // way, not only the neighbours. The nearest are tried first, so that a crowded slot ends the search early.
  template <class Predicate>
  bool any_clash(const Span& span, Predicate&& accept) const {
    const Slot reach = travel_->longest();
    const auto hits = [&](const Entry& entry) { return travel_->clash(span, entry.span) && accept(entry); };
    const auto middle = first_after(span.start);
    for (auto at = middle; at != entries_.begin() && (at - 1)->span.start + longest_ + reach > span.start; --at) {
      if (hits(*(at - 1))) return true;
    }
    for (auto at = middle; at != entries_.end() && at->span.start < span.end + reach; ++at) {
      if (hits(*at)) return true;
    }
    return false;
  }

  template <class Visitor>
  void for_each_clash(const Span& span, Visitor&& visit) const {
    any_clash(span, [&](const Entry& entry) {
      visit(entry);
      return false;
    });
  }

  bool is_free(const Span& span) const {
    return !any_clash(span, [](const Entry&) { return true; });
  }

  const std::vector<Entry>& entries() const { return entries_; }

 private:
  std::vector<Entry>::const_iterator first_after(Slot start) const {
    return entries_.begin() + static_cast<std::ptrdiff_t>(first_not_below(
                                  entries_, start + 1, [](const Entry& entry) { return entry.span.start; }));
  }

  const Travel* travel_;
  std::vector<Entry> entries_;
  Slot longest_ = 0;
};

}  // namespace almanac
