#pragma once

#include <compare>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace almanac {

template <class Tag>
struct Id {
  std::uint32_t value = 0;

  constexpr Id() = default;
  constexpr explicit Id(std::size_t number) : value(static_cast<std::uint32_t>(number)) {}
  friend auto operator<=>(Id, Id) = default;
};

using PersonId = Id<struct PersonTag>;
using MeetingId = Id<struct MeetingTag>;
using OrderId = Id<struct OrderTag>;
using RoomId = Id<struct RoomTag>;
using LocationId = Id<struct LocationTag>;  // 0 is "no location".

// The ids from 0 up to a count, for range-based loops.
template <class Key>
struct IdRange {
  struct Iterator {
    std::size_t number;
    Key operator*() const { return Key(number); }
    void operator++() { ++number; }
    bool operator==(const Iterator&) const = default;
  };
  Iterator begin() const { return {0}; }
  Iterator end() const { return {count}; }

  std::size_t count;
};

// A vector that only the right kind of id can index.
template <class Key, class Value>
class IdVector : public std::vector<Value> {
 public:
  using std::vector<Value>::vector;

  Value& operator[](Key key) { return this->data()[key.value]; }
  const Value& operator[](Key key) const { return this->data()[key.value]; }
  IdRange<Key> ids() const { return {this->size()}; }
};

}  // namespace almanac
