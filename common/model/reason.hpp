#pragma once

#include <string>
#include <variant>
#include <vector>

#include "common/time/calendar.hpp"
#include "common/time/repeat.hpp"

namespace almanac {

// The kinds of reason. explain/reason_text.cpp has the words for each, which show its values and their order.
enum class Why : std::uint8_t {
  none,
  stated,

  // Why a meeting has no place.
  held,
  waits,
  lapsed,
  not_due,
  longer_than_calendar,
  pin_is_past,
  pin_was_declined,
  pinned_and,
  after_the_past,
  does_not_suit,
  offers_nothing,
  never_within_hours,
  never_within_hours_to_come,
  above_daily_limit,
  above_daily_limit_in_slots,
  would_break,
  every_start_breaks,
  busy_then,
  never_free,
  never_free_together,
  only_busy,
  all_busy,
  no_open_room,
  no_further_room,
  no_large_room,
  pools_never_free,
  pools_never_free_with_attendees,
  follows_one_left_out,
  nobody_was_chosen,
  with_the_chosen,
  pin_breaks_order,
  no_start_in_order,
  free_start_missed,
  too_dear,
  pin_clashes,
  pins_clash,
  every_start_clashes,
  overloaded,
  ruled_out,
  held_back,
  is_not_made_up,
  too_near_its_neighbours,
  quorum_would_help,
  below_quorum,
  lacks_an_essential,
  lacks_its_owner,

  // How hours miss each other.
  dates_too_short,
  own_hours_too_short,
  never_in_own_hours,
  away_in_own_hours,
  rest_outside_hours,
  not_all_work,
  away_throughout,
  hours_miss,
  hours_touch,
  overlap_too_short,
  overlap_off_the_slots,
  outside_hours,
  day_off,

  // Why a meeting is not where it was, or not at its standing time.
  is_new,
  has_a_place_now,
  series_goes_on,
  series_goes_on_elsewhere,
  date_dropped,
  removed,
  pinned_elsewhere,
  old_time_outside_calendar,
  and_left_out,
  busy_at,
  closed_to,
  declined,
  outside_own_dates,
  outside_own_hours,
  not_alone,
  old_room_closed,
  room_closed,
  makes_way,
  goes_with_series,
  needs_a_room,
  moved_for_a_gain,
  moved_for_nothing,
  standing_time_is_past,
  standing_time_skipped,
  stays_where_moved,
  put_there,
  dragged,
  was_dragged,
  too_soon_to_add,
  others_were_chosen,
  would_be_chosen_twice,

  // Why a guest does not come, or does.
  guest_declined,
  guest_does_not_offer,
  guest_is_off,
  guest_is_busy,
  guest_needs_buffer,
  guest_has_full_day,
  guest_goes_elsewhere,
  guest_has_no_seat,
  guest_would_suffer,
  guest_left_out,
  guest_can_come,
  guest_is_away,
  guest_has_no_notice,
  // What became of an edit in someone's own calendar.
  copy_differs,
  copy_is_gone,
  copies_were_lost,
  edit_is_too_old,
  pinned_copy_deleted,
  may_not_come,
  series_deleted,
  drag_refused,
  whole_series,
  dragged_by_another,
  has_begun,
  has_no_owner,
  only_its_owner,
  is_pinned,
  has_another_length,
  leaves_its_period,
  leaves_its_dates,
  is_between_slots,
  is_too_soon,
  not_all_are_free,

  // All that a host or a hub can tell.
  no_common_start,
  no_free_start,
  party_missing,
  event_missing,
  earlier_left_out,
  sealed,
  no_start_beside_others,
  only_hosts_know,
  only_their_host_knows,
  not_on_this_host,
  goes_to,
  breaks_a_rule,
  nobody_here,

  // Parts of other reasons.
  old_time,
  new_time,
  standing_time,
  that_time,
  from_now,
  after_notice,
  at_a_suitable_time,
  in_their_hours,
  in_its_hours_and_dates,
  in_its_hours,
  and_its_order,
  under_their_limit,
  finer_slot_helps,
  buffer_of,
  daily_limit_of,
  rival_has,
  rival_leaves_no_travel,
  rival_within_buffer,
  rival_fills_day,
  no_other_room,
  rival_never_moves,
  too_little_travel,
  within_their_buffer,
  no_room_for_both,
  no_room_in_the_week,
  run_too_long,
  already_chosen,
  rival_has_chosen,
  must_follow,
  must_precede,
  begins_on,
  right_away,
  exactly,
  at_least,
  at_most,
  at_least_and_most,
  pool,
  further_pool,
  working_hours,
  working_hours_in_own,
  works,
  also_works,
  from_to,
  on_day_from_to,
  in_city,
  long_run,
  no_lunch,
  long_wait,
  visit_for_one,
  fragments,
  long_day,
  avoided_hours,
  too_few_to_choose,
  no_room_then,
};

// Why something is as it is, as data: a kind, and the names, times and further reasons that it speaks of.
struct Reason {
  struct Start {
    Slot slot = 0;
  };
  struct Date {
    Day day = 0;
  };
  struct ClockTime {
    Seconds wall_clock = 0;
  };
  struct Length {
    enum class Style : std::uint8_t { brief, exact, in_hours };  // For one of two days or more.
    Seconds seconds = 0;
    Style style = Style::brief;
  };
  using Value = std::variant<std::string, std::vector<std::string>, std::int64_t, Start, Date, ClockTime, Length,
                             std::vector<Reason>>;

  explicit operator bool() const { return why != Why::none; }

  Why why = Why::none;
  std::vector<Value> values;
};

template <class Given>
Reason::Value value_of(Given given) {
  if constexpr (std::is_integral_v<Given>) {
    return static_cast<std::int64_t>(given);
  } else if constexpr (std::is_same_v<Given, Why>) {
    return std::vector{Reason{given}};
  } else if constexpr (std::is_same_v<Given, Reason>) {
    return std::vector{std::move(given)};
  } else if constexpr (std::is_same_v<Given, const char*>) {
    return std::string(given);
  } else {
    return given;
  }
}

template <class... Values>
Reason because(Why why, Values... values) {
  return {why, {value_of(std::move(values))...}};
}

}  // namespace almanac
