#pragma once

#include "common/record/record.hpp"

namespace almanac {

// Recognises the meetings of a plan in an earlier schedule of it. A meeting's `id` in a schedule is its title, numbered
// by position, so it says nothing about which meeting that was. This goes by what a person would, in this order:
//
// 1. the `id` that the plan gives the meeting;
// 2. the same title, people and dates, and first with the same length;
// 3. the same title and people, and first where the old time is within the new dates;
// 4. the same title, and for the most part the same people;
// 5. all the same but the title, if the meeting has not begun and no other fits.
//
// A series is recognised as a whole in the same way, and each occurrence then by its period.
//
// Anything else is a new meeting. That is the safe mistake: a wrong match would hand one meeting's invitation to
// another.

// For comparing titles as people do, whatever their letter case and spacing.
using TitleFolder = std::string (*)(std::string_view);

std::string digest_of_dates(std::optional<Seconds> earliest, std::optional<Seconds> latest,
                            std::optional<Seconds> pinned);

// Sets each meeting's digest of people.
void mark_people(Instance& instance, TitleFolder fold);

// The record in the instance's terms. What belongs to a present meeting has that meeting's id, and all else has an id
// that no present meeting has. A row that is held back for a mistake takes the shape that its meeting had.
Previous in_present_terms(Previous record, Instance& instance, TitleFolder fold);
// The same for a record that may still have other times, and other names for people.
Previous in_present_terms(Record record, Instance& instance, TitleFolder fold);

}  // namespace almanac
