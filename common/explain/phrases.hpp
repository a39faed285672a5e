#pragma once

#include "common/explain/wording.hpp"
#include "common/model/instance.hpp"
#include "common/problem/rules/owner_rules.hpp"

// The parts that reasons, violations and mistakes have in common.
namespace almanac {

std::vector<std::string> names_of(const Instance& instance, std::span<const PersonId> people);

// For a time in UTC that may lie outside the calendar.
Reason held_on(const Calendar& calendar, Seconds begins);
Reason waiting_for(const Calendar& calendar, Seconds earliest);

// As one of its meetings sees it: `it must come at least 7 days after "Planning"`.
Reason order_of(const Instance& instance, const Order& order, MeetingId subject);
// "2 of Ana, Raj and Mei, and 1 of Kim and Noor"
Reason pools_of(const Instance& instance, const Meeting& meeting);
// What follows the name of a meeting that is in someone's way: ", with too little time to travel".
Reason kind_of(Obstacles::Clash::Kind clash);
// As a plan writes it.
const char* key_of_limit(Obstacles::Clash::Kind limit);
// One of a person's limits that a meeting of that length breaks all by itself, with its slots.
std::optional<std::pair<Obstacles::Clash::Kind, Slot>> limit_below(Slot length, const WorkingDays& days);

inline std::string order_text(const Instance& instance, const Order& order, MeetingId subject) {
  return text_of(order_of(instance, order, subject), instance.calendar);
}
std::string pools_text(const Instance& instance, const Meeting& meeting);
// The error for a cycle of orders, with its cure.
std::string cycle_text(const Instance& instance, std::span<const OrderId> cycle);

// Why a series cannot be in that order with another meeting, and the cure.
std::optional<std::string> fault_in_order_of_series(const Instance& instance, const Order& order);

}  // namespace almanac
