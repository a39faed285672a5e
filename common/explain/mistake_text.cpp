#include "common/explain/mistake_text.hpp"

#include <map>

#include "common/explain/wording.hpp"
#include "common/support/text.hpp"

namespace almanac {

std::string text_of(const Mistake& mistake) {
  static const std::map<Wrong, std::string_view> sentences{
      {Wrong::missing, R"({"key"} is missing or empty. Add it.)"},
      {Wrong::stated, "{fault}"},
      {Wrong::uneven_slot, "a slot must divide a day evenly. Use 15m, 30m or 1h, say."},
      {Wrong::dates_out_of_range, R"("to" must be from "from" up to {most} days later. Correct one of them.)"},
      {Wrong::not_an_email, R"({"text"} is not an address. Write it as ana@example.org.)"},
      {Wrong::name_taken, R"(another {kind} is called {"name"} too. Tell them apart.)"},
      {Wrong::person_id_taken, R"(the id {"id"} is also that of {"name"}. Give each person their own.)"},
      {Wrong::room_named_as_person, "a person has this name too, and each gets a file by it. Tell them apart."},
      {Wrong::no_seats, "a room holds at least one person. Give it a capacity above 0."},
      {Wrong::no_calendar_to_deliver_to,
       "there is no calendar to deliver into. Give `calendar` the address of a CalDAV calendar."},
      {Wrong::no_email_to_deliver_to, "there is no address to send mail to. Add `email`."},
      {Wrong::no_mail_server, "mail needs a sender and a server. Add `organizer` and `mail` at the top of the plan."},
      {Wrong::unknown_name, R"(unknown {kind} {"name"}.{hint} Correct the name, or add it to the plan.)"},
      {Wrong::unknown_meeting,
       R"(unknown {kind} {"name"}.{hint} Name one by its title or `id`, and several with semicolons. Keep its row after it is held. For a date, use `earliest`.)"},
      {Wrong::group_name_taken, R"(a person or another group is called {"name"} too. Tell them apart.)"},
      {Wrong::empty_group, R"(the group {"name"} is empty. Name its members, or remove it.)"},
      {Wrong::group_in_itself, R"(this makes the group {"name"} a member of itself. Take it out here.)"},
      {Wrong::groups_too_deep, "groups lie within groups more than {most} deep here. Name the members."},
      {Wrong::meeting_id_taken, R"(the id {"id"} is also given at {source}. Give each meeting its own.)"},
      {Wrong::no_length, "a meeting takes some time. Give it a length above 0."},
      {Wrong::no_attendees, R"("attendees" is missing or empty. Name at least one person.)"},
      {Wrong::too_many_pools, "a meeting may choose from up to {most} pools. Join some."},
      {Wrong::nobody_to_choose, "choose at least 1, or leave `choose` out."},
      {Wrong::pool_too_small,
       "this chooses {seats} from a pool of only {size}. Add people to the pool, or choose fewer."},
      {Wrong::rest_of_pool_too_small,
       "this chooses {seats} from a pool of only {size}, without those who attend anyway. Add people to the pool, or "
       "choose fewer."},
      {Wrong::pools_overlap,
       "these pools share so many people that someone would fill two seats. Add people, or choose fewer."},
      {Wrong::not_a_link,
       R"({"text"} is not the address of a call. Write it as https://meet.example.org/team, or put it under `notes`.)"},
      {Wrong::notes_too_long, "these notes are longer than the limit of {most} bytes. Shorten them."},
      {Wrong::weeks_out_of_range, "a series may repeat every 1 to {most} weeks. Correct the number."},
      {Wrong::no_time_within_dates, R"("earliest" and "latest" leave no time within the plan's dates. Correct them.)"},
      {Wrong::pin_outside_dates, "pin it to a date and a time within its dates: 2027-03-23 14:00."},
      {Wrong::pin_outside_hours, "the meeting is pinned to a time outside these hours. Correct one of the two."},
      {Wrong::pin_between_slots,
       "pin it to a time at which a slot begins, such as {before} or {after}, or use a finer `slot`."},
      {Wrong::series_pin_without_time, "pin a series to the date and time of its first occurrence: 2027-03-23 14:00."},
      {Wrong::series_pin_in_fifth_week,
       "not every month has a fifth such weekday. Pin it to one of the month's first 28 days."},
      {Wrong::series_pin_on_other_day, "that day is none of {days}. Pin the series to its first occurrence."},
      {Wrong::series_pin_between_slots, "pin it to a time at which a slot begins, or use a finer `slot`."},
      {Wrong::slots_shift_with_clock,
       "after the clock changes, no slot begins at the same time of day, so a series could not keep its time. Use a "
       "`slot` of 15m or 30m."},
      {Wrong::gap_without_order, "a gap counts from the end of another meeting. Name that one under `after`."},
      {Wrong::gaps_reversed, "`max_gap` is below `min_gap`. Correct one of them."},
      {Wrong::gap_without_slot,
       R"(no slot begins within that gap after {"meeting"} ends. Widen it, or use a finer `slot`, such as {minutes}m.)"},
      {Wrong::ambiguous_meeting,
       R"({count} meetings are called {"title"}, as at {source} and {other_source}. Give one an `id`, and name that here.)"},
      {Wrong::order_does_not_fit,
       "{order}, which does not fit into their dates. Change the gap, their dates or pins, or the plan's `to`."},
      {Wrong::trip_differs, "this trip is given above with another time. Travel is the same both ways: keep one."},
      {Wrong::leaves_before_start, "`leaves` is before `starts`. Correct one of them."},
      {Wrong::quorum_too_large,
       "this quorum is {quorum}, but only {headcount} {person is|people are} required. Lower it, or write `all` or "
       "`most`."},
      {Wrong::several_owners, "a meeting has one owner. Name one person here, and others under `essential`."},
      {Wrong::essential_not_required,
       R"({"name"} is essential, but not among the `attendees`. Add them there, or take them off here.)"},
      {Wrong::only_for_a_series, "`{key}` is for a series. Add `repeat`, or take this out."},
      {Wrong::exception_on_other_day,
       "the series does not meet on {date}, but on {days}. Give the date of the occurrence."},
      {Wrong::exception_twice, "{date} and {other_date} stand for the same occurrence. Keep one."},
      {Wrong::exception_without_time,
       "give the occurrence of {date} a date and a time, as 2027-04-13 10:00, or write skip."},
      {Wrong::groups_too_large, "groups stand for more than the limit of {most} names in all. Divide the plan."},
      {Wrong::too_many_stretches,
       "the meetings' `hours` come to more than the limit of {most} stretches of time. Use fewer days."},
      {Wrong::too_many_offers,
       "{attendances} {attendance|attendances} times {slots} {slot|slots} is {offers}, above the limit of {most}. Use "
       "longer slots or fewer days."},
      {Wrong::organizer_gets_mail,
       R"({"email"} is also the `organizer`'s address, and Outlook makes no event of an invitation from oneself. Give the organizer an address of its own.)"},
      {Wrong::location_is_a_room,
       "{room} is a room, but `location` does not book it, so meetings there may overlap. Write `rooms: {room}` to "
       "book it."},
      {Wrong::optional_and_in_pool, "some people are under both `optional` and `choose`. They come only if chosen."},
      {Wrong::nobody_to_notify, "there is no address to notify, so they hear nothing. Add `email`."},
      {Wrong::trip_to_nowhere, R"(no meeting is in {"location"}.{hint})"},
  };
  return printable(filled_in(sentences.at(mistake.wrong), mistake.values, {}));
}

}  // namespace almanac
