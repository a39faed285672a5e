#pragma once

#include <span>

#include <functional>
#include "common/model/reason.hpp"

namespace almanac {

// Gives the words for a meeting that a reason speaks of, by its id. Without one, that is the id in quotation marks.
using MeetingNamer = std::function<std::string(const std::string& id)>;

// Fills a sentence in. Each pair of braces takes the next value, and what stands between them only names it:
//
//   {people}     a list is cut short after a few items, or after as many as in {people:6}
//   {"meeting"}  in quotation marks
//   {is|are}     takes no value, and agrees with the last list or number; {count:0} is such a number, left unsaid
//
// `calendar` is the one that the starts among the values belong to.
std::string filled_in(std::string_view sentence, std::span<const Reason::Value> values, const Calendar& calendar,
                      const MeetingNamer& namer = {});

std::string text_of(const Reason& reason, const Calendar& calendar, const MeetingNamer& namer = {});

}  // namespace almanac
