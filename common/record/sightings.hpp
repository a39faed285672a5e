#pragma once

#include "common/model/instance.hpp"
#include "common/record/calendar_contents.hpp"
#include "common/record/copy_edits.hpp"

namespace almanac {

// Compares what one person's or room's calendar shows with the invitations that they were sent.
//
// - A calendar program may keep an invitation under a UID of its own. Such a copy must not count as busy time, or the
//   meeting would flee from itself at every run. An event at exactly the invitation's time is a copy if it has the same
//   title. Whatever its title, it is one if the meeting has moved away from such an event once already, and the
//   calendar does not show the real invitation.
// - An invitation that the calendar has shown, and now lacks, was deleted or moved by its owner. One that it has never
//   shown proves nothing, since a published calendar lags. Of a calendar that almanac writes, copy_edits.hpp can tell
//   more.
class Sightings {
 public:
  // The instance must outlive it. What is seen is noted in its previous schedule's invites.
  explicit Sightings(Instance& instance);

  std::set<Interval> times_sent_to(const std::string& owner) const;
  // Takes the copies out of `contents`, and tells of them and of what has vanished. Returns the edits that are beyond
  // doubt.
  std::vector<CopyEdit> compare(const std::string& owner, Delivery delivery, CalendarContents& contents,
                                const NoticeSink& notice);

 private:
  const Calendar& calendar_;
  std::map<std::string, std::vector<Invite*>> invites_;  // By attendee: those within the plan's dates, or just before.
  Seconds now_;
};

// "The calendar of Ann no longer shows ...", and what to do about it.
std::string text_of_vanishing(const std::string& owner, std::span<const Invite* const> invites,
                              const Calendar& calendar);

}  // namespace almanac
