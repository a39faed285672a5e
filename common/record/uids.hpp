#pragma once

#include <set>

#include "common/model/instance.hpp"
#include "common/model/seen_event.hpp"

namespace almanac {

// The UID of a meeting that has never been sent, and whose plan and row have no `id`: the same from run to run, and
// different in another week or in a plan of another name. Invitations of the first release have these.
std::string uid_for(const Calendar& calendar, const std::string& plan, const std::string& meeting);

// The first UID of a row with that `id`, in a plan with that one.
std::string uid_for_row(const std::string& plan_id, const std::string& row_id);

// Gives these meetings UIDs that are not `taken`, and that no other meeting has. One that the instance states comes
// first.
void give_new_uids(Instance& instance, const std::set<MeetingId>& meetings, std::set<std::string> taken);

// The UIDs of the invitations that this run may move or cancel. An event with one of them is not busy time.
std::set<std::string> own_uids(const Instance& instance);

// Who a meeting is for. Two plans without an `id` can give their meetings the same UID, and this tells them apart.
struct Company {
  void add(const std::string& name, bool is_required) {
    people.insert(name);
    if (is_required) required.insert(name);
  }

  // Whether an event with the meeting's UID, in the calendar of `owner`, is a meeting of other people. `sent` is the
  // meeting's last invite, or null: the event may still show any earlier version of that.
  bool differs_from(const SeenEvent& event, const std::string& owner, const Invite* sent) const;

  std::set<std::string> people;
  std::set<std::string> required;
  std::set<std::string> rooms;
};

}  // namespace almanac
