#pragma once

#include "common/model/reason.hpp"
#include "common/support/errors.hpp"

namespace almanac {

// The kinds of mistake. explain/mistake_text.cpp has the words for each, which show its values and their order.
enum class Wrong : std::uint8_t {
  missing,
  stated,
  uneven_slot,
  dates_out_of_range,
  not_an_email,
  name_taken,
  person_id_taken,
  room_named_as_person,
  no_seats,
  no_calendar_to_deliver_to,
  no_email_to_deliver_to,
  no_mail_server,
  unknown_name,
  unknown_meeting,
  group_name_taken,
  empty_group,
  group_in_itself,
  groups_too_deep,
  meeting_id_taken,
  no_length,
  no_attendees,
  too_many_pools,
  nobody_to_choose,
  pool_too_small,
  rest_of_pool_too_small,
  pools_overlap,
  not_a_link,
  notes_too_long,
  weeks_out_of_range,
  no_time_within_dates,
  pin_outside_dates,
  pin_outside_hours,
  pin_between_slots,
  series_pin_without_time,
  series_pin_in_fifth_week,
  series_pin_on_other_day,
  series_pin_between_slots,
  slots_shift_with_clock,
  gap_without_order,
  gaps_reversed,
  gap_without_slot,
  ambiguous_meeting,
  order_does_not_fit,
  trip_differs,
  leaves_before_start,
  quorum_too_large,
  several_owners,
  essential_not_required,
  only_for_a_series,
  exception_on_other_day,
  exception_twice,
  exception_without_time,
  needs_without_rooms,
  no_room_has_it,
  not_a_room,
  no_room_in_their_offices,
  in_person_without_office,
  too_few_in_person,
  each_office_without_offices,
  in_person_in_each_office,
  no_room_for_an_office,
  too_many_offices,
  chosen_in_a_circle,
  chosen_too_deep,
  source_chooses_nobody,
  in_person_with_the_chosen,
  different_from_its_own,
  different_from_itself,
  different_without_pools,
  too_few_to_differ,
  turns_without_pools,
  too_many_locations,

  // Past a limit. Nothing further is checked.
  groups_too_large,
  too_many_stretches,
  too_many_offers,

  // Only doubtful.
  organizer_gets_mail,
  location_is_a_room,
  optional_and_in_pool,
  trip_to_nowhere,
  trips_without_locations,
  nobody_to_notify,
};

// A field of a team, by the keys of docs/plans.md.
struct FieldPath {
  FieldPath at(std::string other_key) const { return {list, index, std::move(other_key)}; }
  // "meetings[3].pinned"
  std::string text() const;

  std::string list;  // Empty for the team's own keys.
  std::size_t index = 0;
  std::string key;  // Empty for the whole entry.
};

// What is wrong with a team, as data, so that a form can mark the field and a file's reader can name the line.
struct Mistake {
  // The team can be planned all the same.
  bool is_only_doubtful() const { return wrong >= Wrong::organizer_gets_mail; }

  Wrong wrong = Wrong::stated;
  FieldPath path;
  std::vector<Reason::Value> values;
};

// Collects mistakes, so that people hear of them all at once.
class Mistakes {
 public:
  // Thrown by `add` past a limit, or after more mistakes than anyone would go through.
  struct Enough {};

  template <class... Values>
  void add(Wrong wrong, FieldPath path, Values... values) {
    add({wrong, std::move(path), {value_of(std::move(values))...}});
  }
  void add(Mistake mistake);

  // Without those that are only doubtful.
  std::size_t count() const { return count_; }
  const std::vector<Mistake>& all() const { return all_; }

 private:
  std::vector<Mistake> all_;
  std::size_t count_ = 0;
};

}  // namespace almanac
