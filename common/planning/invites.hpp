#pragma once

#include <functional>
#include <set>
#include <string>
#include <vector>

#include "common/model/timetable.hpp"

namespace almanac {

// A meeting's UID: the same from run to run, and different in another week or in a plan of another name.
std::string uid_for(const Calendar& calendar, const std::string& plan, const std::string& meeting);

// The UIDs that almanac has sent or will send for this instance. An event with one of them in someone's calendar is not
// busy time.
std::set<std::string> own_uids(const Instance& instance);

// One for each scheduled meeting, and a cancelled one for each that was sent before and now has no place.
// Those that differ from before get the new revision as their sequence number, which so can only rise.
std::vector<Invite> invites_for(const Timetable& timetable, const std::optional<Previous>& previous);

// Takes everyone else off the invite, for a host that is to know only its own people.
void keep_names(Invite& invite, const std::function<bool(const std::string&)>& is_known);

}  // namespace almanac
